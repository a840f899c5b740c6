"""Fifty vehicles stream to one server with its defaults, and to the released commit's."""

import json
from collections.abc import Callable, Iterator

import httpx
import numpy as np

from benchmarks import fleet, rides
from benchmarks.server import Server, serving
from benchmarks.timing import Row

_STREAMS, _CHUNKS, _ROUNDS, _ROUND_S = 50, 20, 7, 6.0
_ROLES = {"the API": "api", "workers": "worker", "Redis": "valkey"}


def rows() -> Iterator[Row]:
    with serving(workers=2, api_processes=2) as server:
        with serving(released=True, workers=2, live_workers=1) as released:
            yield from _flat_out(server, released)
        yield from _paced(server)

        job = _start_a_day(server.http)
        measured = _quantiles(fleet.latencies_s(server.http, _STREAMS, _CHUNKS))
        if server.http.get(job).json()["status"] != "running":
            raise RuntimeError("The 24 h job ended before the streams did.")
        yield Row("A 1 s chunk with 50 streams, beside a 24 h job", measured)


def _flat_out(server: Server, released: Server) -> Iterator[Row]:
    servers, spent = (server, released), [_processor_time(server), _processor_time(released)]
    rounds = [
        [fleet.flat_out(each.http, _STREAMS, _ROUND_S) for each in servers] for _ in range(_ROUNDS)
    ]
    chunks, seconds = np.sum(rounds, axis=0).T
    ours, theirs = chunks / seconds
    measured = f"{ours:.0f}; {ours / theirs:.2f} x the released commit's {theirs:.0f}"
    yield Row("Chunks of 1 s a second, flat out", measured)
    yield Row("Processor time for a chunk, flat out", spent[0](chunks[0]))
    yield Row("The same for the released commit", spent[1](chunks[1]))


def _paced(server: Server) -> Iterator[Row]:
    memory, spent = server.redis().info("memory")["used_memory"], _processor_time(server)
    measured = _quantiles(fleet.latencies_s(server.http, _STREAMS, _CHUNKS))
    yield Row("A 1 s chunk with 50 streams, median and p99", measured)
    yield Row("Processor time for a chunk at that pace, with idling", spent(_STREAMS * _CHUNKS))
    added = server.redis().info("memory")["used_memory"] - memory
    yield Row(f"Redis memory for a stream of {_CHUNKS} chunks", f"{added / _STREAMS / 1e3:.0f} kB")


def _processor_time(server: Server) -> Callable[[int], str]:
    """Call what this returns later, with the number of chunks since."""
    before = {role: server.processor_s(role) for role in _ROLES.values()}
    return lambda chunks: ", ".join(
        f"{1e3 * (server.processor_s(role) - before[role]) / chunks:.2f} ms in {name}"
        for name, role in _ROLES.items()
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
