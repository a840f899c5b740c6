"""A worker process: a Celery worker that takes one turn at a time, and a thread for upkeep.

Turns run in Celery's thread pool. So nothing forks after numba has started, the worker answers
`celery inspect` and the broker's heartbeats during a turn, and a process that dies is replaced
whole by whatever supervises it.
"""

import contextlib
import logging
import os
import signal
import socket
import threading
from typing import NoReturn

from celery.exceptions import WorkerShutdown

from saccule_workers.calls import ReadCall
from saccule_workers.run import upkeep
from saccule_workers.run.lease import Lease, LeaseLostError
from saccule_workers.run.runs import Runs
from saccule_workers.settings import StoreSettings
from saccule_workers.store import broker, layout, presence
from saccule_workers.store.connection import REDIS_ERRORS, connect
from saccule_workers.store.scripts import Scripts

_BEAT_S = 0.5
_PATIENCE_S = 8.0  # with a Redis that is down or read-only, before a turn is given up
_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
log = logging.getLogger(__name__)


class Worker:
    def __init__(self, settings: StoreSettings, read_call: ReadCall, *, is_live_only: bool) -> None:
        self._settings = settings
        self._queues = ("live",) if is_live_only else layout.QUEUES
        self._redis = connect(settings.redis_address, _PATIENCE_S)
        self._scripts = Scripts(self._redis, settings)
        self._broker = broker.Broker(settings.broker_address)
        self._runs = Runs(settings, read_call)
        self._name = presence.own_name(is_live_only=is_live_only)
        self._lease: Lease | None = None
        self._is_consuming = self._is_stopping = self._has_fault = False
        self._stopped = threading.Event()

    def run(self) -> int:
        """Work until SIGTERM, which lets the turn in hand finish. Returns the exit status."""

        def advance_run(run_id: str) -> None:
            self._advance_run(run_id)

        app = self._broker.app
        app.set_default()
        app.task(name=broker.ADVANCE_RUN)(advance_run)
        celery_worker = app.WorkController(
            hostname=f"saccule-{os.getpid()}@{socket.gethostname()}",
            queues=[broker.queue_name(name) for name in self._queues],
            pool_cls="threads",
            concurrency=1,
            without_gossip=True,
            without_mingle=True,
            ready_callback=self._on_ready,
        )
        keeper = threading.Thread(target=self._keep_up, daemon=True)
        keeper.start()
        for number in _STOP_SIGNALS:
            signal.signal(number, self._stop)
        try:
            celery_worker.start()
        finally:
            self._stopped.set()
            keeper.join(2 * _BEAT_S)
        return int(self._has_fault or bool(celery_worker.exitcode) or not self._is_stopping)

    def _on_ready(self, _consumer: object) -> None:
        self._is_consuming = True

    def _stop(self, *_: object) -> NoReturn:
        self._is_stopping = True
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        raise WorkerShutdown(0)

    def _advance_run(self, run_id: str) -> None:
        """One turn. If the broker takes no message for the next, that is done here too."""
        while not self._is_stopping:
            lease = self._lease = Lease(self._redis, self._scripts, run_id)
            try:
                self._runs.advance(lease)
            except REDIS_ERRORS as error:
                log.warning("Redis failed, so the work will resume from its checkpoint: %s", error)
            finally:
                self._lease = None
            if not lease.next_queue or self._broker.send([(run_id, lease.next_queue)]):
                return

    def _keep_up(self) -> None:
        """The sweep may wait for the broker, so a thread of its own renews the lease."""
        threading.Thread(target=self._keep_lease, daemon=True).start()
        try:
            while not self._stopped.is_set():
                if self._is_consuming:
                    self._sweep()
                self._stopped.wait(_BEAT_S if self._is_consuming else _BEAT_S / 20)
        except Exception:
            log.exception("fault")
            self._has_fault = True
            signal.raise_signal(signal.SIGTERM)
        with contextlib.suppress(*REDIS_ERRORS):
            self._redis.zrem(self._scripts.key("workers"), self._name)

    def _sweep(self) -> None:
        try:
            upkeep.sweep(self._scripts, self._broker, self._name)
            upkeep.purge_disk(self._redis, self._scripts.key, self._settings.purge_interval_s)
        except REDIS_ERRORS as error:
            log.warning("Redis failed: %s", error)

    def _keep_lease(self) -> None:
        while not self._stopped.wait(min(_BEAT_S, self._settings.lease_s / 4)):
            if lease := self._lease:
                with contextlib.suppress(LeaseLostError, *REDIS_ERRORS):
                    lease.renew()
