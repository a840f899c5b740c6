"""Batches, as the API sees them. Each item is a prediction of its own."""

import asyncio
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import orjson

from saccule_engine.options import Options
from saccule_engine.telemetry.source import Source
from saccule_workers.store import layout
from saccule_workers.store.refusals import Failure, NotFoundError
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.events import Events
from saccule_workers.submit.predictions import Prediction, Status
from saccule_workers.submit.submissions import Submission, Submitter


@dataclass(frozen=True)
class Batch:
    """The items that were asked for have a result, but with no windows."""

    id: str
    labels: list[layout.Label]
    items: list[Prediction]

    @property
    def counts(self) -> Counter[Status]:
        return Counter(item.status for item in self.items)

    @property
    def is_finished(self) -> bool:
        return all(item.is_finished for item in self.items)

    @property
    def status(self) -> Status:
        counts = self.counts
        if not self.is_finished:
            return "running" if counts["running"] or counts["succeeded"] else "queued"
        return (
            "canceled" if counts["canceled"] else "succeeded" if counts["succeeded"] else "failed"
        )

    @property
    def progress(self) -> float:
        done = sum(1.0 if item.is_finished else item.progress for item in self.items)
        return round(done / len(self.items), 4)

    def parsed_items(self) -> list[dict[str, Any]]:
        """The items as a comparison takes them."""
        return [
            {
                **label,
                "status": item.status,
                "result": item.result_json and orjson.loads(item.result_json),
                "error": item.failure and {"detail": item.failure.message},
            }
            for label, item in zip(self.labels, self.items, strict=True)
        ]


class Batches:
    def __init__(self, scripts: Scripts, events: Events, submitter: Submitter) -> None:
        self._scripts = scripts
        self._events = events
        self._submitter = submitter

    async def submit(
        self,
        caller: Caller,
        items: Sequence[tuple[layout.Label, Source | Failure]],
        options: Options,
    ) -> str:
        batch_id, labels = layout.new_id(), [label for label, _ in items]
        rides = await asyncio.to_thread(
            lambda: [Submission.of(r, options) if isinstance(r, Source) else r for _, r in items]
        )
        await self._submitter.submit(caller, rides, batch=(batch_id, labels))
        return batch_id

    async def read(self, caller: Caller, batch_id: str, offset: int, limit: int) -> Batch:
        found = await self._scripts(
            "read_batch", id=batch_id, owner=caller.owner, offset=offset, limit=limit
        )
        if not found:
            raise NotFoundError("batch")
        record_format, names, items = found
        layout.check_format(record_format)
        deleted = [record_format, b"0", b"canceled", b"0", b"", b"", b""]
        predictions = [Prediction.load(name.decode(), stored or deleted) for name, stored in items]
        labels = [  # formats 1 and 2 have only names
            {"name": each, "group": None, "pair": None} if isinstance(each, str) else each
            for each in orjson.loads(names)
        ]
        return Batch(batch_id, labels, predictions)

    async def wait(
        self, caller: Caller, batch_id: str, wait_s: float, offset: int, limit: int
    ) -> Batch:
        if wait_s:  # with no page, whose results would be fetched at every look
            without_page = partial(self.read, caller, batch_id, 0, 0)
            await self._events.wait_for(batch_id, without_page, lambda it: it.is_finished, wait_s)
        return await self.read(caller, batch_id, offset, limit)

    async def cancel(self, caller: Caller, batch_id: str) -> None:
        await self._scripts("cancel_batch", id=batch_id, owner=caller.owner)

    async def delete(self, caller: Caller, batch_id: str) -> None:
        if not await self._scripts("delete_batch", id=batch_id, owner=caller.owner):
            raise NotFoundError("batch")
