"""Oman's two paths from the size of the conflict, c, to the load that sickens.

    slow = c / (leak_s s + 1)^2
    fast = fast_gain c slow / (fast_s s + 1)^2
    load = slow + fast

The fast path runs at three paces, since people differ in how quickly they sicken and recover.
"""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.sickness.constants import People

PACES = (1 / 3, 1.0, 3.0)
# An assumption: about what people can just feel, and three times the neurons' noise at rest.
UNFELT_SIZE = 0.02


def start() -> Floats:
    """The two lags of each fast path, and then of the slow one."""
    return np.zeros((len(PACES) + 1, 2))


def felt_size(squared_size: Floats) -> Floats:
    return np.sqrt(np.maximum(squared_size - UNFELT_SIZE**2, 0.0))


@kernel
def present(lags: Floats, people: People) -> Floats:
    return np.asarray(lags[-1, 1] + people.fast_gain * lags[:-1, 1] + 1e-30)


@kernel
def advance(lags: Floats, sizes: Floats, step_s: float, people: People) -> Floats:
    """The load at each step's end, [step, pace]."""
    loads = np.empty((len(sizes), len(PACES)))
    slow_share = -math.expm1(-step_s / people.leak_s)
    fast_shares = -np.expm1(-step_s * np.array(PACES) / people.fast_s)
    for step in range(len(sizes)):
        size = sizes[step] + 1e-30  # the speck keeps lags at rest out of the denormal numbers
        first, second = lags[-1, 0], lags[-1, 1]
        lags[-1, 0] += slow_share * (size - first)
        lags[-1, 1] += slow_share * ((first + lags[-1, 0]) / 2 - second)
        driven = size * (second + lags[-1, 1]) / 2
        for pace in range(len(PACES)):
            first = lags[pace, 0]
            lags[pace, 0] += fast_shares[pace] * (driven - first)
            lags[pace, 1] += fast_shares[pace] * ((first + lags[pace, 0]) / 2 - lags[pace, 1])
            loads[step, pace] = lags[-1, 1] + people.fast_gain * lags[pace, 1] + 1e-30
    return loads
