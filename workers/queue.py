"""The Celery app. A message carries only an id; the work's state is in our own records."""

import ssl

from celery import Celery

from workers import layout
from workers.settings import StoreSettings

ADVANCE_RUN = "saccule.advance_run"


def create_app(settings: StoreSettings) -> Celery:
    url = settings.redis_address
    app = Celery("saccule", set_as_current=False)
    app.conf.update(
        broker_url=_broker_url(url),
        broker_use_ssl={"ssl_cert_reqs": ssl.CERT_REQUIRED} if url.startswith("rediss") else None,
        broker_transport_options={
            "socket_connect_timeout": 1,
            "socket_timeout": 20,
            "unacked_key": layout.PREFIX + "unacked",
            "unacked_index_key": layout.PREFIX + "unacked_index",
            "unacked_mutex_key": layout.PREFIX + "unacked_mutex",
        },
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        accept_content=["json"],
        task_default_queue=layout.RIDES_QUEUE,
        task_ignore_result=True,
        task_publish_retry_policy={"max_retries": 1, "interval_start": 0},
        worker_enable_remote_control=False,
        worker_hijack_root_logger=False,
        worker_prefetch_multiplier=1,
    )
    return app


def send_run(app: Celery, run_id: str) -> None:
    app.send_task(ADVANCE_RUN, args=[run_id], queue=layout.RIDES_QUEUE)


def _broker_url(url: str) -> str:
    """Celery spells a unix socket and its database differently from redis-py."""
    if url.startswith("unix://"):
        return url.replace("unix://", "redis+socket://", 1).replace("db=", "virtual_host=")
    return url
