"""Waiting, in the API, for workers to finish things. One subscription serves all who wait."""

import asyncio
import contextlib
from collections import defaultdict
from collections.abc import Awaitable, Callable
from typing import TypeVar

from redis import RedisError
from redis.asyncio import Redis

from workers import layout

Value = TypeVar("Value")
_POLL_S = 1.0  # a message is lost if it comes while the subscription is down


class Events:
    def __init__(self, redis: Redis) -> None:
        self._redis = redis
        self._waiting: defaultdict[str, set[asyncio.Event]] = defaultdict(set)
        self.draining = False  # when set, waits end early so that the server can stop

    async def listen(self) -> None:
        """Run until cancelled."""
        while True:
            with contextlib.suppress(RedisError, OSError):
                async with self._redis.pubsub(ignore_subscribe_messages=True) as subscription:
                    await subscription.subscribe(layout.EVENTS)
                    while True:
                        if message := await subscription.get_message(timeout=_POLL_S):
                            for event in self._waiting.get(message["data"].decode(), ()):
                                event.set()
            await asyncio.sleep(0.2)

    async def wait_for(
        self,
        name: str,
        read: Callable[[], Awaitable[Value]],
        is_done: Callable[[Value], bool],
        wait_s: float,
    ) -> Value:
        """Read whenever `name` is announced, until the value is done or the time is up."""
        clock = asyncio.get_running_loop().time
        deadline = clock() + wait_s
        event = asyncio.Event()
        self._waiting[name].add(event)
        try:
            while True:
                event.clear()
                value = await read()
                if is_done(value) or clock() >= deadline or self.draining:
                    return value
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(event.wait(), min(_POLL_S, deadline - clock()))
        finally:
            self._waiting[name].discard(event)
            if not self._waiting[name]:
                del self._waiting[name]
