"""A worker process: one Celery consumer on one core, and a thread that keeps things alive.

It uses Celery's solo pool. Nothing forks after numba has started, no message is parked behind a
busy task, and a process that dies is replaced whole by whatever supervises it.
"""

import contextlib
import logging
import os
import socket
import threading
import warnings

import numpy as np
from celery.exceptions import SecurityWarning
from kombu.exceptions import OperationalError
from redis import RedisError

from engine.limits import Limits
from engine.options import Options
from engine.predict import predict
from engine.telemetry.declared import Declared
from engine.telemetry.source import Source
from workers import layout, presence, queue, runs
from workers.connection import connect
from workers.lease import Lease, LeaseLostError
from workers.settings import StoreSettings

log = logging.getLogger(__name__)


class Worker:
    def __init__(self, settings: StoreSettings) -> None:
        self._settings = settings
        self._redis = connect(settings)
        self._app = queue.create_app(settings)
        self._name = f"{socket.gethostname()}:{os.getpid()}"
        self._lease: Lease | None = None
        self._stopped = threading.Event()

    def run(self) -> None:
        """Work until SIGTERM, which lets the turn in hand finish."""
        warm_up()
        # Celery's warning about root is for pickled messages, and only JSON is accepted.
        warnings.filterwarnings("ignore", category=SecurityWarning)

        def advance_run(run_id: str) -> None:
            self._advance_run(run_id)

        self._app.task(name=queue.ADVANCE_RUN)(advance_run)
        keeper = threading.Thread(target=self._keep_alive, daemon=True)
        keeper.start()
        try:
            self._app.Worker(
                hostname=self._name,
                pool_cls="solo",
                concurrency=1,
                quiet=True,
                redirect_stdouts=False,
                without_gossip=True,
                without_heartbeat=True,
                without_mingle=True,
            ).start()
        finally:
            self._stopped.set()
            keeper.join()

    def _advance_run(self, run_id: str) -> None:
        self._lease = Lease(self._redis, self._settings, run_id)
        try:
            if runs.take_turn(self._lease, self._settings):
                queue.send_run(self._app, run_id)
        except (RedisError, OperationalError) as error:
            log.warning("run %s will resume from its checkpoint: %s", run_id, error)
        finally:
            self._lease = None

    def _keep_alive(self) -> None:
        """Renew the lease in hand, sign in, and queue again what other workers dropped."""
        find_overdue = self._redis.register_script(layout.script("overdue"))
        while not self._stopped.is_set():
            with contextlib.suppress(RedisError, OperationalError):  # the consumer logs an outage
                if lease := self._lease:
                    with contextlib.suppress(LeaseLostError):
                        lease.renew()
                presence.sign_in(self._redis, self._name)
                for run_id in find_overdue(args=[layout.RIDES_QUEUE]):
                    queue.send_run(self._app, run_id.decode())
            self._stopped.wait(min(presence.BEAT_S, self._settings.lease_s / 4))
        with contextlib.suppress(RedisError):
            presence.sign_out(self._redis, self._name)


def warm_up() -> None:
    """Compile or load every kernel, so that no ride waits for it."""
    still = Source(Declared(sample_rate_hz=10), arrays={"acceleration.z": np.zeros(20)})
    predict(still.read(Limits()), Options())
