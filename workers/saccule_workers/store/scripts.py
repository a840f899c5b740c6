"""The Lua scripts, each of which Redis runs as one atomic step."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import orjson
from redis import Redis
from redis.asyncio import Redis as AsyncRedis

from saccule_engine.core.version import model_version
from saccule_workers.address import Address
from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout
from saccule_workers.store.connection import once_writable

LIVE_LEASE_S = 3.0
_FOLDER = Path(__file__).parent / "lua"
_SHARED_SETTINGS = {
    "retention_s", "cache_ttl_s", "max_queued_jobs", "lease_s",
    "max_streams", "stream_idle_s", "stream_replay_chunks",
}  # fmt: skip

Blob = bytes | memoryview | str


@cache
def source(name: str, needs_room: bool = False) -> str:
    """A script starts with base.lua, and with the files in the shared/ folder beside it."""
    path = _FOLDER / f"{name}.lua"
    paths = [_FOLDER / "base.lua", *sorted(path.parent.glob("shared/*.lua")), path]
    flags = "" if needs_room else " flags=allow-oom"
    return f"#!lua{flags}\n" + "".join(path.read_text("utf-8") for path in paths)


class Scripts:
    """On an async client, await what a call returns."""

    def __init__(self, redis: Redis | AsyncRedis, settings: StoreSettings) -> None:
        self.key = layout.Keys(Address.parse(settings.redis_address).topology == "cluster")
        self._script = cache(lambda *which: redis.register_script(source(*which)))
        self._send: Callable[[Any], Any] = lambda send: send()
        if hasattr(redis, "aclose"):
            self._send = once_writable
        self._always = settings.model_dump(include=_SHARED_SETTINGS) | {
            "format": layout.RECORD_FORMAT,
            "model_version": model_version(),
            "live_lease_s": min(LIVE_LEASE_S, settings.lease_s),
            "events": layout.EVENTS,
        }

    def __call__(self, script: str, /, *blobs: Blob, **given: Any) -> Any:
        return self._run(self._script(script), self.key.prefix(), blobs, given)

    def on_stream(
        self, script: str, stream_id: str, /, *blobs: Blob, needs_room: bool = False, **given: Any
    ) -> Any:
        """With `needs_room`, a Redis that is full refuses the script."""
        compiled = self._script(f"streams/{script}", needs_room)
        return self._run(compiled, self.key.prefix(stream_id), blobs, given | {"id": stream_id})

    def _run(self, script: Any, prefix: str, blobs: tuple[Blob, ...], given: dict[str, Any]) -> Any:
        present = {name: value for name, value in given.items() if value is not None}
        arguments = [orjson.dumps(self._always | present), *blobs]
        # Neither key exists. Given two such, a cluster refuses the script while their slot is
        # moving between nodes, when the script would find only some of its records.
        return self._send(lambda: script([prefix, f"{prefix}-"], arguments))
