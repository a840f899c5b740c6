"""Connections to Redis, with timeouts of our own choosing."""

from typing import Any

import redis
import redis.asyncio
from redis.asyncio.retry import Retry as AsyncRetry
from redis.backoff import NoBackoff
from redis.retry import Retry

from saccule_workers.settings import StoreSettings

# A Redis that is down refuses at once. The long timeout is for one that hangs.
_TIMEOUTS: dict[str, Any] = {"socket_connect_timeout": 1.0, "socket_timeout": 8.0}
_POOL_SIZE = 64


def connect(settings: StoreSettings) -> redis.Redis:
    """The one retry replaces a connection that a restart of Redis has left dead."""
    retry = Retry(NoBackoff(), 1, supported_errors=(redis.ConnectionError,))
    return redis.Redis.from_url(settings.redis_address, retry=retry, **_TIMEOUTS)


def connect_async(settings: StoreSettings) -> redis.asyncio.Redis:
    retry = AsyncRetry(NoBackoff(), 1, supported_errors=(redis.ConnectionError,))
    pool = redis.asyncio.BlockingConnectionPool.from_url(
        settings.redis_address, max_connections=_POOL_SIZE, retry=retry, **_TIMEOUTS
    )
    return redis.asyncio.Redis.from_pool(pool)
