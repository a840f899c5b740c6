"""Run a whole ride through the pipeline, chunk by chunk."""

from collections.abc import Callable

from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results import report, windows
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.results.places import add_places, start_place
from saccule_engine.telemetry.ride import Ride

OnProgress = Callable[[float], object]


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
) -> tuple[PipelineState, windows.Windows]:
    state, parts = pipeline.start(), []
    for done in pipeline.run(state, ride.motion, ride.reading.duration_s):
        parts.append(done.windows)
        on_progress(done.until_s / ride.reading.duration_s)
    return state, windows.join(parts)
