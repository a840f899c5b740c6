"""What the fits share."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares

from saccule_engine.core.arrays import Floats
from saccule_engine.sickness import load
from saccule_engine.sickness.constants import People

STEP_S = 10.0  # the fits take a sine's mean conflict, so they need no finer steps
_USUAL_STEPS = round(7200 / STEP_S)  # the longest experiment, so that all share one run of the lags
USUAL_PACE = load.PACES.index(1.0)


def fit_positive(
    residuals: Callable[[list[float]], Floats],
    guess: Sequence[float],
    start: Sequence[float] | None = None,
) -> list[float]:
    """Least squares on the constants' logs, within a factor of 55 of the guess."""
    logs = np.log(guess)

    def of_logs(tried: Floats) -> Floats:
        return residuals(np.exp(tried).tolist())

    first = np.clip(np.log(start or guess), logs - 4, logs + 4)
    best = least_squares(of_logs, first, bounds=(logs - 4, logs + 4), ftol=1e-10)
    return [rounded(value) for value in np.exp(best.x)]


def rounded(value: float) -> float:
    return float(f"{value:.4g}")


def loads_at(time_s: Floats, sizes: Floats, step_s: float, people: People) -> Floats:
    """[time, pace], from rest."""
    loads = load.advance(load.start(), sizes, step_s, people)
    steps = np.minimum(np.round(time_s / step_s).astype(int), len(sizes))
    return np.asarray(np.vstack([np.full(len(load.PACES), 1e-30), loads])[steps], np.float64)


def steady_load(size: Floats, minutes: Floats, people: People) -> Floats:
    """From rest. The slow path goes as the conflict's size, and the fast one as its square."""
    steps = np.round(60 * np.asarray(minutes) / STEP_S).astype(int)
    slow, fast = _unit_loads(people, max(int(steps.max()), _USUAL_STEPS))
    return np.asarray(size * slow[steps] + size**2 * fast[steps], np.float64)


@lru_cache(8)
def _unit_loads(people: People, steps: int) -> tuple[Floats, Floats]:
    slow, both = (
        loads_at(np.arange(steps + 1, dtype=np.float64) * STEP_S, np.ones(steps), STEP_S, each)[
            :, USUAL_PACE
        ]
        for each in (people._replace(fast_gain=0.0), people)
    )
    return slow, both - slow


def probits(loads: Floats, threshold: float, people: People) -> Floats:
    return np.asarray(np.log(loads / threshold) / people.log_dose_sd, np.float64)
