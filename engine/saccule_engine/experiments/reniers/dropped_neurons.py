"""The two neurons that the thesis tries and drops (5.2). Neither has noise of its own."""

from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel

_STEP = 0.01  # ms for Izhikevich's; FitzHugh and Nagumo's time has no unit
_STEPS = 400_000
_LONGEST_PATTERN = 12


class Izhikevich(NamedTuple):
    a: float = 0.02
    b: float = 0.2
    c: float = -65.0
    d: float = 8.0


# The first is the thesis's. The others vary its constants, to fire fast or in bursts.
IZHIKEVICH_CELLS = {
    "tonic": Izhikevich(),
    "fast": Izhikevich(a=0.1, d=2.0),
    "adapting": Izhikevich(b=0.25, d=2.0),
    "bursting": Izhikevich(c=-50.0, d=2.0),
}


@kernel
def izhikevich_voltage(cell: Izhikevich, current: float) -> Floats:
    """Eqs. 5.1 and 5.2."""
    trace = np.empty(_STEPS)
    v, u = cell.c, cell.b * cell.c
    for step in range(_STEPS):
        rise, recovery = 0.04 * v * v + 5 * v + 140 - u + current, cell.a * (cell.b * v - u)
        v, u = v + _STEP * rise, u + _STEP * recovery
        trace[step] = v
        if v >= 30:
            v, u = cell.c, u + cell.d
    return trace


@kernel
def fitzhugh_nagumo_voltage(current: float) -> Floats:
    """Eqs. 5.3 and 5.4, with the customary constants, since the thesis gives none."""
    trace = np.empty(_STEPS)
    v = w = 0.0
    for step in range(_STEPS):
        rise, recovery = v - v**3 / 3 - w + current, 0.08 * (v + 0.7 - 0.8 * w)
        v, w = v + _STEP * rise, w + _STEP * recovery
        trace[step] = v
    return trace


def settled_intervals(voltage: Floats) -> Floats:
    """Between upward crossings of zero, after the first quarter."""
    late = voltage[len(voltage) // 4 :]
    return np.diff(np.flatnonzero((late[:-1] < 0) & (late[1:] >= 0))) * _STEP


def unrepeated_cv(intervals: Floats) -> float:
    """The CV that is left once a repeating pattern is allowed for. A random train keeps all."""
    lags = range(1, _LONGEST_PATTERN + 1)
    least = min(np.std(intervals[lag:] - intervals[:-lag]) for lag in lags)
    return float(least / np.sqrt(2) / intervals.mean())
