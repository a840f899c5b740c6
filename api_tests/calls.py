"""Requests that many tests make."""

import contextlib
import itertools
import json
import math

import httpx

from api_tests.processes import ROOT, until

EXAMPLE = ROOT / "examples" / "synthetic_ride.csv"
ASYNC = {"Prefer": "respond-async"}
WAIT = {"Prefer": "wait=100"}
PLAIN = {"acceleration_unit": "m/s^2", "includes_gravity": True, "frame": "ros"}
_seeds = itertools.count(1000)


def swell(seconds=20, rate_hz=10, peak=1.0):
    steps = range(round(seconds * rate_hz))
    z = [round(9.81 + peak * math.sin(2 * math.pi * 0.16 * i / rate_hz), 4) for i in steps]
    return {"sample_rate_hz": rate_hz, "acceleration": {"z": z}}


def ride(seconds=20, **options):
    """A request that no other test has made, so the cache cannot know it."""
    return {"motion": swell(seconds), "options": {"seed": next(_seeds), **options}}


def slow_ride(work_s=60):
    """About this many seconds of a worker's time."""
    return ride(work_s * 100, afferents=4000)


def predict(http, request):
    response = http.post("/v1/predictions", json=request)
    assert response.status_code == 200, response.text
    assert response.json()["status"] == "succeeded", response.text
    return response.json()


def submit(http, request):
    """The prediction's URL."""
    response = http.post("/v1/predictions", json=request, headers=ASYNC)
    assert response.status_code == 202, response.text
    return response.headers["location"]


def under_way(http, url, progress=0.0):
    def moved():
        prediction = http.get(url).json()
        return prediction["progress"] > progress and prediction

    return until(moved, 60, "progress")


def sliced(motion, begin, end):
    """The samples of a motion, from one index to another."""
    if isinstance(motion, list):
        return motion[begin:end]
    return {k: sliced(v, begin, end) for k, v in motion.items() if isinstance(v, list | dict)}


def open_stream(http, rate_hz=10, **more):
    """The stream's URL."""
    response = http.post(
        "/v1/streams", json={"motion": {"sample_rate_hz": rate_hz, **PLAIN}} | more
    )
    assert response.status_code == 201, response.text
    return response.headers["location"]


def put_chunk(http, url, n, seconds=1, **flags):
    """The nth stretch of one long swell."""
    motion = sliced(swell(seconds * (n + 1)), 10 * seconds * n, None)
    return http.put(f"{url}/chunks/{n}", json={"motion": motion}, **flags)


def upload(http, *contents, route="/v1/predictions", name="ride.csv", headers=None, **parts):
    files = [("file", part if isinstance(part, tuple) else (name, part)) for part in contents]
    data = {part: json.dumps(value) for part, value in parts.items()}
    return http.post(route, files=files, data=data, headers=headers)


def problem(response, status):
    """The error's `detail`."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    body = response.json()
    assert body["status"] == status
    assert body["code"]
    assert len(response.content) < 2500
    return body["detail"]


def patiently(call):
    """As a client would: again, until the service answers."""

    def answered():
        with contextlib.suppress(httpx.TransportError):
            response = call()
            return response.status_code != 503 and [response]

    return until(answered, 60, "an answer")[0]
