"""The API's one handle on Redis and the queue."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from workers import presence
from workers.connection import connect_async
from workers.events import Events
from workers.predictions import Predictions
from workers.queue import create_app
from workers.settings import StoreSettings


class Store:
    """Connects on first use, so the API starts, and says 503, while Redis is down."""

    def __init__(self, settings: StoreSettings) -> None:
        self._redis = connect_async(settings)
        self._app = create_app(settings)
        self.events = Events(self._redis)
        self.predictions = Predictions(self._redis, self.events, self._app, settings)

    async def warm_workers(self) -> list[str]:
        return await presence.warm_workers(self._redis)

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        listener = asyncio.create_task(self.events.listen())
        try:
            yield
        finally:
            listener.cancel()
            await asyncio.wait([listener], timeout=2)
            await self._redis.aclose()
            self._app.close()
