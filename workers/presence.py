"""Which workers are alive and warm. Each signs in every second; Redis's clock is the judge."""

from typing import Any

from redis import Redis
from redis.asyncio import Redis as AsyncRedis

from workers import layout

BEAT_S = 1.0
_SILENT_S = 5


def sign_in(redis: Redis, name: str) -> None:
    now_s, _ = redis.time()
    with redis.pipeline() as commands:
        commands.zremrangebyscore(layout.WORKERS, 0, now_s - _SILENT_S)
        commands.zadd(layout.WORKERS, {name: now_s})
        commands.expire(layout.WORKERS, _SILENT_S)
        commands.execute()


def sign_out(redis: Redis, name: str) -> None:
    redis.zrem(layout.WORKERS, name)


async def warm_workers(redis: AsyncRedis) -> list[str]:
    now_s, _ = await redis.time()
    names: Any = await redis.zrangebyscore(layout.WORKERS, now_s - _SILENT_S, "+inf")
    return [name.decode() for name in names]
