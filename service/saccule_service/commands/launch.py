"""`saccule serve`, `api` and `worker`."""

import logging
import socket
import threading
from typing import Any

from saccule_service.commands.flags import fail, from_flags
from saccule_service.launcher import LaunchError, listen, logs, memory
from saccule_service.settings import Settings

log = logging.getLogger(__name__)


def serve(**flags: Any) -> None:
    from saccule_service.launcher.stack import run_stack

    try:
        run_stack(_begin(flags))
    except LaunchError as error:
        fail(str(error))


def api(socket_fd: int | None, **flags: Any) -> None:
    from saccule_service.launcher.server import run_server
    from saccule_service.stream_calls import read_call
    from saccule_workers.warm_up import warm_up

    settings = _begin(flags)
    try:
        listener = listen(settings) if socket_fd is None else socket.socket(fileno=socket_fd)
    except LaunchError as error:
        fail(str(error))
    _check_servers(settings)
    # Meanwhile /healthz answers, /readyz says 503, and calls on streams go to the workers.
    threading.Thread(target=lambda: warm_up(read_call, reads_files=False), daemon=True).start()
    run_server(settings, listener)


def worker(is_live_only: bool, **flags: Any) -> None:
    from saccule_service.stream_calls import read_call
    from saccule_workers.run.worker import Worker
    from saccule_workers.warm_up import warm_up

    settings = _begin(flags)
    _check_servers(settings)
    warm_up(read_call, reads_files=True)
    raise SystemExit(Worker(settings, read_call, is_live_only=is_live_only).run())


def check_worker(**flags: Any) -> None:
    from saccule_workers.store import presence
    from saccule_workers.store.connection import REDIS_ERRORS, connect
    from saccule_workers.store.scripts import Scripts

    settings = from_flags(Settings, flags)
    try:
        with connect(settings.redis_address) as redis:
            names, *_ = Scripts(redis, settings)("read_usage", queues=[])
    except REDIS_ERRORS:
        fail("Redis is not answering.")
    if socket.gethostname() not in [worker.host for worker in presence.of_names(names)]:
        fail("No worker on this host is ready.")


def _begin(flags: dict[str, Any]) -> Settings:
    settings = from_flags(Settings, flags)
    logs.configure(settings.log_level)
    memory.keep_freed_memory()
    return settings


def _check_servers(settings: Settings) -> None:
    from saccule_workers.store import diagnosis

    try:
        if silence := diagnosis.check(settings):
            log.warning("Redis is not answering, so this process will wait for it: %s", silence)
    except diagnosis.UnfitError as error:
        fail(str(error))
