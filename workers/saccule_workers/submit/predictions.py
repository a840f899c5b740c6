"""Predictions, as the API sees them: read, wait, cancel and delete."""

from dataclasses import dataclass, replace
from typing import Literal, Self

from redis.asyncio import Redis

from saccule_engine.options import Options, Span
from saccule_workers.store import layout
from saccule_workers.store.refusals import (
    ConflictError,
    FailedError,
    Failure,
    NotFoundError,
    UnavailableError,
)
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.events import Events
from saccule_workers.submit.submissions import Submission, Submitter

Status = Literal["queued", "running", "succeeded", "failed", "canceled"]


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

    @classmethod
    def load(cls, prediction_id: str, stored: list[bytes]) -> Self:
        """From what a script's `read_prediction` gives."""
        record_format, cached, status, progress, version, failure, result = stored
        layout.check_format(record_format)
        return cls(
            id=prediction_id,
            status=status.decode(),  # type: ignore[arg-type]
            cached=cached == b"1",
            progress=float(progress),
            model_version=version.decode(),
            failure=Failure.load(failure) if failure else None,
            result_json=result or None,
        )


class Predictions:
    def __init__(
        self, redis: Redis, scripts: Scripts, events: Events, submitter: Submitter
    ) -> None:
        self._redis = redis
        self._scripts = scripts
        self._events = events
        self._submitter = submitter

    async def read(self, caller: Caller, prediction_id: str) -> Prediction:
        run_key, stored = await self._find(caller, prediction_id)
        prediction = Prediction.load(prediction_id, [*stored[:-1], b""])
        if prediction.status != "succeeded":
            return prediction
        result = await self._redis.hget(run_key, "result")
        if not isinstance(result, bytes):
            raise NotFoundError("prediction")
        return replace(prediction, result_json=result)

    async def wait(self, caller: Caller, prediction_id: str, wait_s: float) -> Prediction:
        return await self._events.wait_for(
            prediction_id,
            lambda: self.read(caller, prediction_id),
            lambda found: found.is_finished,
            wait_s,
        )

    async def cancel(self, caller: Caller, prediction_id: str) -> Prediction:
        await self._scripts("cancel", id=prediction_id, owner=caller.owner)
        return await self.read(caller, prediction_id)

    async def delete(self, caller: Caller, prediction_id: str) -> None:
        if not await self._scripts("delete", id=prediction_id, owner=caller.owner):
            raise NotFoundError("prediction")

    async def detail(self, caller: Caller, prediction_id: str, span: Span, wait_s: float) -> bytes:
        """The `detail` object, as JSON. A worker simulates the stretch again."""
        run_key, stored = await self._find(caller, prediction_id)
        options = await self._redis.hget(run_key, "options")
        if not stored[-1] or not options:
            raise ConflictError(
                "motion_not_kept",
                "Only a prediction that was made with ?keep_motion=true, and has succeeded, can "
                "show a stretch. Send the ride again that way, or with options.detail.",
            )
        asked = Options.model_validate(dict(Options.model_validate_json(options), detail=span))
        request = Submission.of_fields({"ride": run_key.encode()}, asked)
        (own_id,) = await self._submitter.submit(caller, [request], "detail")
        try:
            found = await self.wait(caller, own_id, wait_s)
        finally:
            await self._scripts("delete", id=own_id, owner=caller.owner)
        if found.failure:
            raise FailedError(found.failure)
        if found.result_json is None:
            raise UnavailableError("not_ready", "The workers are busy. Try again soon.")
        return found.result_json

    async def _find(self, caller: Caller, prediction_id: str) -> tuple[str, list[bytes]]:
        found = await self._scripts("read", id=prediction_id, owner=caller.owner)
        if not found:
            raise NotFoundError("prediction")
        return self._scripts.key("run", found[0].decode()), found[1]
