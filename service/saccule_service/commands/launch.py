"""`saccule serve`, `api` and `worker`."""

import asyncio
import socket
from typing import Any

from saccule_service.commands.flags import fail, from_flags
from saccule_service.launcher import LaunchError, listen, logs
from saccule_service.settings import Settings


def serve(**flags: Any) -> None:
    from saccule_service.launcher.stack import run_stack

    try:
        run_stack(_begin(flags))
    except LaunchError as error:
        fail(str(error))


def api(socket_fd: int | None, **flags: Any) -> None:
    from saccule_service.launcher.server import run_server

    settings = _begin(flags)
    try:
        listener = listen(settings) if socket_fd is None else socket.socket(fileno=socket_fd)
    except LaunchError as error:
        fail(str(error))
    run_server(settings, listener)


def worker(is_live_only: bool, **flags: Any) -> None:
    from saccule_workers.run.worker import Worker

    Worker(_begin(flags), is_live_only=is_live_only).run()


def _begin(flags: dict[str, Any]) -> Settings:
    settings = from_flags(Settings, flags)
    logs.configure(settings.log_level)
    return settings


def check_worker(**flags: Any) -> None:
    from redis import RedisError

    from saccule_workers.store.connection import connect_async
    from saccule_workers.store.presence import warm_workers

    async def warm_hosts() -> list[str]:
        async with connect_async(from_flags(Settings, flags)) as redis:
            return [worker.host for worker in await warm_workers(redis)]

    try:
        hosts = asyncio.run(warm_hosts())
    except RedisError:
        fail("Redis is not answering.")
    if socket.gethostname() not in hosts:
        fail("No worker on this host is warm.")
