"""How far a model is from each published study of horizontal motion and of roll, in closed form."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr, ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import Calibration
from saccule_engine.validation import human_data
from saccule_engine.validation.fitting import STEP_S, probits, steady_load
from saccule_engine.validation.motions import Sway
from saccule_engine.validation.orders import MOTIONS, PUBLISHED

# Assumptions: the sd of each kind of result, which sets its weight in the fit.
_CURVE_SD = 0.4  # in the log of the conflict; the curves are summaries of groups of about 20
_ORDER_SD = 0.15  # the log ratio of conflicts at which a study would see the order 84 % of the time
_TIME_SD_MINUTES = 1.5  # the same 12 people sat in every condition
_SHARE_SD_PROBITS = 0.4  # one group, on another scale than MISC
GROUP_SD = 1.0  # of the log threshold among people who were chosen for being susceptible

_LATERAL_HZ = np.geomspace(human_data.LATERAL_CURVE_HZ[0], human_data.LATERAL_CURVE_HZ[2], 8)
_FORE_AFT_HZ = np.geomspace(*human_data.FLAT_FORE_AFT_HZ, 5)
_THREE_AXES_HZ = np.geomspace(0.05, 0.8, 5)  # two octaves either side of that study's peak
_LEANING_HZ = (0.05, 0.08, 0.125, 0.16, 0.2)
_GOLDING_MINUTES = np.arange(STEP_S, 60 * human_data.GOLDING_LONGEST_MINUTES + 1, STEP_S) / 60
ROLLS = [
    Sway.rolling(human_data.ROLL_HZ, deg, human_data.ROLL_HEAD_HEIGHT_M)
    for deg in human_data.ROLL_PEAKS_DEG
]


class Measure(NamedTuple):
    """A study's figures other than its rankings."""

    misses: Callable[[Calibration], Floats]  # ours less theirs
    unit: str
    sd: float


def golding_minutes(levels: Floats, step_minutes: float, model: Calibration) -> Floats:
    """Return the group's mean time to moderate nausea, from the median rider's [frequency, step].

    The group's susceptibility is fitted: it is that at which the mean of the times is the study's.
    """
    short = posterior.level_at(human_data.GOLDING_MISC, model.people) - levels

    def minutes(susceptibility: float) -> Floats:
        still_riding = ndtr((short - susceptibility) / GROUP_SD)
        return np.asarray(still_riding.sum(axis=1) * step_minutes, np.float64)

    def excess(susceptibility: float) -> float:
        return float(np.mean(minutes(susceptibility) - human_data.GOLDING_MINUTES))

    return minutes(brentq(excess, -60, 60))


def _golding(model: Calibration) -> Floats:
    rms = human_data.GOLDING_PEAK / math.sqrt(2)
    sizes = model.horizontal.sine_conflict_size(human_data.GOLDING_HZ[:, None], rms)
    levels = np.log(steady_load(sizes, _GOLDING_MINUTES, model.people) / model.people.nausea_load)
    return np.asarray(golding_minutes(levels, STEP_S / 60, model) - human_data.GOLDING_MINUTES)


def _shape_misses(model: Calibration, hz: Floats, published: Floats | float) -> Floats:
    """The level is free, since such a study gives only the curve's shape."""
    misses = np.log(model.horizontal.sine_conflict_size(hz, 1.0) / published)
    return np.asarray(misses - misses.mean(), np.float64)


def _lateral_curve(model: Calibration) -> Floats:
    published = np.minimum(1, (human_data.LATERAL_CURVE_HZ[1] / _LATERAL_HZ) ** 2)
    return _shape_misses(model, _LATERAL_HZ, published)


def _flat_fore_aft(model: Calibration) -> Floats:
    return _shape_misses(model, _FORE_AFT_HZ, 1.0)


def _three_axes(model: Calibration) -> Floats:
    across, along = (
        beliefs.sine_conflict_size(_THREE_AXES_HZ, 1.0)
        for beliefs in (model.horizontal, model.vertical)
    )
    return np.asarray(np.log(across / along), np.float64)


def _leaning(model: Calibration) -> Floats:
    """Below 0.315 Hz, leaning into a sway made no clear difference."""
    pairs = [(Sway.leaning(hz, 1.0), Sway(hz, 1.0)) for hz in _LEANING_HZ]
    return np.log([one.conflict_size(model) / other.conflict_size(model) for one, other in pairs])


def _roll_alone(model: Calibration) -> Floats:
    sizes = np.array([roll.conflict_size(model) for roll in ROLLS])
    loads = steady_load(sizes, np.array(human_data.ROLL_MINUTES), model.people)
    share = ndtr(probits(loads, model.people.nausea_load, model.people)).mean()
    return np.array([ndtri(share) - ndtri(human_data.ROLL_NAUSEA_PERCENT / 100)])


CURVE_UNIT = "log of the conflict"
MEASURES = {
    "Golding et al. 2001": Measure(_golding, "min", _TIME_SD_MINUTES),
    "Donohew and Griffin 2004": Measure(_lateral_curve, CURVE_UNIT, _CURVE_SD),
    "Donohew and Griffin 2009": Measure(_leaning, CURVE_UNIT, _CURVE_SD),
    "Irmak et al. 2021": Measure(_flat_fore_aft, CURVE_UNIT, _CURVE_SD),
    "Three axes, 107 people": Measure(_three_axes, CURVE_UNIT, _CURVE_SD),
    "Joseph and Griffin 2008": Measure(_roll_alone, "probits", _SHARE_SD_PROBITS),
}
STUDIES = list(MEASURES | PUBLISHED)


def margins(study: str, model: Calibration) -> Floats:
    """Return the log ratio of the conflicts in each of a study's rankings. Over 0, it holds."""
    pairs = PUBLISHED.get(study, [])
    sizes = {name: MOTIONS[name].conflict_size(model) for pair in pairs for name in pair}
    return np.log([sizes[worse] / sizes[milder] for worse, milder in pairs])


def residuals(study: str, model: Calibration) -> Floats:
    """Return numbers whose squares add up to twice the study's negative log likelihood."""
    of_orders = np.sqrt(-2 * log_ndtr(margins(study, model) / _ORDER_SD))
    if measure := MEASURES.get(study):
        return np.concatenate([measure.misses(model) / measure.sd, of_orders])
    return np.asarray(of_orders, np.float64)
