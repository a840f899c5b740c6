"""From the pipeline's state and windows to the `result` object that users get."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import orjson

from saccule_engine.core.arrays import Floats, Floats32, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notice, Notices, doubts
from saccule_engine.core.state import part
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import Options
from saccule_engine.perception.models import DECODERS
from saccule_engine.results.detail import Recorder
from saccule_engine.results.summary import summarise
from saccule_engine.results.windows import Windows
from saccule_engine.sickness import grip, posterior, symptoms
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.stage import FELT_NATS
from saccule_engine.telemetry.recording import AXES
from saccule_engine.telemetry.report import Reading

_MOVING_NATS = 1e-3  # a seated head gives less


def as_json(value: dict[str, Any]) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)


def result(
    state: StageState, windows: Windows, reading: Reading, options: Options
) -> dict[str, Any]:
    read = account(reading, options, _about_rider(state, reading, options.rider))
    doubted = doubts(read["warnings"])
    summary = summarise(state, reading.events, options, reading.duration_s, doubted)
    return {
        "summary": summary.model_dump(),
        "windows": window_columns(state, windows, reading.input.includes_gravity, options),
        **read,
    }


def account(reading: Reading, options: Options, more: Sequence[Notice] = ()) -> dict[str, Any]:
    """How the input was read, and all the warnings."""
    is_said = options.rider.self_moved is not None
    notices = Notices(w for w in reading.warnings if not (is_said and w.code == "head_log_alone"))
    reading.events.report(notices)
    _report_choices(options, notices)
    notices += more
    read = reading.model_dump(include={"input", "virtual_input"})
    return read | {"warnings": [notice.model_dump() for notice in notices]}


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


def _about_rider(state: StageState, reading: Reading, rider: Rider) -> Notices:
    notices = Notices()
    if rider.head_offset_m and "spin" not in reading.layout:
        notices.add(
            "seat_ignored",
            "options.rider.head_offset_m was not used, since the motion has no rotation. Add a "
            "gyroscope's data or the orientation.",
        )
    is_guessed = reading.virtual_input and rider.self_moved is None
    felt_nats = state["sickness.totals"][FELT_NATS] / max(reading.duration_s, 1)
    if is_guessed and felt_nats > _MOVING_NATS:
        notices.add(
            "self_moved_assumed",
            "motion was taken as the rider's own walking and looking about, which causes no "
            "conflict. For a passenger in a vehicle, set options.rider.self_moved to false.",
        )
    grip.report(part("sickness.grip", state), notices)
    if migrated := state.get("sickness.migrated_s", np.zeros(0)).tolist():
        notices.add(
            "model_changed",
            f"An earlier release's model ran the first {migrated[0]:.0f} s of this "
            "stream. Its shares of riders are kept as floors, and the symptoms until then are "
            "carried over as an estimate. Open a new stream for the next ride.",
        )
    return notices


def of_whole_ride(state: StageState, options: Options) -> dict[str, Any]:
    """The fields of a `result` that a stream's answers and a batch's items lack."""
    return {
        "rider": options.rider.model_dump(exclude={"profile"}),
        "detail": detail(state, options),
    }


def detail(state: StageState, options: Options) -> dict[str, Any] | None:
    if options.detail is None:
        return None
    recorder = Recorder(options.detail, options.population.bundles())
    return recorder.report(part("detail", state), int(state["ticks"][0]))


def window_columns(
    state: StageState, windows: Windows, includes_gravity: bool, options: Options
) -> dict[str, Any]:
    upright = np.array([0, 0, 0 if includes_gravity else G], np.float32)
    added = windows.get("added_gravity", upright)
    x, y, z = windows["perceived_gravity"].astype(np.float64).T
    tilt = {"roll": np.arctan2(y, z), "pitch": np.arctan2(-x, np.hypot(y, z))}
    columns = {
        "end_s": _window_ends_s(state, len(x), options),
        "input_acceleration": _by_axis(windows["input_acceleration"] - added),
        "acceleration": _by_axis(windows["acceleration"] - added),
        "posterior_sd": _by_axis(windows["posterior_sd"]),
        "perceived_translation": _by_axis(windows["perceived_translation"]),
        "perceived_tilt_deg": {name: np.degrees(a).astype(np.float32) for name, a in tilt.items()},
        "surprise_nats": windows["surprise_nats"],
        "conflict_nats": windows["conflict_nats"],
        "msi_percent": _percent(windows["vomited"]),
        "current_msi_percent": _percent(windows["vomiting_now"]),
        "svc_misc": windows["svc_misc"],
    }
    columns |= {name: windows[name] for name in windows if name.endswith("_mismatch")}
    level, level_sd = (windows[name].astype(np.float64) for name in ("level", "level_sd"))
    low, high = posterior.misc_interval(level, level_sd, fitted())
    columns |= {
        "misc": posterior.misc(level, fitted().people).astype(np.float32),
        "misc_interval": {"low": low.astype(np.float32), "high": high.astype(np.float32)},
        "nausea_percent": _percent(windows["nausea"]),
    }
    if "fms" in windows:
        columns["fms"] = windows["fms"]
    if "camera_position" in windows:
        columns["camera_position"] = _by_axis(windows["camera_position"])
    return columns


def _window_ends_s(state: StageState, count: int, options: Options) -> Floats:
    closed = int(state["windows.closed"][0])
    ends = np.arange(closed - count + 1, closed + 1) * options.window_ticks
    return np.asarray(np.minimum(ends, state["ticks"][0]) / round(1 / TICK_S), np.float64)


def _percent(probits: Floats32) -> Floats32:
    return symptoms.percent(probits.astype(np.float64)).astype(np.float32)


def _by_axis(vectors: Floats32) -> dict[str, Floats32]:
    return dict(zip(AXES, np.ascontiguousarray(vectors.T), strict=True))
