"""Fit the median person, and people's spread, to the shares of groups who got sick.

The fit uses the closed form for a sine. The decoder's error is too small to matter to it, and
`saccule validate` holds the spiking pipeline to the same data.
"""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.sickness.baselines.formulas import mccauley_percent
from saccule_engine.sickness.constants import Beliefs, Calibration
from saccule_engine.sickness.symptoms import percent
from saccule_engine.validation import human_data
from saccule_engine.validation.fitting import fit_positive, probits, steady_load
from saccule_engine.validation.human_data import FORE_AFT_NAUSEA_PERCENT, Observations

# McCauley's surface is a prior worth this many points, spread over a grid of 315. It barely moves
# the fit where there are data, and holds it where there are none.
PRIOR_POINTS = 36.0
INTERVAL_COVERAGE = 0.9
# An assumption, set so that the published orders hold. Its sd, and so its level, is fitted.
HORIZONTAL_SHAPE = Beliefs(sensed_hz=0.32, sensed_q=0.85, expected_hz=0.25)
_FORE_AFT_WEIGHT = 0.5  # its 20 points all come from the same 16 people
_SMALLEST_PERCENT = 2.5  # half of one person in a group of 20: how a count of none is read


def sine_percent(model: Calibration, points: Observations) -> Floats:
    size = model.vertical.sine_conflict_size(points.frequency_hz, points.rms_g * G)
    loads = steady_load(size, points.minutes, model.people)
    return percent(probits(loads, model.people.median_dose, model.people))


def fore_aft_percent(model: Calibration) -> Floats:
    """With nausea, [peak, minutes]."""
    rms = human_data.FORE_AFT_PEAKS[:, None] / np.sqrt(2)
    size = model.horizontal.sine_conflict_size(human_data.FORE_AFT_HZ, rms)
    loads = steady_load(size, human_data.FORE_AFT_MINUTES[None].astype(float), model.people)
    return percent(probits(loads, model.people.nausea_load, model.people))


def fit_population(
    model: Calibration,
    vomiting: Observations,
    nausea_percent: Floats = FORE_AFT_NAUSEA_PERCENT,
    prior_points: float = PRIOR_POINTS,
) -> Calibration:
    """Least squares in percentage points, for seven constants. The model's others are kept."""
    prior = _mccauley_surface()
    prior_weight = np.sqrt(prior_points / prior.minutes.size)

    def tried(values: list[float]) -> Calibration:
        *vertical, horizontal_sd, leak_s, median_dose, log_dose_sd = values
        people = model.people._replace(
            leak_s=leak_s, median_dose=median_dose, log_dose_sd=log_dose_sd
        )
        horizontal = replace(HORIZONTAL_SHAPE, sd=horizontal_sd)
        return replace(model, vertical=Beliefs(*vertical), horizontal=horizontal, people=people)

    def residuals(values: list[float]) -> Floats:
        fit = tried(values)
        vomited = sine_percent(fit, vomiting) - vomiting.vomited_percent
        strays = prior_weight * (sine_percent(fit, prior) - prior.vomited_percent)
        nausea = _FORE_AFT_WEIGHT * (fore_aft_percent(fit) - nausea_percent)
        return np.concatenate([vomited, strays, nausea.ravel()])

    return tried(fit_positive(residuals, [0.2, 1.0, 0.15, 0.5, 900, 100, 2]))


def held_out_fits(
    model: Calibration, observed: Observations, prior_points: float = PRIOR_POINTS
) -> list[Calibration]:
    """For each condition, a fit that has not seen it."""
    return [
        fit_population(
            model,
            observed.take(np.flatnonzero(observed.condition != left_out)),
            prior_points=prior_points,
        )
        for left_out in np.unique(observed.condition)
    ]


def held_out_percent(
    model: Calibration, observed: Observations, prior_points: float = PRIOR_POINTS
) -> Floats:
    by_fit = [sine_percent(fit, observed) for fit in held_out_fits(model, observed, prior_points)]
    return np.array([by_fit[fit][point] for point, fit in enumerate(observed.condition)])


def probit_misses(predicted_percent: Floats, observed: Observations) -> Floats:
    both = np.maximum([predicted_percent, observed.vomited_percent], _SMALLEST_PERCENT)
    return np.asarray(np.abs(np.subtract(*ndtri(both / 100))), np.float64)


def _mccauley_surface() -> Observations:
    """A grid over the range of the experiments."""
    grid = np.meshgrid(
        np.geomspace(0.083, 0.7, 9), np.geomspace(0.0278, 0.555, 7), np.geomspace(7.5, 120, 5)
    )
    frequency_hz, rms_g, minutes = (axis.ravel() for axis in grid)
    return Observations(
        frequency_hz, rms_g, minutes, mccauley_percent(frequency_hz, rms_g, minutes)
    )
