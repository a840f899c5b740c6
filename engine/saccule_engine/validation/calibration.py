"""Fit the sickness constants to human data.

The fit uses the closed form for a sine. The decoder's error is too small to matter to it, and
`saccule validate` holds the spiking pipeline to the same data.
"""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.sickness.baselines.formulas import mccauley_percent
from saccule_engine.sickness.constants import Beliefs, Susceptibility
from saccule_engine.sickness.human_data import (
    FORE_AFT_MINUTES,
    LATERAL_RANGE_HZ,
    Observations,
    lateral_weighting,
    vertical_vomiting,
)
from saccule_engine.sickness.incidence import percent_sick, steady_dose

# McCauley's surface is a prior worth this many points, spread over a grid of 315. It barely moves
# the fit where there are data, and holds it where there are none.
PRIOR_POINTS = 36.0
INTERVAL_COVERAGE = 0.9
EQUAL_AT_HZ = 0.16  # no data compare horizontal with vertical, so they are set equal here
_FIRST_GUESS = np.log([0.2, 1.3, 0.2, 6600.0, 3000.0, 2.0])
_SMALLEST_PERCENT = 2.5  # half of one person in a group of 20: how a count of none is read

Fit = tuple[Beliefs, Susceptibility]


def sine_percent(beliefs: Beliefs, people: Susceptibility, points: Observations) -> Floats:
    conflict = beliefs.sine_conflict_nats(points.frequency_hz, points.rms_g * G)
    return percent_sick(steady_dose(conflict, 60 * points.minutes, people), people)


def fit_vertical(observed: Observations, prior_points: float = PRIOR_POINTS) -> Fit:
    """Least squares in percentage points, on the logs of the six constants."""
    prior = _mccauley_surface()
    prior_weight = np.sqrt(prior_points / prior.minutes.size)

    def residuals(logs: Floats) -> Floats:
        fit = Beliefs(*np.exp(logs[:3])), Susceptibility(*np.exp(logs[3:]))
        misses = sine_percent(*fit, observed) - observed.vomited_percent
        strays = sine_percent(*fit, prior) - prior.vomited_percent
        return np.concatenate([misses, prior_weight * strays])

    bounds = (_FIRST_GUESS - 4, _FIRST_GUESS + 4)
    best = _rounded(np.exp(least_squares(residuals, _FIRST_GUESS, bounds=bounds, ftol=1e-12).x))
    return Beliefs(*best[:3]), Susceptibility(*best[3:])


def fit_horizontal(vertical: Beliefs) -> Beliefs:
    """The sensed vertical is fitted, in log gain, to the shape of both horizontal studies.

    The two weigh the same. Donohew and Griffin's curve is flat to its lowest frequency, so it says
    only that the expected vertical's corner is no higher. The corner is put there.
    """
    lateral_hz = np.geomspace(*LATERAL_RANGE_HZ, 15)
    fore_aft_hz, minutes = np.array(list(FORE_AFT_MINUTES.items())).T
    # A dose that is reached in half the time comes from twice the gain squared.
    studies = [(lateral_hz, lateral_weighting(lateral_hz)), (fore_aft_hz, minutes**-0.5)]

    def beliefs(sensed_hz: float, sensed_q: float) -> Beliefs:
        plain = Beliefs(sensed_hz, sensed_q, LATERAL_RANGE_HZ[0])
        here, wanted = (each.sine_conflict_nats(EQUAL_AT_HZ, 1) for each in (plain, vertical))
        return replace(plain, sd=float(np.sqrt(here / wanted)))

    def residuals(logs: Floats) -> Floats:
        tried = beliefs(*np.exp(logs))
        misses = [np.log(tried.sine_conflict_nats(hz, 1) / gain**2) for hz, gain in studies]
        return np.concatenate([(miss - miss.mean()) / np.sqrt(miss.size) for miss in misses])

    best = beliefs(*_rounded(np.exp(least_squares(residuals, np.log([0.25, 1]), ftol=1e-12).x)))
    return replace(best, sd=_rounded(np.array([best.sd]))[0])


def held_out_fits(observed: Observations, prior_points: float = PRIOR_POINTS) -> list[Fit]:
    """For each condition, a fit that has not seen it."""
    return [
        fit_vertical(observed.take(np.flatnonzero(observed.condition != left_out)), prior_points)
        for left_out in np.unique(observed.condition)
    ]


def held_out_percent(observed: Observations, prior_points: float = PRIOR_POINTS) -> Floats:
    by_fit = [sine_percent(*fit, observed) for fit in held_out_fits(observed, prior_points)]
    return np.array([by_fit[fit][point] for point, fit in enumerate(observed.condition)])


def calibrate() -> dict[str, Any]:
    """The contents of calibration.json."""
    observed = vertical_vomiting()
    vertical, people = fit_vertical(observed)
    held_out = held_out_percent(observed)
    misses = np.abs(_probit(held_out) - _probit(observed.vomited_percent))
    probits = float(np.quantile(misses, INTERVAL_COVERAGE, method="higher"))
    return {
        "vertical": asdict(vertical),
        "horizontal": asdict(fit_horizontal(vertical)),
        "people": asdict(people),
        "interval": {"coverage": INTERVAL_COVERAGE, "probits": round(probits, 3)},
        "rms_error_points": {
            "fit": round(observed.rms_error(sine_percent(vertical, people, observed)), 2),
            "held_out": round(observed.rms_error(held_out), 2),
            # McCauley fitted his surface to the same people, so only this one is wholly unseen.
            "held_out_without_prior": round(observed.rms_error(held_out_percent(observed, 0)), 2),
        },
    }


def _probit(percent: Floats) -> Floats:
    return np.asarray(ndtri(np.maximum(percent, _SMALLEST_PERCENT) / 100), np.float64)


def _rounded(values: Floats) -> list[float]:
    return [float(f"{value:.4g}") for value in values]


def _mccauley_surface() -> Observations:
    """A grid over the range of the experiments."""
    grid = np.meshgrid(
        np.geomspace(0.083, 0.7, 9), np.geomspace(0.0278, 0.555, 7), np.geomspace(7.5, 120, 5)
    )
    frequency_hz, rms_g, minutes = (axis.ravel() for axis in grid)
    return Observations(
        frequency_hz, rms_g, minutes, mccauley_percent(frequency_hz, rms_g, minutes)
    )
