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
import time
from typing import Any, NoReturn

from celery.exceptions import WorkerShutdown
from celery.signals import task_received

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
_PARTING_S = 5.0  # that Celery gets to take leave of the broker, once no turn is in hand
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
        task_received.connect(self._pass_on_live_call)
        celery_worker = app.WorkController(
            hostname=f"saccule-{os.getpid()}@{socket.gethostname()}",
            queues=[broker.queue_name(name) for name in self._queues],
            pool_cls="threads",
            concurrency=1,
            without_gossip=True,
            without_mingle=True,
            ready_callback=self._on_ready,
        )
        # The sweep may wait for the broker, so the lease and the signing in have their own threads.
        jobs = (self._keep_signed_in, self._keep_lease, self._keep_up)
        signer, *others = (threading.Thread(target=job, daemon=True) for job in jobs)
        for thread in (signer, *others):
            thread.start()
        for number in _STOP_SIGNALS:
            signal.signal(number, self._stop)
        try:
            celery_worker.start()
        finally:
            self._stopped.set()
            signer.join(2 * _BEAT_S)
        return int(self._has_fault or bool(celery_worker.exitcode) or not self._is_stopping)

    def _on_ready(self, _consumer: object) -> None:
        self._is_consuming = True

    def _pass_on_live_call(self, request: Any, **_: object) -> None:
        """Send a call again that this worker has reserved during a turn, so an idle one gets it.

        RabbitMQ 4 limits prefetch for each queue, and no longer for the worker as a whole.
        """
        is_live = request.delivery_info.get("routing_key") == broker.queue_name("live")
        if is_live and (lease := self._lease) and lease.run_id != request.args[0]:
            self._broker.send([(request.args[0], "live")])

    def _stop(self, *_: object) -> NoReturn:
        self._is_stopping = True
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        threading.Thread(target=self._exit_if_stuck, daemon=True).start()
        raise WorkerShutdown(0)

    def _exit_if_stuck(self) -> None:
        """Celery waits for ever to close its connection to a broker that hangs."""
        while self._lease:
            time.sleep(_BEAT_S / 10)
        time.sleep(_PARTING_S)
        log.warning("The broker does not answer, so this worker exits without disconnecting.")
        os._exit(int(self._has_fault))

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
        try:
            while not self._stopped.is_set():
                if self._is_consuming:
                    self._sweep()
                self._stopped.wait(_BEAT_S)
        except Exception:
            log.exception("fault")
            self._has_fault = True
            signal.raise_signal(signal.SIGTERM)

    def _keep_signed_in(self) -> None:
        while not (self._stopped.is_set() or self._is_stopping):
            if self._is_consuming:
                with contextlib.suppress(*REDIS_ERRORS):
                    self._scripts("sign_in", worker=self._name, silent_s=presence.SILENT_S)
            self._stopped.wait(_BEAT_S if self._is_consuming else _BEAT_S / 20)
        with contextlib.suppress(*REDIS_ERRORS):
            self._redis.zrem(self._scripts.key("workers"), self._name)

    def _sweep(self) -> None:
        try:
            upkeep.sweep(self._scripts, self._broker)
            upkeep.purge_disk(self._redis, self._scripts.key, self._settings.purge_interval_s)
        except REDIS_ERRORS as error:
            log.warning("Redis failed: %s", error)

    def _keep_lease(self) -> None:
        while not self._stopped.wait(min(_BEAT_S, self._settings.lease_s / 4)):
            if lease := self._lease:
                with contextlib.suppress(LeaseLostError, *REDIS_ERRORS):
                    lease.renew()
