"""The Celery app. A message carries only a run's id; the work and its state are in our records."""

import logging
import os
import ssl
from collections.abc import Iterable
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

    def send(self, messages: Iterable[Message]) -> bool:
        try:
            for run_id, queue in messages:
                self.app.send_task(ADVANCE_RUN, [run_id], queue=queue_name(queue))
        except Exception as error:  # each transport has errors of its own
            log.warning("The broker took no message, so a worker will send it again: %s", error)
            return False
        return True

    def count_messages(self, queue: str) -> int | None:
        try:
            with self.app.connection_for_write() as connection:
                declared = self.app.amqp.queues[queue_name(queue)](connection.default_channel)
                return int(declared.queue_declare().message_count)
        except Exception:  # the worker's consumer logs an outage
            return None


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
    if url.startswith("amqps://"):  # left to itself, Celery would trust any certificate
        address = urlsplit(url)
        files = {name.removeprefix("ssl_"): path for name, path in parse_qsl(address.query)}
        checks = {"cert_reqs": ssl.CERT_REQUIRED, "server_hostname": address.hostname}
        settings |= {"broker_url": url.partition("?")[0], "broker_use_ssl": checks | files}
    return settings
