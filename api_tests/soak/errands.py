"""What the soak's clients ask for. Each errand yields its answers, and deletes what it stored."""

import itertools
import random
import time
from functools import partial

import httpx

from api_tests.calls import ASYNC, PLAIN, sliced, swell

_PATIENCE_S = 180


class GivenUpError(Exception):
    """A ride's worker was killed three times in one turn. The API says so, as it promises."""


class Client:
    """It sends a request again, to the other API process, after a 503 or a lost connection."""

    def __init__(self, urls, pause_s=0.0):
        self._urls = itertools.cycle(urls)
        self.http = httpx.Client(timeout=2 * _PATIENCE_S)
        self.pause_s = pause_s  # between chunks
        self.repeats = 0

    def ask(self, method, path, expected=(200,), **given):
        give_up_at = time.monotonic() + _PATIENCE_S
        while time.monotonic() < give_up_at:
            try:
                response = self.http.request(method, next(self._urls) + path, **given)
                if response.status_code != 503:
                    break
            except httpx.TransportError:
                pass
            self.repeats += 1
            time.sleep(0.1)
        else:
            raise AssertionError(f"{method} {path} had no answer in {_PATIENCE_S} s")
        if b'"code":"worker_lost"' in response.content:
            raise GivenUpError
        assert response.status_code in expected, f"{method} {path}: {response.text[:300]}"
        return response

    def finish(self, route, **given):
        url = self.ask("POST", route, (202,), headers=ASYNC, **given).headers["location"]
        try:
            return self.ask("GET", url, headers={"Prefer": f"wait={_PATIENCE_S}"}).json()
        finally:
            self.ask("DELETE", url, (204, 404))  # 404 if the first answer was lost


def _outcome(prediction):
    return prediction["status"], prediction["result"]


def _ride(client, request):
    yield _outcome(client.finish("/v1/predictions", json=request))


def _batch(client, request):
    yield from map(_outcome, client.finish("/v1/batches", json=request)["items"])


def _stream(client, options, motion, cuts):
    def shown(method, path, **given):
        return client.ask(method, url + path, **given).json() | {"id": None}

    opening = {"motion": {"sample_rate_hz": 10, **PLAIN}, "options": options}
    url = client.ask("POST", "/v1/streams", (201,), json=opening).headers["location"]
    candidates = [{"motion": sliced(swell(8, peak=peak), 0, None)} for peak in (1, 0.3)]
    for n, ends in enumerate(itertools.pairwise(cuts)):
        for _ in range(2 if n % 7 == 3 else 1):  # a repeat must count once
            yield shown("PUT", f"/chunks/{n}", json={"motion": sliced(motion, *ends)})
        if n % 5 == 4:
            yield shown("POST", "/forecast", json={"candidates": candidates})
        time.sleep(client.pause_s)
    yield shown("DELETE", "")


def errands(seed, each):
    """For each kind of client, `each` functions of a Client."""
    draws = random.Random(seed)

    def options(**more):
        return {"seed": draws.randrange(2**32), **more}

    def motion(shortest_s, longest_s):
        return swell(draws.randint(shortest_s, longest_s), peak=draws.uniform(0.2, 2))

    def ride(*seconds, **more):
        return partial(_ride, request={"motion": motion(*seconds), "options": options(**more)})

    def batch():
        items = [{"motion": motion(5, 200)} for _ in range(6)]
        return partial(_batch, request={"items": items, "options": options()})

    def stream(longest):
        sizes = [draws.randint(1, 30) for _ in range(15)]
        sizes.insert(draws.randrange(16), longest)
        cuts = list(itertools.accumulate(sizes, initial=0))
        return partial(_stream, options=options(), motion=motion(150, 150), cuts=cuts)

    makers = {
        "short rides": partial(ride, 5, 600),
        "long rides": partial(ride, 350, 450, afferents=4000),  # they take several turns
        "batches": batch,
        "streams": partial(stream, 10),
        "streams with a long chunk": partial(stream, 1000),  # which goes to a worker
    }
    return {kind: [make() for _ in range(each)] for kind, make in makers.items()}
