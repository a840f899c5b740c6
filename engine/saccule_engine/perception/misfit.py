"""The part of the estimate's error that more afferents would not remove.

The likelihood takes a neuron's rate to follow its drive with a set gain and lead. That is slightly
wrong in large or fast motion, alike for all neurons. These are allowances for it, worked out from
the decoded force; engine_tests/test_decoder.py holds the resulting band to its coverage.
"""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S

_GAIN_ERROR = 3e-4  # of the force's departure from its recent level
_TIMING_ERROR_TICKS = 0.003
_BEND_ERROR = 0.01  # of the second difference between ticks
_RECTIFICATION = 0.012 / G  # times the square of the change in a tick
_LEVEL_TICKS = 10 / TICK_S


class _Recent(Record):
    force: float
    change: float
    level: float


class _Errors(Record):
    """Sums over the open window."""

    gain: float
    timing: float
    bend: float
    rectification: float


class MisfitState(State):
    recent: Table  # a _Recent for each axis
    sums: Table  # an _Errors for each axis


def start() -> MisfitState:
    return MisfitState(recent=_Recent.table(3), sums=_Errors.table(3))


def window_sd(state: MisfitState, force: Floats, first_tick: int, window_ticks: int) -> Floats:
    """For each tick and axis, the allowance for the mean of the window so far."""
    return _window_sd(force, first_tick, window_ticks, state.recent, state.sums)


@kernel
def _window_sd(
    force: Floats, first_tick: int, window_ticks: int, recent: Table, sums: Table
) -> Floats:
    sd = np.empty_like(force)
    for axis in range(3):
        kept, total = recent[axis], sums[axis]
        last, last_change, level = kept.force, kept.change, kept.level
        for row in range(len(force)):
            tick, now = first_tick + row, force[row, axis]
            if tick == 0:
                last = level = now
            in_window = tick % window_ticks
            if in_window == 0:
                total.gain = total.timing = total.bend = total.rectification = 0.0
            change = now - last
            total.gain += _GAIN_ERROR * (now - level)
            total.timing += _TIMING_ERROR_TICKS * change
            total.bend += _BEND_ERROR * (change - last_change)
            total.rectification += _RECTIFICATION * change * change
            squares = total.gain**2 + total.timing**2 + total.bend**2 + total.rectification**2
            sd[row, axis] = np.sqrt(squares) / (in_window + 1)
            last, last_change = now, change
            level += (now - level) / _LEVEL_TICKS
        kept.force, kept.change, kept.level = last, last_change, level
    return sd
