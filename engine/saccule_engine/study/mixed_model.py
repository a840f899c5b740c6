"""A mixed model of the sessions' log factors, with people as the sample.

    log factor = level + condition + axis weights + person + session

The last two are integrated out on a grid. A session's effect is normal, and a person's is the log
factor that matches a normal susceptibility. The constants are the posterior's mode under normal
priors that are centred on the built-in model.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import correlate1d
from scipy.optimize import minimize
from scipy.sparse import csr_array
from scipy.special import log_softmax, logsumexp, softmax, stdtrit

from saccule_engine.core.arrays import Floats, Integers

LEVEL, SPREAD, SESSION_SD, FIRST_CONDITION = range(4)  # the axis weights follow the conditions

_STEPS_PER_SD = 12
GRID_SDS = np.arange(-8 * _STEPS_PER_SD, 8 * _STEPS_PER_SD + 1) / _STEPS_PER_SD
"""The log factors at which likelihoods are taken, in built-in sds between people."""
_PERSON_STEPS = np.arange(-6 * _STEPS_PER_SD, 6 * _STEPS_PER_SD + 1)
PERSON_SDS = _PERSON_STEPS / _STEPS_PER_SD
_LEAST_SESSION_STEPS = 1.2  # a narrower normal would fall between the grid's points
_BLUR_SDS, _STRAY_SESSION = 9, 1e-14  # the likelihood of a session beyond that many sds
# The priors' sds: assumptions. A factor's is in built-in sds between people, and the rest in logs.
_FACTOR_SDS, _SPREAD_SD, _SESSION_SD, _AXIS_SD = 1.5, 0.5, 0.8, 0.7
_FEWEST_DEGREES = 4  # where the jackknife has fewer, the model's own variance makes up the rest
# Cubic interpolation between the middle two of four points, by the powers of the way between them.
_CATMULL_ROM = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2


@dataclass(frozen=True)
class Design:
    """Who had what. Means and sds are the built-in model's."""

    person: Integers  # of each session
    conditions: Floats  # [session, condition]: 1 or 0, without the reference
    axis_shares: Floats  # [session, axis], for those whose weights are free
    axis_start: Floats  # the log weights at which the likelihoods and the shares were taken
    person_mean: Floats  # of each person's susceptibility
    person_sd: Floats
    susceptibilities: Floats  # that match the log factors at PERSON_SDS
    between_sd: float  # of the log factors of people of whom nothing is known
    session_sd: float  # of the log factors of one person's sessions

    @property
    def first_axis(self) -> int:
        return FIRST_CONDITION + len(self.conditions.T)

    @property
    def prior_sds(self) -> Floats:
        of_conditions = [_FACTOR_SDS * self.between_sd] * self.conditions.shape[1]
        own = [_FACTOR_SDS * self.between_sd, _SPREAD_SD, _SESSION_SD]
        return np.array([*own, *of_conditions, *[_AXIS_SD] * len(self.axis_start)])


class Mode(NamedTuple):
    constants: Floats
    covariance: Floats  # if the model is right


