"""The Bayesian filter over specific force, which undoes the afferents' dynamics.

Each axis has a Gaussian belief over the force, the afferents' memory of it, and the sum of the
forces in the current reporting window. The prior is a wide random walk, which knows no frequency.
"""

import numpy as np

from engine.afferents.dynamics import MEMORY, TAPS, lag_decays, remember
from engine.arrays import Floats, StageState
from engine.gravity import G
from engine.jit import inline, kernel
from engine.perception.posterior import Posterior
from engine.timebase import LEAD_IN_TICKS, TICK_S

_SUM = MEMORY
_SIZE = MEMORY + 1
_WALK_SD = 0.15 * G  # a tick's change in force, before its spikes are seen
_FIRST_SD = 4 * G
_FIRST_STEADY_TICK = 3 - LEAD_IN_TICKS  # before it the neurons are still finding their rates


def start() -> StageState:
    covariance = np.zeros((3, _SIZE, _SIZE))
    covariance[:, :MEMORY, :MEMORY] = _FIRST_SD**2  # an unknown force that has long been there
    return {"mean": np.zeros((3, _SIZE)), "covariance": covariance}


def update(
    state: StageState, readings: Floats, weights: Floats, first_tick: int, window_ticks: int
) -> Posterior:
    """Take readings, [population, tick, (estimate, variance), axis], of `weights` @ memory."""
    ticks = max(0, readings.shape[1] + min(first_tick, 0))  # the lead-in is not reported
    beliefs, surprise = np.empty((6, ticks, 3)), np.zeros(ticks)
    _filter(
        readings,
        weights,
        lag_decays(TICK_S),
        first_tick,
        window_ticks,
        state["mean"],
        state["covariance"],
        beliefs,
        surprise,
    )
    force, sd, prior_force, prior_sd, window_mean, window_sd = beliefs
    return Posterior(force, sd, prior_force, prior_sd, surprise, window_mean, window_sd)


@kernel
def _filter(
    readings: Floats,
    weights: Floats,
    decays: Floats,
    first_tick: int,
    window_ticks: int,
    means: Floats,
    covariances: Floats,
    beliefs: Floats,
    surprise: Floats,
) -> None:
    shared = np.empty(_SIZE)
    for axis in range(3):
        mean, covariance = means[axis], covariances[axis]
        for row in range(readings.shape[1]):
            tick = first_tick + row
            if tick < _FIRST_STEADY_TICK:
                continue
            in_window = tick % window_ticks
            keep_sum = 1.0 if in_window else 0.0
            # The lead-in holds one force, so the belief about it only sharpens.
            walk = _WALK_SD**2 if tick >= 0 else 0.0
            _predict(mean, covariance, decays, keep_sum, walk, shared)
            prior_mean, prior_variance = mean[0], covariance[0, 0]
            for population in range(len(weights)):
                reading = readings[population, row, 0, axis]
                noise = readings[population, row, 1, axis]
                _observe(mean, covariance, weights[population], reading, noise, shared)
            if tick < 0:
                continue
            out = tick - max(first_tick, 0)
            ratio = covariance[0, 0] / prior_variance
            shift = (mean[0] - prior_mean) ** 2 / prior_variance
            surprise[out] += 0.5 * (ratio - 1 - np.log(ratio) + shift)
            beliefs[0, out, axis], beliefs[1, out, axis] = mean[0], np.sqrt(covariance[0, 0])
            beliefs[2, out, axis], beliefs[3, out, axis] = prior_mean, np.sqrt(prior_variance)
            beliefs[4, out, axis] = mean[_SUM] / (in_window + 1)
            beliefs[5, out, axis] = np.sqrt(covariance[_SUM, _SUM]) / (in_window + 1)


@inline
def _predict(
    mean: Floats, covariance: Floats, decays: Floats, keep_sum: float, walk: float, share: Floats
) -> None:
    """Each element keeps part of an old element and takes a `share` of the new force."""
    for i in range(_SIZE):
        share[i] = 0.0
    share[0] = share[_SUM] = 1.0
    for lag in range(MEMORY - TAPS):
        share[TAPS + lag] = 1 - decays[lag]
    _advance(mean, decays, keep_sum)
    for i in range(_SIZE):
        _advance(covariance[i], decays, keep_sum)
    for i in range(_SIZE):
        _advance(covariance[:, i], decays, keep_sum)
    for i in range(_SIZE):
        for j in range(_SIZE):
            covariance[i, j] += walk * share[i] * share[j]


@inline
def _advance(vector: Floats, decays: Floats, keep_sum: float) -> None:
    remember(vector, decays, vector[0])
    vector[_SUM] = keep_sum * vector[_SUM] + vector[0]


@inline
def _observe(
    mean: Floats, covariance: Floats, weights: Floats, reading: float, noise: float, link: Floats
) -> None:
    for j in range(_SIZE):
        link[j] = 0.0
    for i in range(MEMORY):
        for j in range(_SIZE):
            link[j] += weights[i] * covariance[i, j]
    variance, error = noise, reading
    for i in range(MEMORY):
        variance += weights[i] * link[i]
        error -= weights[i] * mean[i]
    precision = 1 / variance
    for i in range(_SIZE):
        mean[i] += link[i] * precision * error
        for j in range(_SIZE):
            covariance[i, j] -= link[i] * link[j] * precision
