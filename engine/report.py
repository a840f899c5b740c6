"""From the pipeline's state and windows to the `result` object that users get."""

from typing import Any

import numpy as np
import orjson

from engine.arrays import Floats, Floats32, StageState
from engine.gravity import G
from engine.options import Options
from engine.sickness.constants import fitted
from engine.sickness.incidence import percent_sick
from engine.summary import Summary
from engine.telemetry.recording import AXES
from engine.telemetry.ride import Reading
from engine.timebase import TICK_S
from engine.windows import Windows


def result_json(state: StageState, windows: Windows, reading: Reading, options: Options) -> bytes:
    result = {
        "summary": summarise(state).model_dump(),
        "windows": window_columns(state, windows, options, reading.input.includes_gravity),
        **reading.model_dump(include={"input", "warnings"}),
    }
    return orjson.dumps(result, option=orjson.OPT_SERIALIZE_NUMPY)


def summarise(state: StageState) -> Summary:
    peak_dose = state["incidence.dose"][1:].astype(np.float32)
    return Summary(
        duration_s=round(int(state["ticks"][0]) * TICK_S, 2),
        msi_percent=float(str(_percent(peak_dose)[0])),  # the very digits of the last window
    )


def window_columns(
    state: StageState, windows: Windows, options: Options, includes_gravity: bool
) -> dict[str, Any]:
    """The latest windows, as they appear in a result."""
    acceleration = windows["acceleration"].copy()
    if not includes_gravity:
        acceleration[:, 2] -= G
    return {
        "end_s": _window_ends_s(state, len(acceleration), options),
        "acceleration": _by_axis(acceleration),
        "posterior_sd": _by_axis(windows["posterior_sd"]),
        "surprise_nats": windows["surprise_nats"],
        "conflict_nats": windows["conflict_nats"],
        "msi_percent": _percent(windows["peak_dose"]),
    }


def _window_ends_s(state: StageState, count: int, options: Options) -> Floats:
    closed = int(state["windows.closed"][0])
    ends = np.arange(closed - count + 1, closed + 1) * options.window_ticks
    return np.asarray(np.round(np.minimum(ends, state["ticks"][0]) * TICK_S, 2), np.float64)


def _percent(dose: Floats32) -> Floats32:
    return percent_sick(dose.astype(np.float64), fitted()).astype(np.float32)


def _by_axis(vectors: Floats32) -> dict[str, Floats32]:
    return dict(zip(AXES, np.ascontiguousarray(vectors.T), strict=True))
