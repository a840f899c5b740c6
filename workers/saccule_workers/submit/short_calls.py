"""Calls on streams that the API computes itself."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from saccule_engine.core.limits import Limits
from saccule_engine.live.intake import by_feed
from saccule_engine.live.stream import Stream
from saccule_engine.telemetry.clock import StreamClock
from saccule_workers.calls import Call
from saccule_workers.store.streams import Step, StoredStream
from saccule_workers.warm_up import is_warm

MOST_SAMPLES = 100_000
_MOST_MOTION_S = {"chunk": 60.0, "forecast": 1_000.0, "close": 0.0}  # with the default options
_TINY_S, _TINY_SAMPLES, _TINY_RATINGS = 2.0, 2_000, 20
_MOST_SLOWDOWN = 8
_SAME_KERNELS = {"afferents", "irregular_share"}  # other choices compile, or are slow to set up
_MOST_RECENT, _RECENT_S = 4096, 10.0


class ShortCalls:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        # More threads would only compete for Python's lock, but no chunk waits for a forecast.
        self._threads = {task: ThreadPoolExecutor(1, task) for task in _MOST_MOTION_S}
        self._turn = asyncio.Lock()

    async def take(self, stored: StoredStream, call: Call) -> Step:
        if _is_tiny(call, stored.stream):
            async with self._turn:
                await asyncio.sleep(0)  # so that the loop serves its sockets between any two
                return stored.take(call, self._limits)
        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self._threads[call.kind], stored.take, call, self._limits)


def is_short(call: Call, stream: Stream) -> bool:
    options = stream.record.options
    return (
        is_warm.is_set()
        and options.departures.keys() <= _SAME_KERNELS
        and options.slowdown <= _MOST_SLOWDOWN
        and count_samples(call) <= MOST_SAMPLES
        and _work_s(call, stream) <= _MOST_MOTION_S[call.kind]
    )


def _is_tiny(call: Call, stream: Stream) -> bool:
    """It takes less than Python's switch interval, so a thread would free the loop no sooner."""
    return (
        call.task == "chunk"
        and count_samples(call) <= _TINY_SAMPLES
        and call.ratings + len(stream.record.options.rider.ratings) <= _TINY_RATINGS
        and _work_s(call, stream) <= _TINY_S
    )


def count_samples(call: Call) -> int:
    feeds = (feed for source in call.sources for feed in by_feed(source).values())
    return sum(max(map(len, feed.arrays.values())) for feed in feeds)


def _work_s(call: Call, stream: Stream) -> float:
    """In seconds of motion with the default options."""
    return _motion_s(call, stream) * max(1.0, stream.record.options.slowdown)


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
                clock = past if past and call.task == "chunk" else StreamClock()
                spans_s.append(clock.seconds_ahead(stamps_s))
        total_s += max(spans_s)
    return total_s


class RecentStreams:
    """The states that this process has just seen, so that the next chunk need not read them.

    One may be stale. That costs only time, since Redis compares it before it stores what follows.
    """

    def __init__(self) -> None:
        self._kept: dict[tuple[str, str], tuple[float, StoredStream]] = {}  # oldest first

    def pop(self, owner: str, stream_id: str) -> StoredStream | None:
        return self._kept.pop((owner, stream_id), (0.0, None))[1]

    def keep(self, owner: str, stored: StoredStream) -> None:
        self.pop(owner, stored.id)
        if len(self._kept) < _MOST_RECENT:
            self._kept[owner, stored.id] = time.monotonic(), stored

    def forget_old(self) -> None:
        since = time.monotonic() - _RECENT_S
        self._kept = {name: kept for name, kept in self._kept.items() if kept[0] > since}
