"""A planner's questions over HTTP, to this server and to the released commit's."""

from collections.abc import Callable, Iterator

import httpx
import numpy as np

from benchmarks import fleet, rides
from benchmarks.server import JSON, serving
from benchmarks.timing import Row, best_in_turn_s

_CANDIDATE_S = 8


def rows() -> Iterator[Row]:
    with serving() as server, serving(released=True, live_workers=1) as released:
        for count in (64, 8):
            ours, theirs, with_gradient = best_in_turn_s(
                _asker(server.http, count),
                _asker(released.http, count),
                _asker(server.http, count, gradient=True),
                repeats=15,
            )
            yield Row(
                f"A forecast of {count} candidates of {_CANDIDATE_S} s",
                f"{1e3 * ours:.0f} ms; {ours / theirs:.2f} of the released commit's "
                f"{1e3 * theirs:.0f} ms",
            )
            yield Row(
                "The same with gradients",
                f"{1e3 * with_gradient:.0f} ms; {with_gradient / ours:.1f} forecasts",
            )
        eight, cost, budget = best_in_turn_s(
            _asker(server.http, 8),
            _getter(server.http, "cost", step_s=0.1),
            _getter(server.http, "budget", remaining_s=3600, misc_limit=2, chance=0.9),
            repeats=15,
        )
        for name, taken in (("cost", cost), ("budget", budget)):
            yield Row(
                f"A stream's {name}",
                f"{1e3 * taken:.1f} ms; {taken / eight:.2f} of a forecast of 8 candidates",
            )


def _stream(http: httpx.Client) -> str:
    stream = http.post("/v1/streams", json=fleet.OPENING).headers["location"]
    http.put(f"{stream}/chunks/0", content=fleet.CHUNKS[0], headers=JSON).raise_for_status()
    return stream


def _getter(http: httpx.Client, route: str, **query: float) -> Callable[[], object]:
    stream = _stream(http)
    return lambda: http.get(f"{stream}/{route}", params=query).raise_for_status()


def _asker(http: httpx.Client, count: int, **more: bool) -> Callable[[], object]:
    stream = _stream(http)
    plans = np.split(rides.imu(count * _CANDIDATE_S, fleet.RATE_HZ), count, axis=1)
    body = rides.as_json({"candidates": [{"motion": rides.samples(plan)} for plan in plans]} | more)
    return lambda: http.post(f"{stream}/forecast", content=body, headers=JSON).raise_for_status()
