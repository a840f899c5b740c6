"""Hand rides to the workers: all of them or none."""

import asyncio
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Self

import orjson
from redis import OutOfMemoryError
from redis.asyncio import Redis

from saccule_engine.options import Options
from saccule_engine.telemetry.source import Source
from saccule_workers.settings import StoreSettings
from saccule_workers.store import codec, layout
from saccule_workers.store.connection import once_writable
from saccule_workers.store.refusals import Failure, refusal
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.disk import Disk
from saccule_workers.submit.outbox import Outbox

Task = Literal["ride", "kept_ride", "detail"]
_STAGED_S = 120
_STAGED_AT_ONCE = 4  # they share a wait for Redis's disk; more would hold up streams


@dataclass(frozen=True)
class Submission:
    """A request, ready to store. Making one hashes the samples, so keep it off the event loop."""

    fields: codec.Fields
    options: Options
    digest: str

    @classmethod
    def of(cls, source: Source, options: Options) -> Self:
        return cls.of_fields(codec.dump_source(source), options)

    @classmethod
    def of_fields(cls, fields: codec.Fields, options: Options) -> Self:
        return cls(fields, options, codec.digest(fields, options.model_dump_json()))


class Submitter:
    def __init__(
        self, redis: Redis, scripts: Scripts, outbox: Outbox, disk: Disk, settings: StoreSettings
    ) -> None:
        self._disk = disk
        self._redis = redis
        self._outbox = outbox
        self._scripts = scripts
        self._settings = settings

    async def submit(
        self,
        caller: Caller,
        rides: Sequence[Submission | Failure],
        task: Task = "ride",
        batch: tuple[str, Sequence[object]] | None = None,
    ) -> list[str]:
        """The new predictions' ids. `batch` is its id and the rides' labels."""
        pieces = [codec.split(r.fields) if isinstance(r, Submission) else {} for r in rides]
        items = [_item(ride, its, task) for ride, its in zip(rides, pieces, strict=True)]
        batch_id, names = batch or (None, ())
        queue = "batches" if batch else "rides"
        given = {"items": items, "task": task, "batch": batch_id, "queue": queue}
        given |= caller.terms(self._settings)
        while True:
            word, *wanted = await self._scripts("submit", orjson.dumps(names), **given)
            if word == b"accepted":
                self._outbox.post([(run.decode(), queue) for run in wanted])
                return [item["id"] for item in items]
            if word != b"stage":  # a repeat never gets that far, and so sends no samples
                raise refusal(word.decode(), self._settings)
            self._disk.check_room(sum(items[index]["bytes"] for index in wanted))
            stages = [
                partial(self._stage, items[index]["run"], group)
                for index in wanted
                for group in codec.grouped(pieces[index])
            ]
            for begin in range(0, len(stages), _STAGED_AT_ONCE):
                await asyncio.gather(*map(once_writable, stages[begin : begin + _STAGED_AT_ONCE]))

    async def _stage(self, run_id: str, pieces: codec.Fields) -> None:
        """They expire unless `submit` starts their run. No script, since Lua would copy them."""
        source = self._scripts.key("run", run_id, "source")
        async with self._redis.pipeline(transaction=True) as commands:
            commands.hset(source, mapping=pieces)  # type: ignore[arg-type]
            commands.expire(source, _STAGED_S)
            try:
                await commands.execute()
            except OutOfMemoryError:
                raise refusal("store_full", self._settings) from None

    async def repeat(self, caller: Caller, digest: str, task: Task) -> str | None:
        """A new prediction's id, if the cache has a run for this digest."""
        # Its one piece is never staged, so this can join a run but not start one.
        item = _new_item(digest=_cache_name(task, digest), pieces=1, bytes=0)
        given = {"items": [item], "task": task, **caller.terms(self._settings)}
        word, *_ = await self._scripts("submit", b"[]", **given)
        return item["id"] if word == b"accepted" else None


def _item(ride: Submission | Failure, pieces: codec.Fields, task: Task) -> dict[str, Any]:
    if isinstance(ride, Failure):
        return _new_item(error=ride.dump().decode())
    return _new_item(
        digest=_cache_name(task, ride.digest),
        options=ride.options.model_dump_json(),
        pieces=len(pieces),
        bytes=sum(map(len, pieces.values())),
    )


def _new_item(**fields: object) -> dict[str, Any]:
    return {"id": layout.new_id(), "run": layout.new_id(), **fields}


def _cache_name(task: Task, digest: str) -> str:
    return f"{task}:{digest}"
