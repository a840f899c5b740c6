"""Separate a path from white noise, with a Kalman smoother for a body whose jerk is random.

The model has one free ratio, given here as the corner frequency above which noise outweighs the
path. It is found by maximum likelihood, and the size of the noise with it (Durbin and Koopman,
Time Series Analysis by State Space Methods).
"""

import math
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel

_CORNERS = 20  # tried, in equal ratios up to the sample rate
_LONGEST_STEP_S = 5.0  # after a longer gap the filter starts again
_VAGUE = 1e6  # the variance of what is unknown at a start, in units of the noise's
_SAMPLES_TO_START = 3  # their errors say nothing of the model


class Fit(NamedTuple):
    misfit: float  # minus the log likelihood
    corner_hz: float
    noise: float  # its standard deviation on each axis


def best_fit(time_s: Floats, values: Floats, lowest_hz: float) -> Fit:
    step_s = float(np.median(np.diff(time_s)))
    fits = []
    for corner_hz in np.geomspace(lowest_hz, 1 / step_s, _CORNERS).tolist():
        count, log_variances, squares, _ = _filter(time_s, values, _jerk(corner_hz, step_s))
        variance = max(squares, 1e-18) / max(count * values.shape[1], 1)
        misfit = values.shape[1] * (count * math.log(variance) + log_variances) / 2
        fits.append(Fit(misfit, corner_hz, math.sqrt(variance)))
    return min(fits)


def smoothed(time_s: Floats, values: Floats, corner_hz: float) -> Floats:
    step_s = float(np.median(np.diff(time_s)))
    return values - _noise(time_s, _filter(time_s, values, _jerk(corner_hz, step_s))[3])


def hidden_variance(fit: Fit, step_s: float, band_hz: tuple[float, float]) -> float:
    """Return the variance of the acceleration that the model expects the noise to hide."""
    span = max(0.0, 1 / max(fit.corner_hz, band_hz[0]) - 1 / band_hz[1])
    return 2 * _jerk(fit.corner_hz, step_s) * fit.noise**2 * span / (2 * math.pi) ** 2


def _jerk(corner_hz: float, step_s: float) -> float:
    """Return the spectral density of the jerk, in units of the noise's variance."""
    return (2 * math.pi * corner_hz) ** 6 * step_s


@inline
def _predict(state: Floats, step_s: float) -> None:
    """Move each column of position, velocity and acceleration one step on, in place."""
    for column in range(state.shape[1]):
        state[0, column] += step_s * (state[1, column] + step_s / 2 * state[2, column])
        state[1, column] += step_s * state[2, column]


@kernel
def _filter(time_s: Floats, values: Floats, jerk: float) -> tuple[int, float, float, Floats]:
    """Return the likelihood's terms, and each sample's three gains and its weighted errors."""
    axes = values.shape[1]
    state, spread, trace = np.zeros((3, axes)), np.zeros((3, 3)), np.empty((len(values), 3 + axes))
    count, log_variances, squares, since_start = 0, 0.0, 0.0, 0
    for i in range(len(values)):
        step_s = time_s[i] - time_s[i - 1] if i else math.inf
        if i == 0 or step_s > _LONGEST_STEP_S:
            state[:], spread[:], since_start = 0.0, 0.0, 0
            later = min(i + 1, len(values) - 1)
            for axis in range(axes):
                state[0, axis] = values[i, axis]
                change = values[later, axis] - values[i, axis]
                state[1, axis] = change / max(time_s[later] - time_s[i], 1e-9)
            spread[0, 0] = spread[1, 1] = spread[2, 2] = _VAGUE
        else:
            _predict(state, step_s)
            _predict(spread, step_s)
            _predict(spread.T, step_s)
            reach = (step_s**2 / 2, step_s, 1.0)
            for a in range(3):
                for b in range(3):
                    spread[a, b] += jerk * reach[a] * reach[b] * step_s / (5 - a - b)
        shared, variance = (spread[0, 0], spread[1, 0], spread[2, 0]), spread[0, 0] + 1
        is_counted, since_start = since_start >= _SAMPLES_TO_START, since_start + 1
        count, log_variances = count + is_counted, log_variances + is_counted * math.log(variance)
        for axis in range(axes):
            error = values[i, axis] - state[0, axis]
            trace[i, 3 + axis] = error / variance
            squares += is_counted * error**2 / variance
            for a in range(3):
                state[a, axis] += shared[a] * error / variance
        for a in range(3):
            trace[i, a] = shared[a] / variance
            for b in range(3):
                spread[a, b] -= shared[a] * shared[b] / variance
    return count, log_variances, squares, trace


@kernel
def _noise(time_s: Floats, trace: Floats) -> Floats:
    """Return the likeliest noise in each sample, by a pass backwards."""
    found = np.empty((len(trace), trace.shape[1] - 3))
    for axis in range(found.shape[1]):
        place = speed = push = 0.0  # what later samples say of the state's errors
        for i in range(len(trace) - 1, -1, -1):
            explained = trace[i, 0] * place + trace[i, 1] * speed + trace[i, 2] * push
            found[i, axis] = trace[i, 3 + axis] - explained
            place += found[i, axis]
            step_s = time_s[i] - time_s[max(i - 1, 0)]
            speed, push = speed + step_s * place, push + step_s * (speed + step_s / 2 * place)
            if step_s > _LONGEST_STEP_S:
                place = speed = push = 0.0
    return found
