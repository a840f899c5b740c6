"""Waiting, in the API, for workers to finish things. One subscription serves all who wait."""

import asyncio
import contextlib
from collections import defaultdict
from collections.abc import Awaitable, Callable
from typing import TypeVar

from redis.asyncio import Redis

from saccule_workers.store import layout
from saccule_workers.store.connection import REDIS_ERRORS

Value = TypeVar("Value")
_POLL_S = 1.0  # a message is lost if it comes while the subscription is down
_DRAIN_GRACE_S = 3.0


class Events:
    def __init__(self, redis: Redis) -> None:
        self._redis = redis
        self._waiting: defaultdict[str, set[asyncio.Event]] = defaultdict(set)
        self.draining = False  # when set, waits end early so that the server can stop

    async def listen(self) -> None:
        """Run until cancelled."""
        while True:
            with contextlib.suppress(OSError, *REDIS_ERRORS):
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
        *,
        is_brief: bool = False,
    ) -> Value:
        """Read whenever `name` is announced, until the value is done or the time is up.

        A drain ends the wait, but gives brief work a moment to finish.
        """
        clock = asyncio.get_running_loop().time
        deadline = clock() + wait_s
        event = asyncio.Event()
        self._waiting[name].add(event)
        try:
            while True:
                event.clear()
                value = await read()
                if self.draining:
                    deadline = min(deadline, clock() + _DRAIN_GRACE_S * is_brief)
                if is_done(value) or clock() >= deadline:
                    return value
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(min(_POLL_S, deadline - clock())):
                        await event.wait()
        finally:
            self._waiting[name].discard(event)
            if not self._waiting[name]:
                del self._waiting[name]
