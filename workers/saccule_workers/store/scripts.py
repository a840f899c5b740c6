"""The Lua scripts, each of which Redis runs as one atomic step."""

from functools import cache
from pathlib import Path
from typing import Any

import orjson
from redis import Redis
from redis.asyncio import Redis as AsyncRedis

from saccule_engine.core.version import model_version
from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout

LIVE_LEASE_S = 3.0
_FOLDER = Path(__file__).parent / "lua"
_SHARED_SETTINGS = {
    "retention_s", "cache_ttl_s", "max_queued_jobs", "lease_s",
    "max_streams", "stream_idle_s", "stream_replay_chunks",
}  # fmt: skip


@cache
def _source(name: str) -> str:
    paths = [*sorted(_FOLDER.glob("shared/*.lua")), _FOLDER / f"{name}.lua"]
    return "#!lua flags=allow-oom\n" + "".join(path.read_text() for path in paths)


class Scripts:
    """On an async client, await what a call returns."""

    def __init__(self, redis: Redis | AsyncRedis, settings: StoreSettings) -> None:
        self._script = cache(lambda name: redis.register_script(_source(name)))
        self._always = settings.model_dump(include=_SHARED_SETTINGS) | {
            "format": layout.RECORD_FORMAT,
            "model_version": model_version(),
            "live_lease_s": min(LIVE_LEASE_S, settings.lease_s),
        }

    def __call__(self, script: str, /, *blobs: bytes | memoryview | str, **given: Any) -> Any:
        present = {name: value for name, value in given.items() if value is not None}
        return self._script(script)(args=[orjson.dumps(self._always | present), *blobs])
