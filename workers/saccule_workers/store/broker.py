"""The Celery app. A message carries only a run's id; the work and its state are in our records."""

import contextlib
import logging
import os
import ssl
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from typing import Any
from urllib.parse import parse_qsl, quote, urlsplit

from celery import Celery

from saccule_workers.address import Address, is_redis_url
from saccule_workers.store import layout
from saccule_workers.store.connection import sentinel_options

ADVANCE_RUN = "saccule.advance_run"
Message = tuple[str, str]
"""A run's id, and its queue."""
# What workers and monitors subscribe to on Redis. An ACL must name each pattern to the letter.
REDIS_PATTERNS = ("saccule:/{db}.saccule.pidbox", "saccule:/{db}.saccule.events/*")

# Connect twice at most: a message that cannot be sent now is sent by a worker's sweep.
_BRIEF_RETRY = {"max_retries": 1, "interval_start": 0, "interval_step": 0}
_SHARED_URL_OPTIONS = {
    "socket_timeout", "socket_connect_timeout", "socket_keepalive", "health_check_interval",
    "retry_on_timeout", "client_name",
}  # fmt: skip
_TLS_OPTIONS = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile", "ssl_ciphers", "ssl_server_hostname")
_AMQP_SECONDS = {"heartbeat": "broker_heartbeat", "connect_timeout": "broker_connection_timeout"}
_PATIENCE_S = 3.0  # with a broker that neither answers nor refuses
log = logging.getLogger(__name__)


def queue_name(queue: str) -> str:
    return f"queue:{queue}"


def create_app(url: str) -> Celery:
    # Celery prefers these to its settings, and they can only be meant for another program.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        del os.environ[name]
    app = Celery("saccule", set_as_current=False, fixups=[])
    app.conf.update(
        accept_content=["json"],
        broker_channel_error_retry=True,  # such as READONLY
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        control_exchange="saccule",
        event_exchange="saccule.events",
        task_acks_late=True,  # or a busy worker would reserve a message that an idle one could take
        task_default_queue=queue_name("rides"),
        task_ignore_result=True,
        task_publish_retry_policy=_BRIEF_RETRY,
        task_queues={
            name: {"exchange": name, "routing_key": name} for name in map(queue_name, layout.QUEUES)
        },
        worker_cancel_long_running_tasks_on_connection_loss=False,
        worker_enable_prefetch_count_reduction=False,
        worker_prefetch_multiplier=1,
        **(_on_redis(Address.parse(url)) if is_redis_url(url) else _elsewhere(url)),
    )
    return app


class Broker:
    """A failure is logged and no more, since the run's record is stored before its message."""

    def __init__(self, url: str) -> None:
        self.app = create_app(url)
        self._calls: SimpleQueue[tuple[Future[Any], Callable[[], Any]]] = SimpleQueue()
        self._stuck: Future[Any] | None = None
        threading.Thread(target=self._make_calls, name="broker", daemon=True).start()

    def send(self, messages: Iterable[Message]) -> bool:
        try:
            for run_id, queue in messages:
                self._call(
                    partial(self.app.send_task, ADVANCE_RUN, [run_id], queue=queue_name(queue))
                )
        except Exception as error:  # each transport has errors of its own
            log.warning("The broker took no message, so a worker will send it again: %s", error)
            return False
        return True

    def count_messages(self, queue: str) -> int | None:
        try:
            return int(self._call(partial(self._count, queue)))
        except Exception:  # the worker's consumer logs an outage, and `_call` a hang
            return None

    def _count(self, queue: str) -> Any:
        with self.app.connection_for_write() as connection:
            declared = self.app.amqp.queues[queue_name(queue)](connection.default_channel)
            return declared.queue_declare().message_count

    def _call(self, function: Callable[[], Any]) -> Any:
        """RabbitMQ blocks a sender for as long as it has an alarm, so a thread does the waiting."""
        if not self._stuck or self._stuck.done():
            outcome: Future[Any] = Future()
            self._calls.put((outcome, function))
            with contextlib.suppress(TimeoutError):
                outcome.exception(_PATIENCE_S)
            if outcome.done():
                return outcome.result()
            self._stuck = outcome
            log.error("The broker hangs. If it is RabbitMQ, look for a disk or memory alarm.")
        raise TimeoutError("it has not answered an earlier call")

    def _make_calls(self) -> None:
        while True:
            outcome, function = self._calls.get()
            try:
                outcome.set_result(function())
            except Exception as error:
                outcome.set_exception(error)


def _on_redis(address: Address) -> dict[str, Any]:
    """Celery spells a Redis's address in its own way, and knows only some of the options."""
    given = address.options
    options = {
        "socket_connect_timeout": 1,
        "socket_timeout": 20,
        "ack_emulation": False,  # leases do its job sooner, and also while Redis is full
        "priority_steps": [0],
        "global_keyprefix": layout.PREFIX,
        **_BRIEF_RETRY,
    } | {name: value for name, value in given.items() if name in _SHARED_URL_OPTIONS}
    user = ":".join(quote(given.get(name, ""), safe="") for name in ("username", "password"))
    login, database = f"{user}@" if user != ":" else "", given.get("db", 0)
    hosts = [
        f"[{host}]:{port}" if ":" in host else f"{host}:{port}" for host, port in address.nodes
    ]
    urls = [f"{address.topology or 'redis'}://{login}{host}/{database}" for host in hosts]
    if address.topology == "sentinel":
        options |= {"master_name": address.group, "sentinel_kwargs": sentinel_options(address)}
    tls = {"ssl_cert_reqs": "required"} | address.tls_options
    return {
        "broker_url": ";".join(urls)
        or f"redis+socket://{login}{quote(given['path'])}?virtual_host={database}",
        "broker_use_ssl": tls if address.is_tls else False,
        "broker_transport_options": options,
    }


def _elsewhere(url: str) -> dict[str, Any]:
    settings: dict[str, Any] = {"broker_url": url, "broker_transport_options": dict(_BRIEF_RETRY)}
    if url.startswith("amqp"):  # else messages would pile up unseen behind an alarm
        settings["broker_transport_options"]["confirm_publish"] = True
    if not url.startswith("amqps://"):
        return settings
    # Left to itself, Celery would trust any certificate.
    address = urlsplit(url)
    tls = {"cert_reqs": ssl.CERT_REQUIRED, "server_hostname": address.hostname}
    for name, value in parse_qsl(address.query):
        if name in _AMQP_SECONDS and value.replace(".", "", 1).isdecimal():
            settings[_AMQP_SECONDS[name]] = float(value)
        elif f"ssl_{name.removeprefix('ssl_')}" in _TLS_OPTIONS:
            tls[name.removeprefix("ssl_")] = value
        elif (name, value.lower().removeprefix("cert_")) != ("ssl_cert_reqs", "required"):
            known = ", ".join([*_TLS_OPTIONS, *_AMQP_SECONDS])
            raise KeyError(f"its option {name} is unknown or has a bad value; it takes {known}")
    return settings | {"broker_url": url.partition("?")[0], "broker_use_ssl": tls}
