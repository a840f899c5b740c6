"""What a worker does for the whole service, between and beside its turns."""

import contextlib
import logging
from typing import Any

from redis import Redis, ResponseError

from saccule_workers.store import layout
from saccule_workers.store.broker import Broker
from saccule_workers.store.connection import each_primary
from saccule_workers.store.scripts import Scripts

_OVERDUE_S = 1.5  # by then a run's message has reached the broker, if it ever will
log = logging.getLogger(__name__)


def sweep(scripts: Scripts, broker: Broker) -> None:
    """Send again the runs whose worker has died or whose message is lost."""
    dropped, overdue_queues = scripts("sweep", queues=layout.QUEUES, overdue_s=_OVERDUE_S)
    broker.send((run.decode(), queue.decode()) for run, queue in dropped)
    for queue in map(bytes.decode, overdue_queues):
        if (messages := broker.count_messages(queue)) is not None:
            lost = scripts("find_lost", queue=queue, messages=messages, overdue_s=_OVERDUE_S)
            broker.send((run.decode(), queue) for run in lost)


def purge_disk(redis: Redis, key: layout.Keys, interval_s: int) -> None:
    """Redis's log keeps what was deleted until it is rewritten. One worker asks, now and then."""
    with contextlib.suppress(ResponseError):  # it is full
        has_clock_stepped_back = redis.pttl(key("purged")) > 1000 * (interval_s + 1)
        if redis.set(key("purged"), 1, nx=not has_clock_stepped_back, ex=interval_s):
            for server in each_primary(redis):
                _purge(server)


def _purge(server: Any) -> None:
    memory = server.info("memory")
    if memory.get("maxmemory") and memory.get("maxmemory_policy") != "noeviction":
        log.warning("Redis may evict accepted work. Set its maxmemory-policy to noeviction.")
    with contextlib.suppress(ResponseError):  # it is at it already, or is a managed one
        if server.info("persistence").get("aof_enabled"):
            server.bgrewriteaof()
