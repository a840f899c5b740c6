"""Whole HTTP requests: an hour's ride, a cache hit, a batch, and a day's ride."""

import itertools
import json
import os
import re
import statistics
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import httpx

from benchmarks import rides
from benchmarks.server import JSON, WAIT, serving, succeeded
from benchmarks.timing import Row, best_in_turn_s, seconds
from benchmarks.yardstick import beside_euler

_RATE_HZ = 50
_seeds = itertools.count(1)


def rows() -> Iterator[Row]:
    with serving() as server:
        with serving(released=True) as released:
            yield _short_ride(server.http, released.http)
            yield _hour_as_json(server.http, released.http)
        for process in server.children():
            for thread in process.threads():
                os.sched_setaffinity(thread.id, {min(os.sched_getaffinity(0))})
        yield from _one_hour(server.http)
        yield from _cache_hit(server.http)
    yield from _batch()
    yield _one_day()


def _upload(http: httpx.Client, name: str, content: bytes, rate_hz: int, seed: int) -> None:
    parts = {"motion": {"sample_rate_hz": rate_hz}, "options": {"seed": seed}}
    data = {part: json.dumps(value) for part, value in parts.items()}
    succeeded(
        http.post("/v1/predictions", files={"file": (name, content)}, data=data, headers=WAIT)
    )


def _senders(http: httpx.Client, duration_s: float) -> dict[str, Callable[[int], object]]:
    """For each form of one ride, a function of the seed."""
    values = rides.imu(duration_s, _RATE_HZ)
    head = rides.json_request(values, _RATE_HZ).removesuffix(b"}}")
    csv, npy = rides.csv_file(values, _RATE_HZ), rides.npy_file(values)
    return {
        "JSON": lambda seed: succeeded(
            http.post("/v1/predictions", content=head + b'"seed":%d}}' % seed, headers=JSON)
        ),
        "CSV": lambda seed: _upload(http, "ride.csv", csv, _RATE_HZ, seed),
        ".npy": lambda seed: _upload(http, "ride.npy", npy, _RATE_HZ, seed),
    }


def _short_ride(http: httpx.Client, released: httpx.Client) -> Row:
    sends = [_senders(each, 10)["JSON"] for each in (http, released)]
    pairs = [[seconds(partial(send, next(_seeds))) for send in sends] for _ in range(201)]
    ours, theirs = (1e3 * statistics.median(each) for each in zip(*pairs, strict=True))
    measured = f"{ours:.1f} ms; {ours - theirs:+.1f} ms from the released commit's {theirs:.1f} ms"
    return Row("The round trip of a 10 s ride, median", measured)


def _hour_as_json(http: httpx.Client, released: httpx.Client) -> Row:
    send, send_released = (_senders(each, 3600)["JSON"] for each in (http, released))
    ours, theirs = best_in_turn_s(
        lambda: send(next(_seeds)), lambda: send_released(next(_seeds)), repeats=15
    )
    measured = (
        f"{ours:.2f} s; {theirs / ours:.2f} x as fast as the released commit's {theirs:.2f} s"
    )
    return Row("A request for 1 h as JSON", measured)


def _one_hour(http: httpx.Client) -> Iterator[Row]:
    for form, send in _senders(http, 3600).items():
        taken_s, euler = beside_euler(lambda: send(next(_seeds)))  # noqa: B023
        measured = f"{taken_s:.2f} s; {euler.against(taken_s / 3600)}"
        yield Row(f"A request for 1 h as {form}, on one core", measured)


def _cache_hit(http: httpx.Client) -> Iterator[Row]:
    for form, send in _senders(http, 600).items():
        hit_ms = 1e3 * statistics.median(seconds(partial(send, 0)) for _ in range(61))
        yield Row(f"A cache hit for 10 min as {form}, median", f"{hit_ms:.1f} ms")


def _batch() -> Iterator[Row]:
    names, content = range(120), rides.npy_file(rides.imu(600, _RATE_HZ))
    files = [("file", (f"ride{name}.npy", content)) for name in names]

    def send(http: httpx.Client) -> None:
        parts = {"motion": {"sample_rate_hz": _RATE_HZ}, "options": {"seed": next(_seeds)}}
        data = {part: json.dumps(value) for part, value in parts.items()}
        batch = http.post("/v1/batches", files=files, data=data, headers=WAIT).json()
        if batch["counts"]["succeeded"] < len(names) or any(i["cached"] for i in batch["items"]):
            raise RuntimeError(batch["counts"])

    with serving(workers=1) as single, serving(workers=2) as double:
        idle_s = [server.processor_s("worker") for server in (single, double)]
        one, two = best_in_turn_s(partial(send, single.http), partial(send, double.http), repeats=4)
        more = (double.processor_s("worker") - idle_s[1]) / (
            single.processor_s("worker") - idle_s[0]
        )
    measured = f"{one / two:.2f} x as fast ({two:.1f} s against {one:.1f} s)"
    yield Row("120 rides of 10 min, on two workers against one", measured)
    yield Row("The two workers' processor time for it, against the one's", f"{more:.2f} x")


def _one_day() -> Row:
    content = rides.npy_file(rides.imu(86_400, 100))
    with serving() as server:
        taken_s = seconds(lambda: _upload(server.http, "ride.npy", content, 100, 0))
        status = Path(f"/proc/{server.children('worker')[0].pid}/status").read_text()
    peak_gb = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024 / 1e9
    what = f"24 h at 100 Hz as .npy ({len(content) / 1e6:.0f} MB): the worker's peak memory"
    return Row(what, f"{peak_gb:.2f} GB, in {taken_s:.0f} s")
