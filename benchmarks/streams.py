"""Fifty vehicles stream to one server with its defaults, and to the released commit's."""

import json
from collections.abc import Iterator
from typing import NamedTuple

import httpx
import numpy as np

from benchmarks import fleet, rides
from benchmarks.server import Server, serving
from benchmarks.timing import Row
from saccule_engine.core.arrays import Floats

_STREAMS, _CHUNKS, _ROUNDS, _ROUND_S = 50, 20, 7, 4.0
_LONG_STREAMS, _LONG_CHUNKS = 10, 200  # more chunks than a stream keeps answers of
_ROLES = {"the API": "api", "workers": "worker", "Redis": "valkey"}


class _Side(NamedTuple):
    name: str
    server: Server
    is_minimal: bool = False


def rows() -> Iterator[Row]:
    with serving(workers=2, api_processes=2) as server:
        with serving(released=True, workers=2, api_processes=2) as released:
            sides = [
                _Side("full answers", server),
                _Side("minimal answers", server, is_minimal=True),
                _Side("the released commit", released),
            ]
            yield from _memory(sides)
            yield from _flat_out(sides)
        yield from _paced(server)

        job = _start_a_day(server.http)
        measured = _quantiles(fleet.latencies_s(server.http, _STREAMS, _CHUNKS))
        if server.http.get(job).json()["status"] != "running":
            raise RuntimeError("The 24 h job ended before the streams did.")
        yield Row("A 1 s chunk with 50 streams, beside a 24 h job", measured)


def _memory(sides: list[_Side]) -> Iterator[Row]:
    for name, server, is_minimal in sides:
        fleet.fill(server.http, _LONG_STREAMS, 2, is_minimal)  # connections and scripts come first
        before = _data_bytes(server)
        fleet.fill(server.http, _LONG_STREAMS, _LONG_CHUNKS, is_minimal)
        each_kb = (_data_bytes(server) - before) / _LONG_STREAMS / 1e3
        yield Row(f"Redis memory for a long stream, {name}", f"{each_kb:.0f} kB")


def _data_bytes(server: Server) -> int:
    redis = server.redis()
    return sum(redis.memory_usage(key, samples=0) or 0 for key in redis.scan_iter(count=1000))


def _flat_out(sides: list[_Side]) -> Iterator[Row]:
    totals = np.sum([[_one_turn(side) for side in sides] for _ in range(_ROUNDS)], axis=0)
    released_rate = totals[-1, 0] / totals[-1, 1]
    for side, (chunks, seconds, *spent_s) in zip(sides, totals, strict=True):
        rate = chunks / seconds
        measured = f"{rate:.0f}; {rate / released_rate:.2f} x the released commit's"
        yield Row(f"Chunks of 1 s a second, flat out, {side.name}", measured)
        yield Row("Processor time for each", _per_chunk(np.array(spent_s), chunks))


def _one_turn(side: _Side) -> list[float]:
    """Chunks, seconds, and each role's processor time."""
    before = _processor_s(side.server)
    found = fleet.flat_out(side.server.http, _STREAMS, _ROUND_S, side.is_minimal)
    return [*found, *(_processor_s(side.server) - before)]


def _paced(server: Server) -> Iterator[Row]:
    before = _processor_s(server)
    measured = _quantiles(fleet.latencies_s(server.http, _STREAMS, _CHUNKS))
    yield Row("A 1 s chunk with 50 streams, median and p99", measured)
    spent = _per_chunk(_processor_s(server) - before, _STREAMS * _CHUNKS)
    yield Row("Processor time for a chunk at that pace, with idling", spent)


def _processor_s(server: Server) -> Floats:
    return np.array([server.processor_s(role) for role in _ROLES.values()])


def _per_chunk(spent_s: Floats, chunks: float) -> str:
    return ", ".join(
        f"{1e3 * seconds / chunks:.2f} ms in {name}"
        for name, seconds in zip(_ROLES, spent_s, strict=True)
    )


def _quantiles(latencies_s: list[float]) -> str:
    median, p99 = 1e3 * np.quantile(latencies_s, [0.5, 0.99])
    return f"{median:.1f} ms and {p99:.0f} ms"


def _start_a_day(http: httpx.Client) -> str:
    """With more afferents than the default, so that it outlasts the streams."""
    files = {"file": ("ride.npy", rides.npy_file(rides.imu(86_400, 10)))}
    data = {"motion": json.dumps({"sample_rate_hz": 10}), "options": json.dumps({"afferents": 576})}
    accepted = http.post("/v1/predictions", files=files, data=data, headers={"Prefer": "wait=0"})
    return accepted.headers["location"]
