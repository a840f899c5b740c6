"""What the fits share."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import least_squares

from saccule_engine.core.arrays import Floats
from saccule_engine.sickness import load
from saccule_engine.sickness.constants import People

STEP_S = 10.0  # the fits take a sine's mean conflict, so they need no finer steps
USUAL_PACE = load.PACES.index(1.0)


def fit_positive(residuals: Callable[[list[float]], Floats], guess: Sequence[float]) -> list[float]:
    """Least squares on the constants' logs."""
    logs = np.log(guess)

    def of_logs(tried: Floats) -> Floats:
        return residuals(np.exp(tried).tolist())

    best = least_squares(of_logs, logs, bounds=(logs - 4, logs + 4), ftol=1e-10)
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
    ones = np.ones(round(60 * float(np.max(minutes)) / STEP_S))
    slow, both = (
        loads_at(60.0 * minutes.ravel(), ones, STEP_S, each)[:, USUAL_PACE].reshape(minutes.shape)
        for each in (people._replace(fast_gain=0.0), people)
    )
    return size * slow + size**2 * (both - slow)


def probits(loads: Floats, threshold: float, people: People) -> Floats:
    return np.asarray(np.log(loads / threshold) / people.log_dose_sd, np.float64)
