"""A worker process: one Celery consumer on one core, and a thread that keeps things alive.

It uses Celery's solo pool. Nothing forks after numba has started, no message is parked behind a
busy task, and a process that dies is replaced whole by whatever supervises it.
"""

import contextlib
import gc
import logging
import threading
import warnings
from typing import Any

from celery.apps.worker import install_worker_term_handler
from celery.exceptions import SecurityWarning
from celery.signals import setup_logging, worker_ready
from redis import RedisError

from saccule_workers.run import queue, runs
from saccule_workers.run.lease import Lease, LeaseLostError
from saccule_workers.run.upkeep import purge_disk
from saccule_workers.run.warm_up import warm_up
from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout, presence
from saccule_workers.store.connection import connect
from saccule_workers.store.scripts import Scripts

_BEAT_S = 0.5
log = logging.getLogger(__name__)


class Worker:
    def __init__(self, settings: StoreSettings, *, is_live_only: bool) -> None:
        self._settings = settings
        self._queues = ("live",) if is_live_only else layout.QUEUES
        self._redis = connect(settings)
        self._scripts = Scripts(self._redis, settings)
        self._name = presence.own_name(is_live_only=is_live_only)
        self._lease: Lease | None = None
        self._stopped = threading.Event()

    def run(self) -> None:
        """Work until SIGTERM, which lets the turn in hand finish."""
        warm_up()
        # Celery's warning about root is for pickled messages, and only JSON is accepted.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        keeper = threading.Thread(target=self._keep_alive, daemon=True)

        def advance_run(run_id: str) -> None:
            self._advance_run(run_id)

        def begin(sender: Any, **_: object) -> None:
            install_worker_term_handler(sender.controller, verbose=False)  # its line is not JSON
            gc.freeze()  # a full collection over numba's objects would stall a chunk for 0.1 s
            keeper.start()

        app = queue.create_app(self._settings)
        app.task(name=queue.ADVANCE_RUN)(advance_run)
        worker_ready.connect(begin)
        setup_logging.connect(lambda **_: None, weak=False)  # or Celery resets our log level
        try:
            app.Worker(
                hostname=self._name,
                queues=[layout.key("queue", name) for name in self._queues],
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
            if keeper.is_alive():
                keeper.join()

    def _advance_run(self, run_id: str) -> None:
        self._lease = Lease(self._redis, self._scripts, run_id)
        try:
            runs.advance_run(self._lease, self._settings)
        except RedisError as error:
            log.warning("Redis failed, so the work will resume from its checkpoint: %s", error)
        finally:
            self._lease = None

    def _keep_alive(self) -> None:
        """Renew the lease in hand, sign in, and queue again what other workers dropped."""
        while not self._stopped.is_set():
            with contextlib.suppress(RedisError):  # the consumer logs an outage
                if lease := self._lease:
                    with contextlib.suppress(LeaseLostError):
                        lease.renew()
                self._scripts(
                    "sweep", queues=layout.QUEUES, worker=self._name, silent_s=presence.SILENT_S
                )
                purge_disk(self._redis, self._settings.purge_interval_s)
            self._stopped.wait(min(_BEAT_S, self._settings.lease_s / 4))
        with contextlib.suppress(RedisError):
            self._redis.zrem(layout.key("workers"), self._name)
