"""From conflict to the share of people who have vomited."""

import math

import numpy as np
from scipy.special import ndtr

from engine.arrays import Floats, StageState
from engine.jit import kernel
from engine.sickness.constants import SicknessConstants
from engine.timebase import TICK_S


def start() -> StageState:
    return {"dose": np.zeros(2)}


def accumulate(state: StageState, conflict_nats: Floats, constants: SicknessConstants) -> Floats:
    """[tick, (dose, highest dose so far)], in nat seconds."""
    return _accumulate(conflict_nats, math.exp(-TICK_S / constants.leak_s), state["dose"])


def percent_sick(dose: Floats, constants: SicknessConstants) -> Floats:
    """People's thresholds are log-normal, so the share past theirs is a probit of log dose."""
    log_ratio = np.log(np.maximum(dose, 1e-300) / constants.median_dose)
    return np.asarray(100 * ndtr(log_ratio / constants.log_dose_sd), np.float64)


def steady_dose(conflict_nats: Floats, seconds: Floats, constants: SicknessConstants) -> Floats:
    """The dose that a steady conflict builds from nothing."""
    filled = -np.expm1(-seconds / constants.leak_s)
    return np.asarray(conflict_nats * constants.leak_s * filled, np.float64)


@kernel
def _accumulate(conflict_nats: Floats, keep: float, dose: Floats) -> Floats:
    doses = np.empty((len(conflict_nats), 2))
    for tick in range(len(conflict_nats)):
        dose[0] = keep * dose[0] + TICK_S * conflict_nats[tick]
        dose[1] = max(dose[1], dose[0])
        doses[tick, 0], doses[tick, 1] = dose[0], dose[1]
    return doses
