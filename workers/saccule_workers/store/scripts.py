"""The Lua scripts, each of which Redis runs as one atomic step."""

import contextlib
import hashlib
from functools import cache, partial
from pathlib import Path
from typing import Any

import orjson
from redis import Redis
from redis.asyncio import Redis as AsyncRedis
from redis.exceptions import NoScriptError, ReadOnlyError

from saccule_engine.core.version import model_version
from saccule_workers.address import Address
from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout
from saccule_workers.store.bundling import Bundler
from saccule_workers.store.connection import once_writable

LIVE_LEASE_S = 3.0
_FOLDER = Path(__file__).parent / "lua"
_SHARED_SETTINGS = {
    "retention_s", "cache_ttl_s", "max_queued_jobs", "lease_s",
    "max_streams", "stream_idle_s", "stream_replay_chunks",
}  # fmt: skip

# Redis runs these even while it refuses writes. A script with no first line may try to write.
_FIRST_LINES = {
    **dict.fromkeys(
        ("read", "read_batch", "read_usage", "streams/last_answer"), "#!lua flags=no-writes\n"
    ),
    "streams/read": "",
}

Blob = bytes | memoryview | str


@cache
def source(name: str, needs_room: bool = False) -> str:
    """A script starts with base.lua, and with the files in the shared/ folder beside it."""
    path = _FOLDER / f"{name}.lua"
    paths = [_FOLDER / "base.lua", *sorted(path.parent.glob("shared/*.lua")), path]
    first = _FIRST_LINES.get(name, "#!lua\n" if needs_room else "#!lua flags=allow-oom\n")
    return first + "".join(path.read_text("utf-8") for path in paths)


@cache
def _sha(text: str) -> str:
    return hashlib.sha1(text.encode(), usedforsecurity=False).hexdigest()


class Scripts:
    """On an async client, await what a call returns."""

    def __init__(self, redis: Redis | AsyncRedis, settings: StoreSettings) -> None:
        self.key = layout.Keys(Address.parse(settings.redis_address).topology == "cluster")
        self._redis: Any = redis
        self._is_async = hasattr(redis, "aclose")
        # A cluster's pipeline would make each stream wait for the slowest node.
        self._bundler = Bundler(redis) if self._is_async and not self.key.is_cluster else None
        self._always = settings.model_dump(include=_SHARED_SETTINGS) | {
            "format": layout.RECORD_FORMAT,
            "model_version": model_version(),
            "live_lease_s": min(LIVE_LEASE_S, settings.lease_s),
            "events": layout.EVENTS,
        }

    def __call__(self, script: str, /, *blobs: Blob, **given: Any) -> Any:
        return self._run(source(script), self.key.prefix(), blobs, given)

    def on_stream(
        self, script: str, stream_id: str, /, *blobs: Blob, needs_room: bool = False, **given: Any
    ) -> Any:
        """With `needs_room`, a Redis that is full refuses the script."""
        text = source(f"streams/{script}", needs_room)
        bundler = self._bundler if script == "chunk" else None
        return self._run(
            text, self.key.prefix(stream_id), blobs, given | {"id": stream_id}, bundler
        )

    def _run(
        self,
        text: str,
        prefix: str,
        blobs: tuple[Blob, ...],
        given: dict[str, Any],
        bundler: Bundler | None = None,
    ) -> Any:
        present = {name: value for name, value in given.items() if value is not None}
        arguments = [orjson.dumps(self._always | present), *blobs]
        # Neither key exists. Given two such, a cluster refuses the script while their slot is
        # moving between nodes, when the script would find only some of its records.
        command = "EVALSHA", _sha(text), 2, prefix, f"{prefix}-", *arguments
        if self._is_async:
            return once_writable(partial(self._send_async, text, prefix, command, bundler))
        return self._send_now(text, prefix, command)

    def _send_now(self, text: str, key: str, command: tuple[Any, ...]) -> Any:
        try:
            return self._redis.execute_command(*command)
        except NoScriptError:
            self._load(text, key)
            return self._redis.execute_command(*command)

    async def _send_async(
        self, text: str, key: str, command: tuple[Any, ...], bundler: Bundler | None
    ) -> Any:
        if bundler:
            # Only a command that is sent alone ends a stale connection when it is refused.
            with contextlib.suppress(NoScriptError, ReadOnlyError):
                return await bundler.execute_command(*command)
        try:
            return await self._redis.execute_command(*command)
        except NoScriptError:
            await self._load(text, key)
            return await self._redis.execute_command(*command)

    def _load(self, text: str, key: str) -> Any:
        """Load a script on the key's node alone. redis-py would need every primary to be up."""
        node = {"target_nodes": self._redis.get_node_from_key(key)} if self.key.is_cluster else {}
        return self._redis.execute_command("SCRIPT LOAD", text, **node)
