"""The API's one handle on Redis and the broker."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from dataclasses import dataclass

from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout, presence
from saccule_workers.store.connection import connect_async
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.batches import Batches
from saccule_workers.submit.disk import Disk
from saccule_workers.submit.events import Events
from saccule_workers.submit.meter import Meter
from saccule_workers.submit.outbox import Outbox
from saccule_workers.submit.predictions import Predictions
from saccule_workers.submit.streams import Streams
from saccule_workers.submit.submissions import Submitter

_TIDY_S = 1.0


@dataclass(frozen=True)
class Usage:
    """Of the whole service, whichever process is asked."""

    counters: dict[str, float]
    queue_depths: dict[str, int]
    open_streams: int
    warm_workers: list[presence.Presence]


class Store:
    """Connects on first use, so the API starts, and says 503, while Redis is down."""

    def __init__(self, settings: StoreSettings) -> None:
        self._redis = redis = connect_async(settings.redis_address)
        self._scripts = scripts = Scripts(redis, settings)
        self._outbox = outbox = Outbox(settings.broker_address)
        self._meter = Meter(scripts, settings)
        self.spend_request = self._meter.spend_request
        self._disk = disk = Disk(redis, settings.redis_disk_dir)
        self.submitter = submitter = Submitter(redis, scripts, outbox, disk, settings)
        self.events = Events(redis)
        self.predictions = Predictions(redis, scripts, self.events, submitter)
        self.batches = Batches(scripts, self.events, submitter)
        self.streams = Streams(scripts, self.events, outbox, self._meter, disk, settings)

    async def usage(self) -> Usage:
        await self._meter.report()
        workers, counters, streams, depths = await self._scripts("read_usage", queues=layout.QUEUES)
        counted = dict(
            zip(map(bytes.decode, counters[::2]), map(float, counters[1::2]), strict=True)
        )
        waiting: dict[str, int] = dict(zip(layout.QUEUES, depths, strict=True))
        return Usage(counted, waiting, streams, presence.of_names(workers))

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        tasks = [asyncio.create_task(work) for work in (self.events.listen(), self._keep_tidy())]
        try:
            yield
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait([*tasks, asyncio.create_task(self._meter.report())], timeout=2)
            self._outbox.close()
            await self._redis.aclose()

    async def _keep_tidy(self) -> None:
        while True:
            await self._disk.watch()
            await asyncio.sleep(_TIDY_S)
            self.streams.recent.forget_old()
            await self._meter.report()
