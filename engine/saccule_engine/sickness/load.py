"""Oman's two paths from the size of the conflict, c, to the load that sickens.

    slow = c / (leak_s s + 1)^2 + long_gain c / (LONG_LAG_S s + 1)
    fast = fast_gain c slow / (fast_s s + 1)^2
    load = slow + fast

The fast path runs at three paces, since people differ in how quickly they sicken and recover.
"""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.sickness.constants import People

PACES = (1 / 3, 1.0, 3.0)
# An assumption: the data end at 2 h, so they cannot fix it.
LONG_LAG_S = 7200.0
SLOW, LONG = len(PACES), len(PACES) + 1  # rows of the lags
# An assumption: about what people can just feel, and three times the neurons' noise at rest.
UNFELT_SIZE = 0.02


def start() -> Floats:
    """A row for the two lags of each fast path, one for the slow path's, and one for the long."""
    return np.zeros((LONG + 1, 2))


@kernel
def felt_size(squared_size: Floats, factor: float) -> Floats:
    sizes = np.empty(len(squared_size))
    for tick in range(len(sizes)):
        sizes[tick] = factor * math.sqrt(max(squared_size[tick] - UNFELT_SIZE**2, 0.0))
    return sizes


@kernel
def present(lags: Floats, people: People) -> Floats:
    return np.asarray(_slow(lags, people) + people.fast_gain * lags[:SLOW, 1] + 1e-30)


@inline
def _slow(lags: Floats, people: People) -> float:
    return float(lags[SLOW, 1] + people.long_gain * lags[LONG, 0])


@kernel
def advance(lags: Floats, sizes: Floats, step_s: float, people: People) -> Floats:
    """The load at each step's end, [step, pace]."""
    loads = np.empty((len(sizes), len(PACES)))
    slow_share = -math.expm1(-step_s / people.leak_s)
    long_share = -math.expm1(-step_s / LONG_LAG_S)
    fast_shares = -np.expm1(-step_s * np.array(PACES) / people.fast_s)
    for step in range(len(sizes)):
        size = sizes[step] + 1e-30  # the speck keeps lags at rest out of the denormal numbers
        first, slow_before = lags[SLOW, 0], _slow(lags, people)
        lags[SLOW, 0] += slow_share * (size - first)
        lags[SLOW, 1] += slow_share * ((first + lags[SLOW, 0]) / 2 - lags[SLOW, 1])
        lags[LONG, 0] += long_share * (size - lags[LONG, 0])
        slow = _slow(lags, people)
        driven = size * (slow_before + slow) / 2
        for pace in range(len(PACES)):
            first = lags[pace, 0]
            lags[pace, 0] += fast_shares[pace] * (driven - first)
            lags[pace, 1] += fast_shares[pace] * ((first + lags[pace, 0]) / 2 - lags[pace, 1])
            loads[step, pace] = slow + people.fast_gain * lags[pace, 1] + 1e-30
    return loads
