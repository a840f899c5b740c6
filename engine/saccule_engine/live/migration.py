"""Bring the model's state of a stream that was opened in format 1 or 2 up to today's."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.state import part, prefixed
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import Options
from saccule_engine.sickness import load
from saccule_engine.sickness.constants import Beliefs, Calibration, fitted
from saccule_engine.sickness.stage import FELT_NATS, SIZE, TRANSLATION, Sickness
from saccule_engine.sickness.symptoms import NAUSEA, VOMITED

# Format 1's MSI was a probit of the log of a dose, and it dosed seen force as if it were felt.
_MEDIAN_DOSE_1, _LOG_DOSE_SD_1 = 3414.0, 1.811
_SEEN_FORCE_WEIGHT = 0.2206 * 0.06
_SIZE_PER_ROOT_NAT = 4 / math.pi  # as for a sine
_ROUNDING_PROBITS = 1e-5  # added so that no rounding lets a share fall

# Format 2's constants, which give its stored lags their meaning.
_HORIZONTAL_2 = Beliefs(sensed_hz=0.32, sensed_q=0.85, expected_hz=0.25, sd=0.5378)
_FAST_GAIN_2, _NAUSEA_LOAD_2 = 49.65, 25.72
_TYPICAL_HZ = 0.2


def upgraded(state: StageState, options: Options) -> StageState:
    if not state or "sickness.grip.total" in state:
        return state
    old, model = part("sickness", state), fitted()
    seconds = int(state["ticks"][0]) * TICK_S
    new = Sickness(model, options.rider, has_scene=bool(part("seen", old))).start(options.rider)
    for name in new.keys() & old.keys():
        if new[name].size:
            new[name][tuple(map(slice, old[name].shape))] = old[name]  # some have grown
    if "incidence.dose" in old:
        _from_format_1(old, new, seconds, model)
    else:
        _from_format_2(old, new, seconds, model)
    kept = {name: array for name, array in state.items() if not name.startswith("sickness.")}
    new["migrated_s"] = np.array([seconds])
    return {"stimulus.last_spin": np.zeros((0, 3))} | kept | prefixed("sickness", new)


def _from_format_1(old: StageState, new: StageState, seconds: float, model: Calibration) -> None:
    """It had no load, so one is built from its mean conflict."""
    dose_nat_s, people = float(old["shares.by_axis"].sum()), model.people
    is_virtual = bool(part("seen", old))
    size = _SIZE_PER_ROOT_NAT * math.sqrt(dose_nat_s / (seconds or 1))
    size *= _SEEN_FORCE_WEIGHT if is_virtual else 1.0
    load.advance(new["rider.lags"], np.full(1000, size), seconds / 1000, people)
    new["rider.past_loads"][:] = load.present(new["rider.lags"], people)
    totals = old["translation_squared_s"][0], dose_nat_s * (not is_virtual), size * seconds
    new["totals"][[TRANSLATION, FELT_NATS, SIZE]] = totals

    to_nausea = np.array([0, people.log_nausea_to_vomiting / people.log_dose_sd])
    vomited = _probits(old["incidence.dose"][1]) + _ROUNDING_PROBITS
    new["rider.now"][[VOMITED, NAUSEA]] = vomited + to_nausea
    new["outlook.at_marks"][:] = _probits(old["outlook.at_marks"]) + to_nausea[:, None]
    new["outlook.alarms_s"][0] = old["outlook.alarm_s"][0]


def _probits(dose: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(dose, 1e-28) / _MEDIAN_DOSE_1) / _LOG_DOSE_SD_1, np.float64)


def _from_format_2(old: StageState, new: StageState, seconds: float, model: Calibration) -> None:
    """The lags are put in today's units, and the rider's MISC goes on from where it was."""
    people, lags = model.people, new["rider.lags"]
    new["rider.waiting"] = old["rider.waiting"]
    to_today = people.nausea_load / _NAUSEA_LOAD_2
    loads = to_today * (lags[load.SLOW, 1] + _FAST_GAIN_2 * lags[: load.SLOW, 1])
    new["rider.past_loads"] *= to_today

    by_axis = old["shares.by_axis"]
    across = 0.0 if part("seen", old) else by_axis[:2].sum() / (by_axis.sum() or 1)
    today, then = (
        beliefs.sine_conflict_nats(_TYPICAL_HZ, 1.0)
        for beliefs in (model.horizontal, _HORIZONTAL_2)
    )
    size_ratio = math.sqrt(1 - across + across * today / then)
    new["totals"][SIZE] *= size_ratio
    lags[load.SLOW] *= size_ratio
    mean_size = new["totals"][SIZE] / (seconds or 1)
    lags[load.LONG, 0] = -mean_size * math.expm1(-seconds / load.LONG_LAG_S)

    fast = lags[: load.SLOW]
    slow = lags[load.SLOW, 1] + people.long_gain * lags[load.LONG, 0]
    wanted = np.maximum(loads - slow, 0) / people.fast_gain
    fast *= (wanted / np.maximum(fast[:, 1], 1e-60))[:, None]
