"""From the pipeline's state and windows to the `result` object that users get."""

import math
from typing import Any

import numpy as np
import orjson

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices, doubts, shown
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import Options
from saccule_engine.perception.models import DECODERS
from saccule_engine.results.detail import Recorder
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.results.summary import summarise
from saccule_engine.results.windows import Windows
from saccule_engine.sickness import grip, posterior, symptoms
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.rider import Rider
from saccule_engine.telemetry.recording import AXES
from saccule_engine.telemetry.report import Reading

_MOVING_NATS = 1e-3  # a seated head gives less
_UPRIGHT = np.array([0, 0, G], np.float32)
_TICKS_PER_S = round(1 / TICK_S)
_NONE = np.zeros(0, np.float32)
_NO_MAIN_COLUMNS = {
    "end_s": _NONE,
    **dict.fromkeys(("acceleration", "posterior_sd"), dict.fromkeys(AXES, _NONE)),
    **dict.fromkeys(("misc", "nausea_percent", "msi_percent"), _NONE),
}


def as_json(value: dict[str, Any]) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)


def result(
    state: PipelineState, windows: Windows, reading: Reading, options: Options
) -> dict[str, Any]:
    said = warnings(state, reading, options)
    return {
        "summary": summarise(state, reading.events, options, reading.duration_s, doubts(said)),
        "windows": window_columns(state, windows, reading.input.includes_gravity, options),
        **reading.model_dump(include={"input", "virtual_input"}),
        "warnings": said,
    }


def warnings(state: PipelineState, reading: Reading, options: Options) -> list[dict[str, Any]]:
    return shown(_about_input(reading, options) + _about_rider(state, reading, options.rider))


def account(reading: Reading, options: Options) -> dict[str, Any]:
    """Return how the input was read, and the warnings that need no simulation."""
    said = shown(_about_input(reading, options))
    return reading.model_dump(include={"input", "virtual_input"}) | {"warnings": said}


def _about_input(reading: Reading, options: Options) -> Notices:
    is_said = options.rider.self_moved is not None
    notices = Notices(w for w in reading.warnings if not (is_said and w.code == "head_log_alone"))
    reading.events.report(notices)
    _report_choices(options, notices)
    return notices


def _report_choices(options: Options, notices: Notices) -> None:
    if options.calibration:
        notices += options.calibration.warnings()
    if changed := options.departures:
        listed = ", ".join(f"{name} is {value}" for name, value in changed.items())
        notices.add(
            "uncalibrated_model",
            f"MSI is calibrated for the default model, and here {listed}. Noise or bias in what "
            "is perceived counts as conflict, so compare MSI only among rides with these options.",
        )
    if DECODERS[options.decoder].grid:
        notices.add(
            "vertical_only",
            f"The decoder {options.decoder} takes all force to be along z, and reports none along "
            "x or y. Its posterior_sd leaves out its bias. For real rides use the default.",
        )


def _about_rider(state: PipelineState, reading: Reading, rider: Rider) -> Notices:
    notices = Notices()
    if rider.head_offset_m and "spin" not in reading.layout:
        notices.add(
            "seat_ignored",
            "options.rider.head_offset_m was not used, since the motion has no rotation. Add a "
            "gyroscope's data or the orientation.",
        )
    is_guessed = reading.virtual_input and rider.self_moved is None
    felt_nats = state.sickness.totals.felt_nats / max(reading.duration_s, 1)
    if is_guessed and felt_nats > _MOVING_NATS:
        notices.add(
            "self_moved_assumed",
            "motion was taken as the rider's own walking and looking about, which causes no "
            "conflict. For a passenger in a vehicle, set options.rider.self_moved to false.",
        )
    grip.report(state.sickness.grip, notices)
    if migrated_s := state.sickness.migrated_s:
        notices.add(
            "model_changed",
            f"An earlier release's model ran the first {migrated_s:.0f} s of this "
            "stream. Its shares of riders are kept as floors, and the symptoms until then are "
            "carried over as an estimate. Open a new stream for the next ride.",
        )
    return notices


def of_whole_ride(state: PipelineState, options: Options) -> dict[str, Any]:
    """The fields of a `result` that a stream's answers and a batch's items lack."""
    return {
        "rider": options.rider.model_dump(exclude={"profile"}),
        "detail": detail(state, options),
    }


