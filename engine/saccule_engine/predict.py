"""Run a whole ride through the pipeline, chunk by chunk."""

from collections.abc import Callable, Iterator

from saccule_engine.core.arrays import StageState
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results import report, windows
from saccule_engine.results.places import add_places, start_place
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.ride import Ride

OnProgress = Callable[[float], object]
_CHUNK_S = 312.5  # with the default options, about a tenth of a second of work
_CHUNK_SAMPLES = 200_000


def chunks(motion: Motion, options: Options) -> Iterator[Motion]:
    """Pieces short enough for progress, cancelling and flat memory."""
    begin = 0
    while begin < len(motion):
        end = motion.index_at(motion.time_s[begin] + _CHUNK_S / options.slowdown)
        end = min(max(end, begin + 1), begin + _CHUNK_SAMPLES)
        yield motion[begin:end]
        begin = end


def predict(ride: Ride, options: Options, on_progress: OnProgress = lambda share: None) -> bytes:
    """The `result` object, as JSON."""
    options.rider.check_within(ride.reading.duration_s)
    pipeline = Pipeline(options, ride.reading.layout)
    state, whole = simulate_ride(pipeline, ride, options, on_progress)
    result = report.result(state, whole, ride.reading, options)
    add_places(result, ride.places)
    result |= report.of_whole_ride(state, options) | start_place(ride.places)
    return report.as_json(result)


def simulate_ride(
    pipeline: Pipeline, ride: Ride, options: Options, on_progress: OnProgress = lambda share: None
) -> tuple[StageState, windows.Windows]:
    state, parts = pipeline.start(), []
    for chunk in chunks(ride.motion, options):
        state, part = pipeline.advance(state, chunk)
        parts.append(part)
        on_progress(chunk.time_s[-1] / ride.reading.duration_s)
    state, part = pipeline.advance(state, ride.motion[:0], end_s=ride.reading.duration_s)
    return state, windows.join([*parts, part])
