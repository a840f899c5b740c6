"""Vehicles that stream to a server. They speak HTTP by hand, to leave the cores to the server."""

import asyncio
import re
import time
from collections.abc import Awaitable, Callable
from typing import Self

import httpx
import numpy as np

from benchmarks import rides

RATE_HZ = 100
OPENING = {"motion": {"sample_rate_hz": RATE_HZ, **rides.DECLARED}}
CHUNKS = [
    rides.as_json({"motion": rides.samples(second)})
    for second in np.split(rides.imu(20, RATE_HZ), 20, axis=1)
]


class Vehicle:
    def __init__(self, stream: str, reader: asyncio.StreamReader, writer: asyncio.StreamWriter):
        self._stream, self._reader, self.writer = stream, reader, writer

    @classmethod
    async def of(cls, server: httpx.URL, stream: str) -> Self:
        return cls(stream, *await asyncio.open_connection(server.host, server.port))

    async def send(self, n: int, is_minimal: bool = False) -> None:
        body, prefer = CHUNKS[n % len(CHUNKS)], "Prefer: return=minimal\r\n" * is_minimal
        self.writer.write(
            f"PUT {self._stream}/chunks/{n} HTTP/1.1\r\nHost: 127.0.0.1\r\n{prefer}"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n".encode()
            + body
        )
        head = await self._reader.readuntil(b"\r\n\r\n")
        answer = await self._reader.readexactly(int(re.findall(rb"-length: (\d+)", head)[0]))
        if not head.startswith(b"HTTP/1.1 200") or b'"next_n":%d,' % (n + 1) not in answer:
            raise RuntimeError(answer[:500])


def flat_out(
    http: httpx.Client, streams: int, seconds: float, is_minimal: bool = False
) -> tuple[int, float]:
    """Each chunk is sent as soon as the last is answered. Gives their number, and the time."""

    async def drive(vehicle: Vehicle, _: int, began_s: float) -> list[float]:
        answered_s = [0.0]
        while answered_s[-1] < seconds:
            await vehicle.send(len(answered_s) - 1, is_minimal)
            answered_s.append(time.monotonic() - began_s)
        return answered_s[1:]

    answered_s = _drive_all(http, streams, drive)
    return len(answered_s), max(answered_s)


def fill(http: httpx.Client, streams: int, chunks: int, is_minimal: bool) -> None:
    """Open streams, and leave each with this many chunks."""

    async def drive(vehicle: Vehicle, *_: float) -> list[float]:
        for n in range(chunks):
            await vehicle.send(n, is_minimal)
        return []

    _drive_all(http, streams, drive)


def latencies_s(http: httpx.Client, streams: int, chunks: int) -> list[float]:
    """Of a chunk a second from each stream. They count from when it was due, so lag shows."""
    phases_s = np.random.default_rng(0).random(streams)

    async def drive(vehicle: Vehicle, number: int, began_s: float) -> list[float]:
        taken_s = []
        for n in range(chunks):
            due_s = began_s + phases_s[number] + n
            await asyncio.sleep(due_s - time.monotonic())
            await vehicle.send(n)
            taken_s.append(time.monotonic() - due_s)
        return taken_s

    return _drive_all(http, streams, drive)


def _drive_all(
    http: httpx.Client, streams: int, drive: Callable[[Vehicle, int, float], Awaitable[list[float]]]
) -> list[float]:
    opened = [http.post("/v1/streams", json=OPENING).raise_for_status() for _ in range(streams)]

    async def run() -> list[float]:
        vehicles = [await Vehicle.of(http.base_url, each.headers["location"]) for each in opened]
        began_s = time.monotonic()
        found = await asyncio.gather(*(drive(v, i, began_s) for i, v in enumerate(vehicles)))
        for vehicle in vehicles:
            vehicle.writer.close()
        return [value for each in found for value in each]

    return asyncio.run(run())