class MixedModel:
    def __init__(self, design: Design, likelihoods: Floats) -> None:
        self._design, self._likelihoods = design, likelihoods
        self._step = design.between_sd / _STEPS_PER_SD
        self._people = len(design.person_sd)
        sessions = np.arange(len(design.person))
        self._by_person = csr_array((np.ones(len(sessions)), (design.person, sessions)))
        self._log_widths = np.log(np.gradient(design.susceptibilities))

    def mode(self) -> Mode:
        sds, everyone = self._design.prior_sds, np.ones(self._people)
        best = self._climb(np.zeros(len(sds)), np.diag(sds / math.sqrt(self._people)), everyone)
        nudges = 1e-3 * np.diag(sds)
        slopes = [
            self._cost(best + n, everyone)[1] - self._cost(best - n, everyone)[1] for n in nudges
        ]
        curvature = np.array(slopes) * sds / 2e-3  # in the priors' sds, where theirs is 1
        values, vectors = np.linalg.eigh((curvature + curvature.T) / 2)
        return Mode(best, (vectors / np.maximum(values, 1.0)) @ vectors.T * np.outer(sds, sds))

    def without(self, left_out: Integers, mode: Mode) -> Floats:
        """Return the constants as fitted without these people."""
        counted = np.ones(self._people)
        counted[left_out] = 0
        steps = np.asarray(np.linalg.cholesky(mode.covariance), np.float64)
        return self._climb(mode.constants, steps, counted)

    def reach(self, mode: Mode, refits: Floats, degrees: Floats) -> Floats:
        """Return half the width of each constant's 90 % interval.

        The jackknife over people holds even if the model is wrong. It cannot see what the data
        leave to the prior, so that is added, and with few people the model's own variance counts.
        """
        jackknife = (len(refits) - 1) * refits.var(axis=0)
        from_prior = ((mode.covariance / self._design.prior_sds) ** 2).sum(axis=1)
        total = np.maximum(degrees, _FEWEST_DEGREES)
        pooled = degrees * (jackknife + from_prior) + (total - degrees) * np.diag(mode.covariance)
        return np.asarray(stdtrit(total, 0.95) * np.sqrt(pooled / total), np.float64)

    def _climb(self, start: Floats, steps: Floats, counted: Floats) -> Floats:
        """The columns of `steps` are each about one sd of the posterior."""

        def cost(way: Floats) -> tuple[float, Floats]:
            value, slope = self._cost(start + steps @ way, counted)
            return value, slope @ steps

        best = minimize(cost, 0 * start, jac=True, method="BFGS", options={"gtol": 3e-3})
        return np.asarray(start + steps @ best.x, np.float64)

    def _cost(self, constants: Floats, counted: Floats) -> tuple[float, Floats]:
        """Return the negative log posterior and its gradient. Lengths are in the grid's steps."""
        design, first_axis, sds = self._design, self._design.first_axis, self._design.prior_sds
        constants = np.clip(constants, -20 * sds, 20 * sds)
        spread = math.exp(constants[SPREAD])
        grown = design.axis_shares * np.exp(2 * (constants[first_axis:] - design.axis_start))
        dose = np.maximum(1 - design.axis_shares.sum(axis=1), 0) + grown.sum(axis=1)
        centres = constants[LEVEL] + np.log(dose) / 2
        centres += design.conditions @ constants[FIRST_CONDITION:first_axis]

        blurred, by_session_sd = self._blurred(constants[SESSION_SD])
        places = centres / self._step + len(GRID_SDS) // 2
        logs, slopes = _around(blurred, places)
        unspread = design.susceptibilities / (spread * design.person_sd[:, None])
        scores = unspread - (design.person_mean / design.person_sd)[:, None]
        log_prior = log_softmax(self._log_widths - scores**2 / 2, axis=1)
        joint = self._by_person @ logs + log_prior
        evidence = logsumexp(joint, axis=1)
        belief = np.exp(joint - evidence[:, None]) * counted[:, None]

        own_belief = belief[design.person]
        by_centre = (own_belief * slopes).sum(axis=1) / self._step
        by_spread = ((belief - counted[:, None] * np.exp(log_prior)) * scores * unspread).sum()
        gradient = [
            by_centre.sum(),
            by_spread,
            (own_belief * _around(by_session_sd, places)[0]).sum(),
            *by_centre @ design.conditions,
            *(by_centre / dose) @ grown,
        ]
        value = ((constants / sds) ** 2).sum() / 2 - evidence @ counted
        return float(value), constants / sds**2 - np.array(gradient)

    def _blurred(self, log_ratio: float) -> tuple[Floats, Floats]:
        """Return the log likelihoods with the sessions' effects integrated out, and their slope."""
        free = (math.exp(log_ratio) * self._design.session_sd / self._step) ** 2
        variance = free + _LEAST_SESSION_STEPS**2
        reach = min(math.ceil(_BLUR_SDS * math.sqrt(variance)), len(GRID_SDS))
        squares = np.arange(-reach, reach + 1) ** 2 / variance
        blur = softmax(-squares / 2)
        change = blur * (squares - blur @ squares) * free / variance
        blurred, changed = (
            correlate1d(self._likelihoods, each, mode="nearest") for each in (blur, change)
        )
        blurred += _STRAY_SESSION
        return np.log(blurred), changed / blurred


def _around(curves: Floats, places: Floats) -> tuple[Floats, Floats]:
    """Return each curve, and its slope, at each person's step from its own place."""
    whole = np.floor(places)
    powers = (places - whole)[:, None] ** np.arange(4)
    reach = np.arange(_PERSON_STEPS[0] - 1, _PERSON_STEPS[-1] + 3)
    points = np.clip(whole.astype(np.int64)[:, None] + reach, 0, curves.shape[1] - 1)
    fours = np.lib.stride_tricks.sliding_window_view(np.take_along_axis(curves, points, 1), 4, 1)
    values, slopes = (
        np.einsum("spk,sk->sp", fours, weights)
        for weights in (powers @ _CATMULL_ROM, (powers[:, :3] * [1, 2, 3]) @ _CATMULL_ROM[1:])
    )
    return values, slopes
