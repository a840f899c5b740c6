"""Simulate stretches of a ride that is in memory again, to show their spikes."""

from typing import Any

from saccule_engine.core.arrays import StageState
from saccule_engine.core.errors import InputError
from saccule_engine.options import Options, Span
from saccule_engine.pipeline import Pipeline
from saccule_engine.predict import chunks
from saccule_engine.results import report
from saccule_engine.telemetry.ride import Ride

LOOK_AHEAD_S = 3.0  # of the pipeline, and of the cubic through samples at 1 Hz


def recording(options: Options, span: Span, duration_s: float) -> Options:
    if span.start_s >= duration_s:
        raise InputError("invalid_request", f"start_s must be under the ride's {duration_s:g} s.")
    return Options.model_validate(dict(options, detail=span))


class Replay:
    """Stretches that are asked for in order of time cost one pass over the ride in all."""

    def __init__(self, ride: Ride, options: Options) -> None:
        self._ride = ride
        self._options = options.model_copy(update={"detail": None})
        self._reached: tuple[int, StageState] = (0, {})

    def detail(self, span: Span) -> dict[str, Any]:
        motion, options = self._ride.motion, self._options
        asked = recording(options, span, self._ride.reading.duration_s)
        begin = min(motion.index_at(span.start_s), len(motion) - 1)
        done, state = self._reached if self._reached[0] <= begin else (0, {})
        self._reached = begin, self._advance(options, state, done, begin)
        end = motion.index_at(span.end_s + LOOK_AHEAD_S) + 1
        return report.detail(self._advance(asked, self._reached[1], begin, end), asked) or {}

    def _advance(self, options: Options, state: StageState, begin: int, end: int) -> StageState:
        motion, reading = self._ride.motion, self._ride.reading
        pipeline = Pipeline(options, reading.layout)
        state = pipeline.start() | state
        for chunk in chunks(motion[begin:end], options):
            state, _ = pipeline.advance(state, chunk)
        if end >= len(motion):
            state, _ = pipeline.advance(state, motion[:0], end_s=reading.duration_s)
        return state
