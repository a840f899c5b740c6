"""Calls on streams that the API computes itself."""

import asyncio
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from typing import Literal

from saccule_engine.core.limits import Limits
from saccule_engine.live.intake import by_feed
from saccule_engine.live.stream import Stream
from saccule_engine.telemetry.clock import StreamClock
from saccule_workers.calls import Call
from saccule_workers.store.streams import Step, StoredStream
from saccule_workers.warm_up import is_warm

Size = Literal["tiny", "short"]
"""A tiny call takes less than Python's switch interval, so a thread would not free the loop."""
MOST_SAMPLES = 100_000
_MOST_MOTION_S = {"chunk": 60.0, "forecast": 1_000.0, "close": 0.0}  # with the default options
_TINY_S, _TINY_SAMPLES, _TINY_RATINGS = 2.0, 2_000, 20
_TURN_S = 0.03  # for which tiny chunks may hold the loop
_MOST_SLOWDOWN = 8
_SAME_KERNELS = {"afferents", "irregular_share"}  # other choices compile, or are slow to set up
_MOST_KEPT_BYTES, _KEPT_S = 2**28, 60.0
_OBJECT_BYTES = 50_000  # of a stream's Python objects, beside its arrays


class ShortCalls:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        # More threads would only compete for Python's lock, but no chunk waits for a forecast.
        self._threads = {task: ThreadPoolExecutor(1, task) for task in _MOST_MOTION_S}
        self._tiny: deque[tuple[StoredStream, Call, asyncio.Future[Step]]] = deque()

    async def take(self, stored: StoredStream, call: Call, size: Size) -> Step:
        loop = asyncio.get_running_loop()
        if size == "tiny":
            if not self._tiny:
                loop.call_soon(self._take_tiny)
            step: asyncio.Future[Step] = loop.create_future()
            self._tiny.append((stored, call, step))
            return await step
        return await loop.run_in_executor(self._threads[call.kind], stored.take, call, self._limits)

    def _take_tiny(self) -> None:
        """Chunks cost less in a row, while the engine's code is in the processor's caches."""
        until = time.monotonic() + _TURN_S
        while self._tiny and time.monotonic() < until:
            stored, call, step = self._tiny.popleft()
            if step.cancelled():
                continue
            try:
                step.set_result(stored.take(call, self._limits))
            except Exception as error:
                step.set_exception(error)
        if self._tiny:  # the loop serves its sockets first
            asyncio.get_running_loop().call_soon(self._take_tiny)


def size_of(call: Call, stream: Stream) -> Size | None:
    """Return None for a call that is left to a worker."""
    options, samples = stream.record.options, count_samples(call)
    if not (is_warm.is_set() and options.departures.keys() <= _SAME_KERNELS):
        return None
    if (slowdown := options.slowdown) > _MOST_SLOWDOWN or samples > MOST_SAMPLES:
        return None
    work_s = _motion_s(call, stream) * max(1.0, slowdown)  # of motion with the default options
    if work_s > _MOST_MOTION_S[call.kind]:
        return None
    is_tiny = (
        call.kind == "chunk"
        and samples <= _TINY_SAMPLES
        and call.ratings + stream.waiting_ratings <= _TINY_RATINGS
        and work_s <= _TINY_S
    )
    return "tiny" if is_tiny else "short"


def count_samples(call: Call) -> int:
    feeds = (feed for source in call.sources for feed in by_feed(source).values())
    return sum(max(map(len, feed.arrays.values())) for feed in feeds)


def _motion_s(call: Call, stream: Stream) -> float:
    """A gap in the time stamps is simulated too, also one between two chunks."""
    total_s = 0.0
    for source in call.sources:
        spans_s = [0.0]
        for name, feed in by_feed(source).items():
            past, stamps_s = stream.record.feeds.get(name), feed.arrays.get("time_s")
            if stamps_s is None:
                said_hz = feed.declared.sample_rate_hz or (past and past.declared.sample_rate_hz)
                spans_s.append(max(map(len, feed.arrays.values())) / (said_hz or 1.0))
            elif stamps_s.size:
                clock = past if past and call.kind == "chunk" else StreamClock()
                spans_s.append(clock.seconds_ahead(stamps_s))
        total_s += max(spans_s)
    return total_s


class RecentStreams:
    """The open streams that this process has just seen, so that the next chunk need not load them.

    One may be stale. That costs only time, since Redis compares it before it stores what follows.
    A call takes its stream out while it works on it, so no two calls share one.
    """

    def __init__(self, most_bytes: int = _MOST_KEPT_BYTES) -> None:
        self._kept: dict[tuple[str, str], tuple[float, StoredStream]] = {}  # oldest first
        self._free_bytes = most_bytes

    def pop(self, owner: str, stream_id: str) -> StoredStream | None:
        if found := self._kept.pop((owner, stream_id), (0.0, None))[1]:
            self._free_bytes += found.stored_bytes + _OBJECT_BYTES
        return found

    def keep(self, owner: str, stored: StoredStream) -> None:
        """A fleet sends in rotation, so evicting the oldest would make every chunk miss."""
        self.pop(owner, stored.id)
        if (size := stored.stored_bytes + _OBJECT_BYTES) <= self._free_bytes:
            self._free_bytes -= size
            self._kept[owner, stored.id] = time.monotonic(), stored

    def forget_old(self) -> None:
        since = time.monotonic() - _KEPT_S
        for name in [name for name, (kept_at, _) in self._kept.items() if kept_at < since]:
            self.pop(*name)
