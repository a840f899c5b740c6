"""Bring the model's state of a stream that was opened in format 1 up to today's."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.state import part, prefixed
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import Options
from saccule_engine.sickness import load
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.stage import FELT_NATS, SIZE, TRANSLATION, Sickness
from saccule_engine.sickness.symptoms import NAUSEA, VOMITED

# Format 1's MSI was a probit of the log of a dose, with these constants.
_MEDIAN_DOSE, _LOG_DOSE_SD = 3414.0, 1.811
_SIZE_PER_ROOT_NAT = 4 / math.pi  # as for a sine


def upgraded(state: StageState, options: Options) -> StageState:
    if "sickness.incidence.dose" not in state:
        return state
    old, ticks, people = part("sickness", state), int(state["ticks"][0]), fitted().people
    is_virtual, seconds = bool(part("seen", old)), ticks * TICK_S
    new = Sickness(fitted(), options.rider, has_scene=is_virtual).start(options.rider)
    for name in new.keys() & old.keys():
        new[name][tuple(map(slice, old[name].shape))] = old[name]  # some have gained columns

    dose_nat_s = float(old["shares.by_axis"].sum())
    size = _SIZE_PER_ROOT_NAT * math.sqrt(dose_nat_s / (seconds or 1))
    if is_virtual:  # format 1 dosed seen force as if it were felt
        size *= fitted().sight.level * fitted().sight.force
    load.advance(new["rider.lags"], np.full(1000, size), seconds / 1000, people)
    new["rider.past_loads"][:] = load.present(new["rider.lags"], people)
    totals = old["translation_squared_s"][0], dose_nat_s * (not is_virtual), size * seconds
    new["totals"][[TRANSLATION, FELT_NATS, SIZE]] = totals

    to_nausea = np.array([0, people.log_nausea_to_vomiting / people.log_dose_sd])
    vomited = _probits(old["incidence.dose"][1]) + 1e-5  # so that no rounding lets it fall
    new["rider.now"][[VOMITED, NAUSEA]] = vomited + to_nausea
    new["outlook.at_marks"][:] = _probits(old["outlook.at_marks"]) + to_nausea[:, None]
    new["outlook.alarms_s"][0] = old["outlook.alarm_s"][0]
    kept = {name: array for name, array in state.items() if not name.startswith("sickness.")}
    added = {"stimulus.last_spin": np.zeros((0, 3)), "sickness.migrated_s": np.array([seconds])}
    return kept | prefixed("sickness", new) | added


def _probits(dose: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(dose, 1e-28) / _MEDIAN_DOSE) / _LOG_DOSE_SD, np.float64)
