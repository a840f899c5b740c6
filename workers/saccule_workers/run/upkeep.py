"""What a worker does for Redis itself."""

import contextlib
import logging
from typing import Any

from redis import Redis, ResponseError

from saccule_workers.store import layout

log = logging.getLogger(__name__)


def purge_disk(redis: Redis, interval_s: int) -> None:
    """Redis's log keeps what was deleted until it is rewritten. One worker asks, now and then."""
    with contextlib.suppress(ResponseError):  # it is full, is at it already, or is a managed one
        if not redis.set(layout.key("purged"), 1, nx=True, ex=interval_s):
            return
        if _info(redis, "persistence").get("aof_enabled"):
            redis.bgrewriteaof()
        memory = _info(redis, "memory")
        if memory.get("maxmemory") and memory.get("maxmemory_policy") != "noeviction":
            log.warning("Redis may evict accepted work. Set its maxmemory-policy to noeviction.")


def _info(redis: Redis, section: str) -> Any:
    return redis.info(section)
