"""Which workers are alive and warm. Each signs in as it sweeps; Redis's clock is the judge."""

import os
import socket
from dataclasses import dataclass
from typing import Any

from redis.asyncio import Redis

from saccule_workers.store import layout

SILENT_S = 4


@dataclass(frozen=True)
class Presence:
    host: str
    is_live_only: bool


def own_name(*, is_live_only: bool) -> str:
    return f"{socket.gethostname()}:{os.getpid()}:{'live' if is_live_only else 'any'}"


async def warm_workers(redis: Redis) -> list[Presence]:
    now_s, _ = await redis.time()
    names: Any = await redis.zrangebyscore(layout.key("workers"), now_s + 1, "+inf")
    parts = [name.decode().rsplit(":", 2) for name in names]
    return [Presence(host, kind == "live") for host, _, kind in parts]
