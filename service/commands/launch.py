"""`saccule serve`, `api` and `worker`."""

import asyncio
import socket
from typing import Any

from service import logs
from service.commands.flags import fail, from_flags
from service.launcher import LaunchError, listen
from service.settings import Settings


def serve(**flags: Any) -> None:
    from service.launcher.stack import run_stack

    logs.configure()
    try:
        run_stack(from_flags(Settings, flags))
    except LaunchError as error:
        fail(str(error))


def api(socket_fd: int | None, **flags: Any) -> None:
    from service.launcher.server import run_server

    logs.configure()
    settings = from_flags(Settings, flags)
    try:
        listener = listen(settings) if socket_fd is None else socket.socket(fileno=socket_fd)
    except LaunchError as error:
        fail(str(error))
    run_server(settings, listener)


def worker(**flags: Any) -> None:
    from workers.worker import Worker

    logs.configure()
    Worker(from_flags(Settings, flags)).run()


def check_worker(**flags: Any) -> None:
    from redis import RedisError

    from workers.connection import connect_async
    from workers.presence import warm_workers

    async def names() -> list[str]:
        async with connect_async(from_flags(Settings, flags)) as redis:
            return await warm_workers(redis)

    try:
        hosts = [name.rpartition(":")[0] for name in asyncio.run(names())]
    except RedisError:
        fail("Redis is not answering.")
    if socket.gethostname() not in hosts:
        fail("No worker on this host is warm.")
