"""Connections to Redis, with timeouts of our own choosing, and patience with a failover."""

import asyncio
import time
from collections.abc import Awaitable, Callable
from types import ModuleType
from typing import Any, TypeVar

import redis
import redis.asyncio
from redis.asyncio.retry import Retry as AsyncRetry
from redis.backoff import ConstantBackoff, NoBackoff
from redis.exceptions import RedisClusterException
from redis.retry import Retry

from saccule_workers.address import Address

Reply = TypeVar("Reply")
REDIS_ERRORS = (redis.RedisError, RedisClusterException)

# A Redis that is down refuses at once. The long timeout is for one that hangs.
_TIMEOUTS: dict[str, Any] = {"socket_connect_timeout": 1.0, "socket_timeout": 8.0}
_SENTINEL_TIMEOUT_S = 1.0
_POOL_SIZE = 64
_UNBOUNDED = 2**16  # Sentinel's and a cluster's pools refuse, where the plain one waits
# Each of these ends the connection, so that the next try finds the new primary.
_RECONNECTING = (redis.ConnectionError, redis.ReadOnlyError)
_PAUSE_S = 0.1
_READ_ONLY_PATIENCE_S = 5.0


def connect(url: str, patience_s: float = 0.0) -> redis.Redis:
    """A command is tried again for about `patience_s` while Redis is down or read-only."""
    retry = Retry(ConstantBackoff(_PAUSE_S), 1 + round(patience_s / _PAUSE_S), _RECONNECTING)
    client: redis.Redis = _client(redis, Address.parse(url), retry)
    return client


def connect_async(url: str) -> redis.asyncio.Redis:
    """The one retry replaces a connection that a restart of Redis has left dead."""
    retry = AsyncRetry(NoBackoff(), 1, _RECONNECTING)
    client: redis.asyncio.Redis = _client(redis.asyncio, Address.parse(url), retry)
    return client


async def once_writable(send: Callable[[], Awaitable[Reply]]) -> Reply:
    """A primary that is being replaced refuses writes for a moment. The caller need not know."""
    give_up_at = time.monotonic() + _READ_ONLY_PATIENCE_S
    while True:
        try:
            return await send()
        except redis.ReadOnlyError:
            if time.monotonic() > give_up_at:
                raise
        await asyncio.sleep(_PAUSE_S)


def each_primary(client: Any) -> list[redis.Redis]:
    if hasattr(client, "get_primaries"):
        return [client.get_redis_connection(node) for node in client.get_primaries()]
    return [client]


def _client(library: ModuleType, address: Address, retry: Retry | AsyncRetry) -> Any:
    """`library` is redis or redis.asyncio, which name things alike."""
    options = _TIMEOUTS | {"retry": retry} | address.options
    return _BUILDERS[address.topology](library, address, options)


def _single(library: Any, address: Address, options: dict[str, Any]) -> Any:
    if address.nodes:
        options["host"], options["port"] = address.nodes[0]
        kind = library.SSLConnection if address.is_tls else library.Connection
    else:
        kind = library.UnixDomainSocketConnection
    options = {"max_connections": _POOL_SIZE, "connection_class": kind} | options
    return library.Redis.from_pool(library.BlockingConnectionPool(**options))


def _through_sentinels(library: Any, address: Address, options: dict[str, Any]) -> Any:
    sentinels = library.Sentinel(address.nodes, sentinel_kwargs=sentinel_options(address))
    options = {"max_connections": _UNBOUNDED, "ssl": address.is_tls} | options
    return sentinels.master_for(address.group, **options)


def _cluster(library: Any, address: Address, options: dict[str, Any]) -> Any:
    nodes = [library.cluster.ClusterNode(*node) for node in address.nodes]
    options = {"max_connections": _UNBOUNDED, "ssl": address.is_tls} | options
    # Streams on the other nodes go on while one node is down.
    return library.RedisCluster(startup_nodes=nodes, require_full_coverage=False, **options)


_BUILDERS = {"": _single, "sentinel": _through_sentinels, "cluster": _cluster}


def sentinel_options(address: Address) -> dict[str, Any]:
    timeouts = dict.fromkeys(_TIMEOUTS, _SENTINEL_TIMEOUT_S)
    return timeouts | {"ssl": address.is_tls} | address.tls_options | address.sentinel_options
