"""Fit the median person, and people's spread, to the shares of groups who got sick.

The fit uses the closed form for a sine. The decoder's error is too small to matter to it, and
`saccule validate` holds the spiking pipeline to the same data.
"""

import math
from dataclasses import astuple, replace
from functools import cache

import numpy as np
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.sickness.baselines.formulas import mccauley_percent
from saccule_engine.sickness.constants import Beliefs, Calibration
from saccule_engine.sickness.symptoms import percent
from saccule_engine.validation import horizontal, human_data
from saccule_engine.validation.fitting import fit_positive, probits, rounded, steady_load
from saccule_engine.validation.human_data import FORE_AFT_NAUSEA_PERCENT, Observations

# McCauley's surface is a prior worth this many points, spread over a grid of 315. It barely moves
# the fit where there are data, and holds it where there are none.
PRIOR_POINTS = 36.0
INTERVAL_COVERAGE = 0.9
# No study is slower than 0.03 Hz, so the data would let a steady sideways force sicken for ever.
# A prior holds the horizontal lower corner near the vertical one, with an sd of a factor of 2.
_CORNER_HZ, _CORNER_LOG_SD = 0.12, math.log(2)
_GUESS = [0.2, 1.0, 0.15, 0.3, 1.0, 0.05, 1.0, 1.5, 900, 1.0, 150, 2]
_SHARE_SD_POINTS = 6.0  # the sampling noise of a group's share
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


def vomiting_gap_probits() -> float:
    """Return the mean distance from the share with nausea to the share who vomit, in surveys."""
    nausea, vomited = ndtri(np.array(list(human_data.SURVEYS.values())).T / 100)
    return float(np.mean(nausea - vomited))


def fit_population(
    model: Calibration,
    vomiting: Observations,
    nausea_percent: Floats = FORE_AFT_NAUSEA_PERCENT,
    prior_points: float = PRIOR_POINTS,
    *,
    without: str | None = None,
) -> Calibration:
    """Fit twelve constants to all the group results at once, or to all but one study's.

    The model's other constants are kept. The search starts from its own, to save time.
    """
    prior, gap = _mccauley_surface(), vomiting_gap_probits()
    prior_weight = np.sqrt(prior_points / prior.minutes.size)
    studies = [study for study in horizontal.STUDIES if study != without]

    def tried(values: list[float]) -> Calibration:
        turn_gain, leak_s, long_gain, median_dose, log_dose_sd = values[7:]
        people = model.people._replace(
            leak_s=leak_s,
            long_gain=long_gain,
            median_dose=median_dose,
            log_dose_sd=log_dose_sd,
            log_nausea_to_vomiting=gap * log_dose_sd,
        )
        along, across = Beliefs(*values[:3]), Beliefs(*values[3:7])
        return replace(model, vertical=along, horizontal=across, turn_gain=turn_gain, people=people)

    def residuals(values: list[float]) -> Floats:
        fit = tried(values)
        vomited = sine_percent(fit, vomiting) - vomiting.vomited_percent
        strays = prior_weight * (sine_percent(fit, prior) - prior.vomited_percent)
        nausea = _FORE_AFT_WEIGHT * (fore_aft_percent(fit) - nausea_percent)
        shares = np.concatenate([vomited, strays, nausea.ravel()]) / _SHARE_SD_POINTS
        corner = math.log(fit.horizontal.expected_hz / _CORNER_HZ) / _CORNER_LOG_SD
        others = [horizontal.residuals(study, fit) for study in studies]
        return np.concatenate([shares, [corner], *others])

    people = model.people
    start = [*astuple(model.vertical)[:3], *astuple(model.horizontal), model.turn_gain]
    start += [people.leak_s, people.long_gain, people.median_dose, people.log_dose_sd]
    best = tried(fit_positive(residuals, _GUESS, start))
    to_vomiting = rounded(best.people.log_nausea_to_vomiting)
    return replace(best, people=best.people._replace(log_nausea_to_vomiting=to_vomiting))


def fits_without_each_study(model: Calibration) -> dict[str, Calibration]:
    observed = human_data.vertical_vomiting()
    return {study: fit_population(model, observed, without=study) for study in horizontal.STUDIES}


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


@cache
def _mccauley_surface() -> Observations:
    """A grid over the range of the experiments."""
    grid = np.meshgrid(
        np.geomspace(0.083, 0.7, 9), np.geomspace(0.0278, 0.555, 7), np.geomspace(7.5, 120, 5)
    )
    frequency_hz, rms_g, minutes = (axis.ravel() for axis in grid)
    return Observations(
        frequency_hz, rms_g, minutes, mccauley_percent(frequency_hz, rms_g, minutes)
    )
