"""The Celery app. A message carries only an id; the work's state is in our own records."""

import ssl

from celery import Celery
from kombu.utils.scheduling import round_robin_cycle

from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout

ADVANCE_RUN = "saccule.advance_run"  # lua/shared/2_queues.lua sends it


class LiveFirst(round_robin_cycle):  # type: ignore[misc]
    """Rides and batches take turns, so that neither starves the other."""

    def consume(self, n: int) -> list[str]:
        return sorted(self.items, key=lambda name: name != layout.key("queue", "live"))[:n]


def create_app(settings: StoreSettings) -> Celery:
    url = settings.redis_address
    app = Celery("saccule", set_as_current=False)
    app.conf.update(
        broker_url=_broker_url(url),
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if url.startswith("rediss") else None,
        broker_transport_options={
            "socket_connect_timeout": 1,
            "socket_timeout": 20,
            "ack_emulation": False,  # leases do its job, and sooner
            "priority_steps": [0],
            "queue_order_strategy": f"{__name__}:{LiveFirst.__name__}",
        },
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        accept_content=["json"],
        task_ignore_result=True,
        worker_enable_remote_control=False,
        worker_prefetch_multiplier=1,
    )
    return app


def _broker_url(url: str) -> str:
    """Celery spells a unix socket and its database differently from redis-py."""
    if url.startswith("unix://"):
        return url.replace("unix://", "redis+socket://", 1).replace("db=", "virtual_host=")
    return url
