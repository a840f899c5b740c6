"""From conflict to the share of people who have vomited."""

import math

import numpy as np
from scipy.special import ndtr, ndtri

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness.constants import Susceptibility


def start() -> StageState:
    return {"dose": np.zeros(2)}


def accumulate(state: StageState, conflict_nats: Floats, people: Susceptibility) -> Floats:
    """[tick, (dose, highest dose so far)], in nat seconds."""
    return _accumulate(conflict_nats, math.exp(-TICK_S / people.leak_s), state["dose"])


def percent_sick(dose: Floats | float, people: Susceptibility, probits: float = 0.0) -> Floats:
    """People's thresholds are log-normal, so the share past theirs is a probit of log dose."""
    log_ratio = np.log(np.maximum(dose, 1e-300) / people.median_dose)
    return np.asarray(100 * ndtr(log_ratio / people.log_dose_sd + probits), np.float64)


def dose_for_percent(percent: float, people: Susceptibility) -> float:
    return people.median_dose * math.exp(people.log_dose_sd * ndtri(percent / 100))


def steady_dose(
    conflict_nats: Floats | float, seconds: Floats | float, people: Susceptibility
) -> Floats:
    """The dose that a steady conflict builds from nothing."""
    filled = -np.expm1(-seconds / people.leak_s)
    return np.asarray(conflict_nats * people.leak_s * filled, np.float64)


@kernel
def _accumulate(conflict_nats: Floats, keep: float, dose: Floats) -> Floats:
    doses = np.empty((len(conflict_nats), 2))
    for tick in range(len(conflict_nats)):
        dose[0] = keep * dose[0] + TICK_S * conflict_nats[tick]
        dose[1] = max(dose[1], dose[0])
        doses[tick, 0], doses[tick, 1] = dose[0], dose[1]
    return doses
