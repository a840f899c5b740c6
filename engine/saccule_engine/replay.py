"""Simulate stretches of a ride that is in memory again, to show their spikes."""

from typing import Any

from saccule_engine.core.errors import InputError
from saccule_engine.core.state import copied
from saccule_engine.options import Options, Span
from saccule_engine.pipeline import Pipeline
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
        self._pipeline = Pipeline(self._options, ride.reading.layout)
        self._reached = 0, self._pipeline.start()

    def detail(self, span: Span) -> dict[str, Any]:
        motion, reading = self._ride.motion, self._ride.reading
        asked = recording(self._options, span, reading.duration_s)
        begin = min(motion.index_at(span.start_s), len(motion) - 1)
        done, state = self._reached
        done, state = (done, copied(state)) if done <= begin else (0, self._pipeline.start())
        self._pipeline.advance(state, motion[done:begin])
        self._reached = begin, copied(state)

        recorder = Pipeline(asked, reading.layout)
        state.detail, end = recorder.start().detail, motion.index_at(span.end_s + LOOK_AHEAD_S) + 1
        recorder.advance(
            state, motion[begin:end], reading.duration_s if end >= len(motion) else None
        )
        return report.detail(state, asked) or {}
