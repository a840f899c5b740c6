"""Fifty vehicles each send a second of motion every second, to one server with its defaults."""

import asyncio
import json
import time
from collections.abc import Iterator
from typing import Any

import httpx
import numpy as np

from benchmarks import rides
from benchmarks.server import JSON, serving
from benchmarks.timing import Row, best_s

_STREAMS, _CHUNKS, _RATE_HZ = 50, 20, 100
_TARGET = "25 ms and 100 ms"


def rows() -> Iterator[Row]:
    with serving(workers=2, live_workers=1) as server:
        memory, cpu = server.redis().info("memory")["used_memory"], _processor_s(server)
        yield Row("A 1 s chunk with 50 streams, median and p99", _latency(server.url), _TARGET)
        each_ms = {
            role: 1e3 * (after - cpu[role]) / (_STREAMS * _CHUNKS)
            for role, after in _processor_s(server).items()
        }
        shares = ", ".join(f"{ms:.1f} ms in {role}" for role, ms in each_ms.items())
        yield Row("Processor time for a chunk", shares)
        added = server.redis().info("memory")["used_memory"] - memory
        yield Row(
            f"Redis memory for a stream of {_CHUNKS} chunks", f"{added / _STREAMS / 1e3:.0f} kB"
        )
        yield _forecast(server.http)

        job = _start_a_day(server.http)
        measured = _latency(server.url)
        if server.http.get(job).json()["status"] != "running":
            raise RuntimeError("The 24 h job ended before the streams did.")
        yield Row("A 1 s chunk with 50 streams, beside a 24 h job", measured, _TARGET)


def _processor_s(server: Any) -> dict[str, float]:
    roles = {"the API": "api", "workers": "worker", "Redis": "valkey"}
    return {
        name: sum(sum(process.cpu_times()[:2]) for process in server.children(role))
        for name, role in roles.items()
    }


def _start_a_day(http: httpx.Client) -> str:
    """With more afferents than the default, so that it outlasts the streams."""
    files = {"file": ("ride.npy", rides.npy_file(rides.imu(86_400, 10)))}
    data = {"motion": json.dumps({"sample_rate_hz": 10}), "options": json.dumps({"afferents": 576})}
    accepted = http.post("/v1/predictions", files=files, data=data, headers={"Prefer": "wait=0"})
    return accepted.headers["location"]


def _opening() -> dict[str, object]:
    return {"motion": {"sample_rate_hz": _RATE_HZ, **rides.DECLARED}}


def _chunks() -> list[bytes]:
    pieces = np.split(rides.imu(_CHUNKS, _RATE_HZ), _CHUNKS, axis=1)
    return [rides.as_json({"motion": rides.samples(piece)}) for piece in pieces]


def _latency(url: str) -> str:
    chunks = _chunks()

    async def drive(http: httpx.AsyncClient, begin_s: float) -> list[float]:
        stream = (await http.post("/v1/streams", json=_opening())).headers["location"]
        taken_s = []
        for n, chunk in enumerate(chunks):
            await asyncio.sleep(begin_s + n - time.monotonic())
            answer = await http.put(f"{stream}/chunks/{n}", content=chunk, headers=JSON)
            answer.raise_for_status()
            taken_s.append(time.monotonic() - begin_s - n)  # from when it was due, so lag counts
        await http.aclose()
        return taken_s

    async def drive_all() -> list[list[float]]:
        clients = [httpx.AsyncClient(base_url=url) for _ in range(_STREAMS)]
        begins_s = time.monotonic() + 1 + np.random.default_rng(0).random(_STREAMS)
        return await asyncio.gather(*map(drive, clients, begins_s))

    median, p99 = 1e3 * np.quantile(asyncio.run(drive_all()), [0.5, 0.99])
    return f"{median:.0f} ms and {p99:.0f} ms"


def _forecast(http: httpx.Client) -> Row:
    stream = http.post("/v1/streams", json=_opening()).headers["location"]
    http.put(f"{stream}/chunks/0", content=_chunks()[0], headers=JSON).raise_for_status()

    def taken_ms(count: int) -> float:
        body = rides.as_json({"candidates": [{"motion": rides.samples(rides.imu(5, 100))}] * count})
        url = f"{stream}/forecast"
        return 1e3 * best_s(lambda: http.post(url, content=body, headers=JSON).raise_for_status())

    return Row(
        "A forecast of 8 and of 64 candidates of 5 s",
        f"{taken_ms(8):.0f} ms and {taken_ms(64):.0f} ms",
    )
