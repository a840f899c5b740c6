"""`saccule serve`: Redis, the workers and the API under one supervisor."""

import contextlib
import http.client
import os
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Callable, Sequence

from saccule_service.launcher import BACKLOG, LaunchError, listen
from saccule_service.launcher.child import Child, stop_together
from saccule_service.launcher.embedded_redis import embedded_redis
from saccule_service.settings import Settings
from saccule_workers.store import diagnosis
from saccule_workers.submit.disk import spare_bytes

_GRACE_S = 15.0
_POLL_S = 0.05
_MOST_FAILED_STARTS = 3
_REMOTE_REDIS_PATIENCE_S = 10.0
_CAN_PASS_SOCKETS = sys.platform != "win32"
# -P keeps a folder named `service` in the user's working directory off the import path.
_SACCULE = (sys.executable, "-P", "-m", "saccule_service")


def run_stack(settings: Settings) -> None:
    """Run until SIGINT, SIGTERM or SIGHUP; then stop the API, the workers and Redis in turn."""
    supervisor = _Supervisor()
    with contextlib.ExitStack() as stack:
        listener = stack.enter_context(listen(settings))
        if settings.redis_url is None:
            embedded = embedded_redis(settings.data_dir, settings.redis_max_memory_bytes)
            redis = stack.enter_context(embedded)
            own = {"redis_url": redis.url, "redis_disk_dir": redis.folder}
            settings = settings.model_copy(update=own)
            supervisor.add([redis.child], stack)
            supervisor.chores.append(redis.tend_ballast)
            stack.callback(redis.purge, _GRACE_S)
        _await_redis(settings, supervisor)
        # One core each: a BLAS thread pool in every process would only fight the others.
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ}
        environment["SACCULE_REDIS_URL"] = settings.redis_address
        environment["SACCULE_CALIBRATION"] = str(settings.calibration or "")
        environment["SACCULE_REDIS_DISK_DIR"] = str(settings.redis_disk_dir or "")
        kinds: list[list[str]] = [[]] * settings.workers + [["--live"]] * settings.live_workers
        workers = [Child("worker", [*_SACCULE, "worker", *flags], environment) for flags in kinds]
        supervisor.add(workers, stack)
        address = _own_address(listener)
        if settings.api_processes > 1:  # so that whichever is asked gives the latencies of all
            shared = stack.enter_context(tempfile.TemporaryDirectory(prefix="saccule-metrics-"))
            environment = environment | {"PROMETHEUS_MULTIPROC_DIR": shared}
        supervisor.add(_apis(settings, listener, environment, stack), stack)
        print("Starting. The first start compiles the neurons, which takes a while.", flush=True)
        probes = range(1 + 8 * (settings.api_processes - 1))  # each reaches a process by chance
        if supervisor.run_until(lambda: all(_is_ready(address) for _ in probes), is_starting=True):
            _announce(address, settings)
            supervisor.run_until(lambda: False, is_starting=False)


def _apis(
    settings: Settings,
    listener: socket.socket,
    environment: dict[str, str],
    stack: contextlib.ExitStack,
) -> list[Child]:
    """They inherit our sockets, so no caller is refused while one starts. Windows gets only one."""
    command = [*_SACCULE, "api", "--host", settings.host]
    if _CAN_PASS_SOCKETS:
        sockets = _one_each(listener, settings.api_processes)
        fds = [stack.enter_context(each).fileno() for each in sockets]
        return [Child("api", [*command, "--socket-fd", str(fd)], environment, [fd]) for fd in fds]
    with listener:
        return [Child("api", [*command, "--port", str(listener.getsockname()[1])], environment)]


def _one_each(listener: socket.socket, count: int) -> list[socket.socket]:
    """Linux deals connections evenly among a port's sockets. With one, a process may take all."""
    if count == 1 or sys.platform != "linux":
        return [listener] * count
    address, family = listener.getsockname(), listener.family
    listener.close()  # it has shown that no other program shares the port
    return [
        socket.create_server(address, family=family, backlog=BACKLOG, reuse_port=True)
        for _ in range(count)
    ]


class _Supervisor:
    def __init__(self) -> None:
        self.children: list[Child] = []
        self.chores: list[Callable[[], None]] = []
        self._is_stopping = False
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            if number := getattr(signal, name, None):  # no platform has both of the last two
                signal.signal(number, self._stop)

    def add(self, children: Sequence[Child], stack: contextlib.ExitStack) -> None:
        self.children += children
        stack.callback(stop_together, children, _GRACE_S)

    def run_until(self, is_done: Callable[[], bool], *, is_starting: bool) -> bool:
        """False if a signal came first."""
        while not self._is_stopping:
            for chore in self.chores:
                chore()
            for child in self.children:
                child.keep_running()
                if is_starting and child.deaths_in_a_row >= _MOST_FAILED_STARTS:
                    raise LaunchError(
                        f"The {child.name} process cannot start. Its errors are above, or for "
                        "Redis in redis.log in the data folder."
                    )
            if is_done():
                return True
            time.sleep(_POLL_S)
        return False

    def _stop(self, *_: object) -> None:
        self._is_stopping = True


def _await_redis(settings: Settings, supervisor: _Supervisor) -> None:
    give_up_at = time.monotonic() + _REMOTE_REDIS_PATIENCE_S

    def answers() -> bool:
        try:
            silence = diagnosis.check(settings)
        except diagnosis.UnfitError as error:
            raise LaunchError(str(error)) from None
        if silence and not supervisor.children and time.monotonic() > give_up_at:  # ours may load
            raise LaunchError(f"Cannot reach Redis. {silence} Check --redis-url.")
        return not silence

    supervisor.run_until(answers, is_starting=True)


def _own_address(listener: socket.socket) -> tuple[str, int]:
    host, port = listener.getsockname()[:2]
    return {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host), port


def _is_ready(address: tuple[str, int]) -> bool:
    try:
        with contextlib.closing(http.client.HTTPConnection(*address, timeout=0.5)) as connection:
            connection.request("GET", "/readyz")
            return connection.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False


def _announce(address: tuple[str, int], settings: Settings) -> None:
    host, port = address
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    if (folder := settings.redis_disk_dir) and spare_bytes(folder) < 0:
        print(
            f"Saccule listens at {url}, but the disk of {folder} is nearly full. Until it has "
            "more room, results can be read and deleted, and new work is refused.",
            flush=True,
        )
        return
    key = '-H "Authorization: Bearer KEY" ' if settings.api_keys else ""
    print(
        f"Saccule is ready at {url}, with its API described at {url}/docs. Ctrl-C stops it. Try:\n"
        f"\n    curl {key}-F file=@examples/synthetic_ride.csv {url}/v1/predictions\n",
        flush=True,
    )
