"""Predictions, as the API sees them: submit, read, wait, cancel and delete."""

import asyncio
import logging
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal

import orjson
from celery import Celery
from kombu.exceptions import OperationalError
from redis.asyncio import Redis

from engine.options import Options
from engine.telemetry.source import Source
from engine.version import model_version
from workers import codec, layout
from workers.events import Events
from workers.queue import send_run
from workers.refusals import BusyError, NotFoundError
from workers.settings import StoreSettings

Status = Literal["queued", "running", "succeeded", "failed", "canceled"]
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Failure:
    code: str
    message: str
    is_bad_input: bool
    columns: list[str] | None = None


@dataclass(frozen=True)
class Prediction:
    id: str
    status: Status
    cached: bool
    progress: float
    model_version: str
    failure: Failure | None
    result_json: bytes | None

    @property
    def is_finished(self) -> bool:
        return self.status not in ("queued", "running")


@dataclass(frozen=True)
class Submission:
    """A request, ready to store. Making one hashes the samples, so keep it off the event loop."""

    fields: codec.Fields
    options: Options
    digest: str

    @classmethod
    def of(cls, source: Source, options: Options) -> "Submission":
        fields = codec.dump_source(source)
        return cls(fields, options, codec.digest(fields, options))


class Predictions:
    def __init__(self, redis: Redis, events: Events, app: Celery, settings: StoreSettings) -> None:
        self._events = events
        self._app = app
        self._settings = settings
        self._scripts = {
            name: redis.register_script(layout.script(name))
            for name in ("submit", "read", "cancel", "delete")
        }

    async def submit(self, submission: Submission) -> str:
        """The new prediction's id."""
        prediction_id, run_id = layout.new_id(), layout.new_id()
        request = [
            prediction_id,
            submission.digest,
            layout.RECORD_FORMAT,
            model_version(),
            self._settings.retention_s,
            self._settings.max_queued_jobs,
            run_id,
            submission.options.model_dump_json(),
        ]
        outcome = await self._call("submit", *request)
        if outcome == b"unknown":
            outcome = await self._call("submit", *request, *chain(*submission.fields.items()))
        if outcome == b"queue_full":
            raise BusyError(
                "queue_full",
                f"The queue is full, with {self._settings.max_queued_jobs:,} rides. Try later.",
            )
        if outcome == b"started":
            try:
                await asyncio.to_thread(send_run, self._app, run_id)
            except OperationalError:
                log.warning("run %s is stored but not queued; a worker will find it", run_id)
        return prediction_id

    async def read(self, prediction_id: str) -> Prediction:
        found = await self._call("read", prediction_id)
        if not found:
            raise NotFoundError("prediction")
        record_format, cached, status, progress, version, failure, result = found
        layout.check_format(record_format)
        return Prediction(
            id=prediction_id,
            status=status.decode(),
            cached=cached == b"1",
            progress=float(progress),
            model_version=version.decode(),
            failure=Failure(**orjson.loads(failure)) if failure else None,
            result_json=result or None,
        )

    async def wait(self, prediction_id: str, wait_s: float) -> Prediction:
        return await self._events.wait_for(
            prediction_id, lambda: self.read(prediction_id), lambda found: found.is_finished, wait_s
        )

    async def cancel(self, prediction_id: str) -> Prediction:
        await self._call("cancel", prediction_id, self._settings.retention_s)
        return await self.read(prediction_id)

    async def delete(self, prediction_id: str) -> None:
        if not await self._call("delete", prediction_id):
            raise NotFoundError("prediction")

    async def _call(self, name: str, *args: Any) -> Any:
        return await self._scripts[name](args=args)
