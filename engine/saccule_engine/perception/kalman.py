"""The Bayesian filter over specific force, which undoes the afferents' dynamics.

Each axis has a Gaussian belief over the force, the afferents' memory of it, and the sum of the
forces in the current reporting window. The prior is a wide random walk, which knows no frequency.
"""

import numpy as np

from saccule_engine.afferents.dynamics import MEMORY, TAPS, lag_decays
from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.lanes import AXIS_LANES, load, store
from saccule_engine.core.state import State
from saccule_engine.core.timebase import LEAD_IN_TICKS, TICK_S
from saccule_engine.perception.posterior import Posterior

_SUM = MEMORY
_SIZE = MEMORY + 1
_WALK_SD = 0.15 * G  # a tick's change in force, before its spikes are seen
_FIRST_SD = 4 * G
_FIRST_STEADY_TICK = 3 - LEAD_IN_TICKS  # before it the neurons are still finding their rates


class KalmanState(State):
    mean: Floats
    covariance: Floats


def start() -> KalmanState:
    covariance = np.zeros((_SIZE, _SIZE, AXIS_LANES))
    covariance[:MEMORY, :MEMORY] = _FIRST_SD**2  # an unknown force that has long been there
    return KalmanState(mean=np.zeros((_SIZE, AXIS_LANES)), covariance=covariance)


def update(
    state: KalmanState, readings: Floats, weights: Floats, first_tick: int, window_ticks: int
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
        state.mean,
        state.covariance,
        beliefs,
        surprise,
    )
    return Posterior(
        beliefs[0], beliefs[1], beliefs[2], beliefs[3], surprise, beliefs[4], beliefs[5]
    )


@kernel
def _filter(
    readings: Floats,
    weights: Floats,
    decays: Floats,
    first_tick: int,
    window_ticks: int,
    mean: Floats,
    covariance: Floats,
    beliefs: Floats,
    surprise: Floats,
) -> None:
    """The three axes run side by side, in lanes."""
    link, reading = np.empty_like(mean), np.ones((2, AXIS_LANES))
    share = np.zeros(_SIZE)  # what each element takes of the new force
    share[0] = share[_SUM] = 1.0
    for lag in range(MEMORY - TAPS):
        share[TAPS + lag] = 1 - decays[lag]
    for row in range(max(0, _FIRST_STEADY_TICK - first_tick), readings.shape[1]):
        tick = first_tick + row
        in_window, out = tick % window_ticks, tick - max(first_tick, 0)
        # The lead-in holds one force, so the belief about it only sharpens.
        walk = _WALK_SD**2 if tick >= 0 else 0.0
        _predict(mean, covariance, decays, 1.0 if in_window else 0.0, walk, share)
        for axis in range(3 if tick >= 0 else 0):
            beliefs[2, out, axis] = mean[0, axis]
            beliefs[3, out, axis] = np.sqrt(covariance[0, 0, axis])
        for population in range(len(weights)):
            for axis in range(3):
                reading[0, axis] = readings[population, row, 0, axis]
                reading[1, axis] = readings[population, row, 1, axis]
            _observe(mean, covariance, weights[population], reading, link)
        for axis in range(3 if tick >= 0 else 0):
            variance, prior_variance = covariance[0, 0, axis], beliefs[3, out, axis] ** 2
            ratio = variance / prior_variance
            shift = (mean[0, axis] - beliefs[2, out, axis]) ** 2 / prior_variance
            surprise[out] += 0.5 * (ratio - 1 - np.log(ratio) + shift)
            beliefs[0, out, axis], beliefs[1, out, axis] = mean[0, axis], np.sqrt(variance)
            beliefs[4, out, axis] = mean[_SUM, axis] / (in_window + 1)
            beliefs[5, out, axis] = np.sqrt(covariance[_SUM, _SUM, axis]) / (in_window + 1)


@inline
def _at(row: int, column: int) -> int:
    return (row * _SIZE + column) * AXIS_LANES


@inline
def _predict(
    mean: Floats, covariance: Floats, decays: Floats, keep_sum: float, walk: float, share: Floats
) -> None:
    _advance(mean, 0, _at(0, 1), decays, keep_sum)
    for i in range(_SIZE):
        _advance(covariance, _at(i, 0), _at(0, 1), decays, keep_sum)
    for j in range(_SIZE):
        _advance(covariance, _at(0, j), _at(1, 0), decays, keep_sum)
        added = walk * share[j]
        for i in range(_SIZE):
            store(covariance, _at(i, j), load(covariance, _at(i, j)) + added * share[i])


@inline
def _advance(moments: Floats, first: int, stride: int, decays: Floats, keep_sum: float) -> None:
    """As `dynamics.remember` does, for a row or column whose force stays as it was."""
    force = load(moments, first)
    for tap in range(TAPS - 1, 0, -1):
        store(moments, first + tap * stride, load(moments, first + (tap - 1) * stride))
    for lag in range(MEMORY - TAPS):
        at = first + (TAPS + lag) * stride
        store(moments, at, force + decays[lag] * (load(moments, at) - force))
    store(moments, first + _SUM * stride, keep_sum * load(moments, first + _SUM * stride) + force)


@inline
def _observe(
    mean: Floats, covariance: Floats, weights: Floats, reading: Floats, link: Floats
) -> None:
    for j in range(_SIZE):
        linked = weights[0] * load(covariance, _at(0, j))
        for i in range(1, MEMORY):
            linked += weights[i] * load(covariance, _at(i, j))
        store(link, _at(0, j), linked)
    error, variance = load(reading, 0), load(reading, AXIS_LANES)
    for i in range(MEMORY):
        variance += weights[i] * load(link, _at(0, i))
        error = error - weights[i] * load(mean, _at(0, i))
    precision = 1 / variance
    for i in range(_SIZE):
        linked = load(link, _at(0, i))
        store(mean, _at(0, i), load(mean, _at(0, i)) + linked * precision * error)
        for j in range(_SIZE):
            shrink = linked * load(link, _at(0, j)) * precision
            store(covariance, _at(i, j), load(covariance, _at(i, j)) - shrink)
