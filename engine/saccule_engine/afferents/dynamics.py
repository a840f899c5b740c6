"""A discrete filter for the afferents' fractional dynamics.

A fractional power is a sum of first-order lags. So the filter's memory is the last few inputs and
a bank of lags with fixed rates, and its output is a weighted sum of them. That form is stable by
construction, and one memory serves both kinds of afferent, in the nerve and in the decoder.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from saccule_engine.core.arrays import Complexes, Floats
from saccule_engine.core.jit import inline

TAPS = 4
_LAG_RATES = np.array([0.02, 0.09, 0.4, 1.8, 8.0, 36.0])  # 1/s
MEMORY = TAPS + _LAG_RATES.size


@cache
def lag_decays(step_s: float) -> Floats:
    return np.asarray(np.exp(-_LAG_RATES * step_s), np.float64)


def memory_response(frequency_hz: Floats, step_s: float) -> Complexes:
    """The response of each element of the memory, [frequency, element]."""
    delay = np.exp(-2j * np.pi * frequency_hz * step_s)[:, None]
    decays = lag_decays(step_s)
    return np.hstack([delay ** np.arange(TAPS), (1 - decays) / (1 - decays * delay)])


def fit_weights(target: Callable[[Floats], Complexes], step_s: float, band_hz: float) -> Floats:
    """Weights on the memory that give the target response, closest at low frequencies."""
    frequency_hz = np.concatenate([[0.0], np.geomspace(1e-3, band_hz, 200)])
    wanted = target(frequency_hz)
    importance = 1 / (np.abs(wanted) * (1 + frequency_hz))
    importance[0] *= 1e3  # gravity must come through exactly
    rows = memory_response(frequency_hz, step_s) * importance[:, None]
    goal = wanted * importance
    stop_hz = 0.5 / step_s
    if stop_hz > 4 * band_hz:  # there is room to roll off above the band
        rows = np.vstack([rows, memory_response(np.array([stop_hz]), step_s)])
        goal = np.append(goal, 0)
    # The fastest lag is nearly a sum of taps; a slight ridge stops them from cancelling each other.
    ridge = 5e-4 / abs(wanted[0]) * np.eye(MEMORY)
    weights = np.linalg.lstsq(
        np.vstack([rows.real, rows.imag, ridge]),
        np.concatenate([goal.real, goal.imag, np.zeros(MEMORY)]),
    )[0]
    return np.asarray(weights, np.float64)


@inline
def remember(memory: Floats, decays: Floats, value: float) -> None:
    """Push one input into the memory."""
    for tap in range(TAPS - 1, 0, -1):
        memory[tap] = memory[tap - 1]
    memory[0] = value
    for lag in range(decays.size):
        memory[TAPS + lag] = value + decays[lag] * (memory[TAPS + lag] - value)
