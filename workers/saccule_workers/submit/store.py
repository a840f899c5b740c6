"""The API's one handle on Redis."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass

from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout, presence
from saccule_workers.store.connection import connect_async
from saccule_workers.store.refusals import BusyError
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.batches import Batches
from saccule_workers.submit.callers import LOCAL, Caller
from saccule_workers.submit.events import Events
from saccule_workers.submit.predictions import Predictions
from saccule_workers.submit.streams import Streams
from saccule_workers.submit.submissions import Submitter


@dataclass(frozen=True)
class Usage:
    """Of the whole service, whichever process is asked."""

    counters: dict[str, float]
    queue_depths: dict[str, int]
    open_streams: int
    warm_workers: int


class Store:
    """Connects on first use, so the API starts, and says 503, while Redis is down."""

    def __init__(self, settings: StoreSettings) -> None:
        self._settings = settings
        self._redis = connect_async(settings)
        self._scripts = scripts = Scripts(self._redis, settings)
        self.submitter = submitter = Submitter(scripts, settings)
        self.events = Events(self._redis)
        self.predictions = Predictions(self._redis, scripts, self.events, submitter)
        self.batches = Batches(scripts, self.events, submitter)
        self.streams = Streams(scripts, self.events, settings)

    async def warm_workers(self) -> list[presence.Presence]:
        return await presence.warm_workers(self._redis)

    async def spend_request(self, caller: Caller) -> None:
        if caller.owner == LOCAL:
            return
        most = self._settings.key_requests_per_minute
        if wait_s := await self._scripts("spend_request", owner=caller.owner, per_minute=most):
            message = f"This key may make {most:,} requests a minute. Slow down."
            raise BusyError("rate_limited", message, wait_s)

    async def usage(self) -> Usage:
        async with self._redis.pipeline(transaction=False) as commands:
            commands.hgetall(layout.key("counters"))
            commands.zcount(layout.key("streams"), time.time(), "+inf")
            for queue in layout.QUEUES:
                commands.zcard(layout.key("waiting", queue))
            counters, streams, *depths = await commands.execute()
        counted = {name.decode(): float(value) for name, value in counters.items()}
        workers = len(await self.warm_workers())
        return Usage(counted, dict(zip(layout.QUEUES, depths, strict=True)), streams, workers)

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        listener = asyncio.create_task(self.events.listen())
        try:
            yield
        finally:
            listener.cancel()
            await asyncio.wait([listener], timeout=2)
            await self._redis.aclose()
