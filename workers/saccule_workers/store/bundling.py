"""Send the commands that one turn of the event loop asks for in one trip to Redis."""

import asyncio
from typing import Any

Command = tuple[Any, ...]
_Waiting = list[tuple[Command, asyncio.Future[Any]]]


class Bundler:
    """Each caller gets its own reply or error, as if its command had gone alone."""

    def __init__(self, redis: Any) -> None:
        self._redis = redis
        self._waiting: _Waiting = []
        self._trips: set[asyncio.Task[None]] = set()  # the loop keeps no task alive

    def execute_command(self, *command: Any) -> asyncio.Future[Any]:
        loop = asyncio.get_running_loop()
        if not self._waiting:
            self._trips.add(trip := loop.create_task(self._send()))
            trip.add_done_callback(self._trips.discard)
        self._waiting.append((command, reply := loop.create_future()))
        return reply

    async def _send(self) -> None:
        waiting, self._waiting = self._waiting, []
        try:
            replies = await self._replies([command for command, _ in waiting])
        except Exception as error:
            replies = [error] * len(waiting)
        for (_, future), reply in zip(waiting, replies, strict=True):
            if not future.cancelled():
                (future.set_exception if isinstance(reply, Exception) else future.set_result)(reply)

    async def _replies(self, commands: list[Command]) -> list[Any]:
        if len(commands) == 1:
            return [await self._redis.execute_command(*commands[0])]
        pipeline = self._redis.pipeline(transaction=False)
        for command in commands:
            pipeline.execute_command(*command)
        return list(await pipeline.execute(raise_on_error=False))
