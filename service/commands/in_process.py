"""Predict in the command's own process."""

from collections.abc import Callable
from functools import partial
from typing import Any

import orjson

from engine import report
from engine.arrays import StageState
from engine.limits import Limits
from engine.options import Options, Span
from engine.pipeline import Pipeline
from engine.predict import chunks, predict
from engine.telemetry.ride import Ride
from engine.telemetry.source import Source
from service.commands.predictor import Outcome, Task

_LOOK_AHEAD_S = 3.0  # the pipeline closes a tick only once it has seen the samples after it


class InProcess:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits

    def predict(self, task: Task, on_progress: Callable[[float], object]) -> Outcome:
        virtual = Source(task.declared, task.virtual_files) if task.virtual_files else None
        ride = Source(task.declared, task.files, virtual=virtual).read(self._limits)
        self._limits.check_work(ride.reading.duration_s, task.options)
        result = orjson.loads(predict(ride, task.options, on_progress))
        return Outcome(result, partial(_details, ride, task.options))


def _details(ride: Ride, options: Options, spans: list[Span]) -> list[Any]:
    """One more pass over the ride, which branches off to record at each span."""
    plain = options.model_copy(update={"detail": None})
    state, done, details = Pipeline(plain, ride.reading.layout).start(), 0, []
    for span in spans:
        begin = min(ride.motion.index_at(span.start_s), len(ride.motion) - 1)
        state, done = _advance(ride, plain, state, done, begin), begin
        recording = options.model_copy(update={"detail": span})
        branch = Pipeline(recording, ride.reading.layout).start() | state
        end = ride.motion.index_at(span.end_s + _LOOK_AHEAD_S) + 1
        details.append(report.detail(_advance(ride, recording, branch, begin, end), recording))
    return details


def _advance(ride: Ride, options: Options, state: StageState, begin: int, end: int) -> StageState:
    pipeline = Pipeline(options, ride.reading.layout)
    for chunk in chunks(ride.motion[begin:end], options):
        state, _ = pipeline.advance(state, chunk)
    if end >= len(ride.motion):
        state, _ = pipeline.advance(state, ride.motion[:0], end_s=ride.reading.duration_s)
    return state