def detail(state: PipelineState, options: Options) -> dict[str, Any] | None:
    if options.detail is None or state.detail is None:
        return None
    recorder = Recorder(options.detail, options.population.bundles())
    return recorder.report(state.detail, state.ticks)


def window_columns(
    state: PipelineState, windows: Windows, includes_gravity: bool, options: Options
) -> dict[str, Any]:
    """The order of the columns is that of windows.csv."""
    main = main_columns(state, windows, includes_gravity, options)
    roll, pitch = _tilt_deg(windows["perceived_gravity"])
    columns = {
        "end_s": main["end_s"],
        "input_acceleration": _as_sent("input_acceleration", windows, includes_gravity),
        "acceleration": main["acceleration"],
        "posterior_sd": main["posterior_sd"],
        "perceived_translation": _by_axis(windows["perceived_translation"]),
        "perceived_tilt_deg": {"roll": roll, "pitch": pitch},
        "surprise_nats": windows["surprise_nats"],
        "conflict_nats": windows["conflict_nats"],
        "msi_percent": main["msi_percent"],
        "current_msi_percent": _percent(windows["vomiting_now"]),
        "svc_misc": windows["svc_misc"],
    }
    if "linear_mismatch" in windows:
        columns |= {name: windows[name] for name in ("linear_mismatch", "angular_mismatch")}
    level, level_sd = windows["level"].astype(np.float64), windows["level_sd"].astype(np.float64)
    low, high = posterior.misc_interval(level, level_sd, fitted())
    columns["misc"] = main["misc"]
    columns["misc_interval"] = {"low": low.astype(np.float32), "high": high.astype(np.float32)}
    columns |= main
    if "camera_position" in windows:
        columns["camera_position"] = _by_axis(windows["camera_position"])
    return columns


def main_columns(
    state: PipelineState, windows: Windows, includes_gravity: bool, options: Options
) -> dict[str, Any]:
    """Return the columns of a minimal answer."""
    columns = {
        "end_s": _window_ends_s(state, len(windows["level"]), options),
        "acceleration": _as_sent("acceleration", windows, includes_gravity),
        "posterior_sd": _by_axis(windows["posterior_sd"]),
        "misc": posterior.misc(windows["level"], fitted().people).astype(np.float32),
        "nausea_percent": _percent(windows["nausea"]),
        "msi_percent": _percent(windows["vomited"]),
    }
    if "fms" in windows:
        columns["fms"] = windows["fms"]
    return columns


def no_main_columns(*, is_virtual: bool) -> dict[str, Any]:
    """Return the same columns, with no windows."""
    return _NO_MAIN_COLUMNS | {"fms": _NONE} if is_virtual else _NO_MAIN_COLUMNS


def _as_sent(name: str, windows: Windows, includes_gravity: bool) -> dict[str, Floats32]:
    """Return a force without the gravity that the input lacked."""
    added = windows.get("added_gravity", None if includes_gravity else _UPRIGHT)
    return _by_axis(windows[name] if added is None else windows[name] - added)


def _window_ends_s(state: PipelineState, count: int, options: Options) -> Floats:
    return _ends_s(state.windows.closed - count, count, options.window_ticks, state.ticks)


def _percent(probits: Floats32) -> Floats32:
    return symptoms.percent(probits).astype(np.float32)


def _by_axis(vectors: Floats32) -> dict[str, Floats32]:
    rows = vectors.T.copy()
    return {"x": rows[0], "y": rows[1], "z": rows[2]}


@kernel
def _ends_s(first: int, count: int, window_ticks: int, ticks: int) -> Floats:
    ends_s = np.empty(count)
    for at in range(count):
        ends_s[at] = min((first + at + 1) * window_ticks, ticks) / _TICKS_PER_S
    return ends_s


@kernel
def _tilt_deg(gravity: Floats32) -> tuple[Floats32, Floats32]:
    roll, pitch = np.empty(len(gravity), np.float32), np.empty(len(gravity), np.float32)
    for at in range(len(gravity)):
        x, y, z = np.float64(gravity[at, 0]), np.float64(gravity[at, 1]), np.float64(gravity[at, 2])
        roll[at] = math.degrees(math.atan2(y, z))
        pitch[at] = math.degrees(math.atan2(-x, math.hypot(y, z)))
    return roll, pitch
