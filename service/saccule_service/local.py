"""What the API and a worker would do for a request, in the caller's process.

`saccule.Local` calls this. Requests and answers are the API's own, and a refusal is a ProblemError.
"""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import orjson
from pydantic import ValidationError
from pydantic_settings import BaseSettings

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.version import model_version
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options, Span
from saccule_engine.predict import predict
from saccule_engine.replay import Replay
from saccule_engine.results.geojson import feature_collection
from saccule_engine.results.report import as_json
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.ride import Ride
from saccule_engine.telemetry.source import Source
from saccule_service.calibration_file import DefaultCalibration
from saccule_service.schemas import uploads
from saccule_service.schemas.batch_requests import items_from_json, items_from_upload
from saccule_service.schemas.comparisons import comparison_of
from saccule_service.schemas.parsing import explain, parse
from saccule_service.schemas.problem import Problem, ProblemError
from saccule_service.schemas.requests import PredictionRequest
from saccule_service.schemas.series import Outline
from saccule_service.schemas.stream_requests import StreamRequest
from saccule_service.stream_calls import read_call
from saccule_workers.calls import Task
from saccule_workers.settings import StoreSettings
from saccule_workers.store.layout import new_id
from saccule_workers.store.refusals import Failure, NotFoundError

__all__ = ["LocalService", "LocalStream", "ProblemError"]

Body = Mapping[str, Any]
"""JSON under `content`, with `arrays` by their tickets in it, or a form's `files` and `data`."""
Answer = dict[str, Any]
OnProgress = Callable[[float], object]


class _LimitSettings(Limits, DefaultCalibration, BaseSettings):
    model_config = StoreSettings.model_config


@contextlib.contextmanager
def _as_problems() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise ProblemError.of_input(error) from None
    except NotFoundError as error:
        raise ProblemError(404, error.code, str(error)) from None


class LocalService:
    def __init__(self) -> None:
        self._limits = _LimitSettings()
        self.kept: dict[str, Replay] = {}

    @_as_problems()
    def predict(self, body: Body, keep_motion: bool, on_progress: OnProgress) -> Answer:
        if "files" in body:
            upload = self._upload(body, uploads.MOST_RIDE_FILES)
            source, options = upload.source, upload.options
        else:
            request = parse(PredictionRequest, _json(body, self._limits))
            self._limits.check_options(options := request.options)
            source = request.source(options, self._limits)
        options = self._limits.calibrated(options)
        ride = self._read(source, options)
        answer = _envelope(orjson.loads(predict(ride, options, on_progress)))
        if keep_motion:
            self.kept[answer["id"]] = Replay(ride, options)
        return answer

    @_as_problems()
    def batch(self, body: Body, on_progress: OnProgress) -> Answer:
        limits = self._limits
        if "files" in body:
            upload = self._upload(body, uploads.MOST_FILES_PER_ITEM * limits.max_batch_items)
            rides, options = items_from_upload(upload, limits)
        else:
            rides, options = items_from_json(_json(body, limits), limits)
        options = limits.calibrated(options)
        items: list[Answer] = []
        for label, ride in rides:
            item = self._item(ride, options, lambda at: on_progress((len(items) + at) / len(rides)))
            items.append(label | item)
        counts = Counter(item["status"] for item in items)
        statuses = ("queued", "running", "succeeded", "failed", "canceled")
        return {
            "id": new_id(),
            "status": "succeeded" if counts["succeeded"] else "failed",
            "progress": 1.0,
            "total": len(items),
            "counts": {status: counts[status] for status in statuses},
            "items": items,
        }

    @_as_problems()
    def compare(self, body: Body) -> Answer:
        return comparison_of(body["content"], self._limits)

    @_as_problems()
    def geojson(self, result: Mapping[str, Any]) -> Answer:
        return feature_collection(result)

    @_as_problems()
    def detail(self, prediction_id: str, start_s: float, end_s: float) -> Answer:
        if prediction_id not in self.kept:
            message = "Only a ride that was given with keep_motion=True can show a stretch."
            raise ProblemError(409, "motion_not_kept", message)
        try:
            return self.kept[prediction_id].detail(Span(start_s=start_s, end_s=end_s))
        except ValidationError as error:
            raise InputError(
                "invalid_request", explain(error.errors(), whole="The query")
            ) from None

    @_as_problems()
    def open_stream(self, body: Body) -> "LocalStream":
        asked = parse(StreamRequest, _json(body, self._limits))
        feeds, options = asked.feeds(self._limits), self._limits.calibrated(asked.options)
        return LocalStream(Stream.opened(feeds, options), self._limits)

    def _upload(self, body: Body, most_files: int) -> uploads.Upload:
        if sum(len(content) for _, (_, content) in body["files"]) > self._limits.max_body_bytes:
            raise uploads.too_large(self._limits.max_body_bytes)
        files = {
            name: [File(*file) for part, file in body["files"] if part == name]
            for name in ("file", "virtual_file")
        }
        return uploads.upload_of(files, body["data"], self._limits, most_files)

    def _read(self, source: Source, options: Options) -> Ride:
        ride = source.read(self._limits)
        self._limits.check_work(ride.reading.duration_s, options)
        return ride

    def _item(self, ride: Source | Failure, options: Options, on_progress: OnProgress) -> Answer:
        if isinstance(ride, Source):
            try:
                result = orjson.loads(predict(self._read(ride, options), options, on_progress))
                del result["windows"], result["rider"], result["detail"]
                result.pop("start_place", None)
                return _envelope(result)
            except InputError as error:
                ride = Failure.of(error)
        problem = Problem.of_failure(ride).model_dump(exclude_none=True)
        return _envelope(None) | {"status": "failed", "progress": 0.0, "error": problem}


class LocalStream:
    def __init__(self, stream: Stream, limits: Limits) -> None:
        self.id = new_id()
        self._stream: Stream | None = stream
        self._limits = limits
        self._next_n = 0

    @_as_problems()
    def call(self, task: Task, body: Body | None = None) -> Answer:
        call = read_call(task, _json(body, self._limits) if body else b"")
        if self._stream is None:
            raise NotFoundError("stream")
        outcome = call.apply(self._stream, self._limits)
        self._stream = None if task == "close" else self._stream
        self._next_n += call.kind == "chunk"
        head = {"id": self.id, "next_n": self._next_n, "model_version": model_version()}
        answer: Answer = orjson.loads(as_json(head | outcome.answer))
        return answer

    def drop(self) -> None:
        self._stream = None


def _json(body: Body, limits: Limits) -> Outline:
    content, arrays = body["content"], body.get("arrays", {})
    size = len(content) + sum(array.nbytes for array in arrays.values())
    if size > (most := min(limits.max_json_bytes, limits.max_body_bytes)):
        raise uploads.too_large(most)
    return Outline.of_arrays(content, arrays)


def _envelope(result: Answer | None) -> Answer:
    head = {"id": new_id(), "status": "succeeded", "cached": False, "progress": 1.0}
    return head | {"model_version": model_version(), "error": None, "result": result}
