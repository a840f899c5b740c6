"""Fit the sickness constants to human data.

The fit uses the closed form for a sine. The decoder's error is too small to matter to it, and the
tests hold the spiking pipeline to the same data.
"""

from dataclasses import asdict, astuple
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from engine.arrays import Floats
from engine.gravity import G
from engine.sickness.conflict import sine_conflict_nats
from engine.sickness.constants import SicknessConstants
from engine.sickness.formulas import mccauley_percent
from engine.sickness.human_data import Observations, vertical_vomiting
from engine.sickness.incidence import percent_sick, steady_dose

# McCauley's surface is a prior worth this many points, spread over a grid of 315. It barely moves
# the fit where there are data, and holds it where there are none.
PRIOR_POINTS = 36.0
_FIRST_GUESS = SicknessConstants(0.2, 1.3, 0.2, 6600.0, 3000.0, 2.0)


def sine_percent(constants: SicknessConstants, points: Observations) -> Floats:
    conflict = sine_conflict_nats(constants, points.frequency_hz, points.rms_g * G)
    return percent_sick(steady_dose(conflict, 60 * points.minutes, constants), constants)


def fit(observed: Observations, prior_points: float = PRIOR_POINTS) -> SicknessConstants:
    """Least squares in percentage points, on the logs of the constants."""
    prior = _mccauley_surface()
    prior_weight = np.sqrt(prior_points / prior.minutes.size)

    def residuals(logs: Floats) -> Floats:
        constants = SicknessConstants(*np.exp(logs))
        misses = sine_percent(constants, observed) - observed.vomited_percent
        strays = sine_percent(constants, prior) - prior.vomited_percent
        return np.concatenate([misses, prior_weight * strays])

    guess = np.log(astuple(_FIRST_GUESS))
    best = least_squares(residuals, guess, bounds=(guess - 4, guess + 4), ftol=1e-12).x
    return SicknessConstants(*(float(f"{value:.4g}") for value in np.exp(best)))


def held_out_percent(observed: Observations, prior_points: float = PRIOR_POINTS) -> Floats:
    """Each point as predicted by a fit that has not seen its condition."""
    condition = observed.condition
    predicted = np.empty(condition.size)
    for left_out in np.unique(condition):
        constants = fit(observed.take(np.flatnonzero(condition != left_out)), prior_points)
        points = np.flatnonzero(condition == left_out)
        predicted[points] = sine_percent(constants, observed.take(points))
    return predicted


def calibrate() -> dict[str, Any]:
    """The contents of calibration.json."""
    observed = vertical_vomiting()
    constants = fit(observed)
    return {
        "constants": asdict(constants),
        "rms_error_points": {
            "fit": round(observed.rms_error(sine_percent(constants, observed)), 2),
            "held_out": round(observed.rms_error(held_out_percent(observed)), 2),
            # McCauley fitted his surface to the same people, so only this one is wholly unseen.
            "held_out_without_prior": round(observed.rms_error(held_out_percent(observed, 0)), 2),
        },
    }


def _mccauley_surface() -> Observations:
    """A grid over the range of the experiments."""
    grid = np.meshgrid(
        np.geomspace(0.083, 0.7, 9), np.geomspace(0.0278, 0.555, 7), np.geomspace(7.5, 120, 5)
    )
    frequency_hz, rms_g, minutes = (axis.ravel() for axis in grid)
    return Observations(
        frequency_hz, rms_g, minutes, mccauley_percent(frequency_hz, rms_g, minutes)
    )
