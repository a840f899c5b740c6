"""The six-degree subjective vertical conflict model "In1" (Inoue, Liu and Wada 2023).

Its variant of 2025 gives the misery scale, MISC. The symbols are the authors'.
"""

import math
from typing import Annotated

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record
from saccule_engine.core.state import State
from saccule_engine.core.timebase import SAMPLE_S, SAMPLES_PER_TICK, SETTLING_TICKS
from saccule_engine.core.triples import dot, minus, plus, row, scaled, set_row, turned, unit

_G = 9.81
_KA, _KW, _KWC, _KVC, _KAC = 0.1, 0.1, 10.0, 5.0, 0.5
_TAU_S, _CANAL_S, _ADAPTATION_S = 2.0, 7.0, 190.0
_MSI_B, _MSI_LAG_S, _MSI_TOP = 0.5, 720.0, 85.0
_MISC_B, _MISC_SLOW_S, _MISC_FAST_S, _MISC_FAST_GAIN = 1.9, 277.0, 23.9, 5.97

_GRAVITY, _CANAL, _ADAPTED, _MODELLED_CANAL, _SENSED, _MODELLED, _INTEGRAL = range(7)
_SETTLING_SAMPLES = SETTLING_TICKS * SAMPLES_PER_TICK


class _Lags(Record):
    msi: Annotated[Floats, 2]
    slow_misc: Annotated[Floats, 2]
    fast_misc: Annotated[Floats, 2]


class _Peaks(Record):
    msi_percent: float
    misc: float


class SvcState(State):
    observers: Floats  # for MSI and for MISC, each with the rows above
    lags: _Lags
    peaks: _Peaks


def start() -> SvcState:
    return SvcState(observers=np.zeros((2, 7, 3)), lags=_Lags.new(), peaks=_Peaks.new())


def advance(state: SvcState, force: Floats, spin: Floats, first_tick: int) -> Floats:
    """MISC at the end of each tick."""
    first = first_tick * SAMPLES_PER_TICK
    return _advance(force, spin, first, state.observers, state.lags, state.peaks)


@kernel
def _advance(
    force: Floats, spin: Floats, first_sample: int, observers: Floats, lags: _Lags, peaks: _Peaks
) -> Floats:
    for_msi, for_misc = observers[0], observers[1]
    conflict = unadapted = _squared_conflict(force, spin, first_sample, 1 / _ADAPTATION_S, for_msi)
    if row(for_msi, _CANAL) != (0.0, 0.0, 0.0):
        unadapted = _squared_conflict(force, spin, first_sample, 0.0, for_misc)
    else:  # until the head first turns, the two observers are one
        for at in range(len(for_msi)):
            set_row(for_misc, at, row(for_msi, at))
    return _symptoms(conflict, unadapted, lags, peaks)[SAMPLES_PER_TICK - 1 :: SAMPLES_PER_TICK]


@kernel
def _squared_conflict(
    force: Floats, spin: Floats, first_sample: int, adaptation_rate: float, kept: Floats
) -> Floats:
    """Semi-implicit Euler steps: plain ones would take damping from the loop, which rings."""
    conflicts = np.zeros(len(force))
    dt = SAMPLE_S
    for index in range(len(force)):
        f, w = row(force, index), row(spin, index)
        g = turned(row(kept, _GRAVITY), w, dt)
        if first_sample + index < _SETTLING_SAMPLES:
            g = plus(g, 1 / (first_sample + index + 1), minus(f, g))
            vertical = scaled(unit(g), _G)
            is_last = first_sample + index == _SETTLING_SAMPLES - 1
            set_row(kept, _GRAVITY, vertical if is_last else g)
            set_row(kept, _SENSED, vertical)
            set_row(kept, _MODELLED, vertical)
            set_row(kept, _INTEGRAL, scaled(vertical, 1 / _KVC))
            continue
        v, v_hat, canal_hat = row(kept, _SENSED), row(kept, _MODELLED), row(kept, _MODELLED_CANAL)
        unadapted = minus(w, row(kept, _CANAL))
        ws = minus(unadapted, row(kept, _ADAPTED))
        # Both algebraic loops, solved.
        w_hat = scaled(plus(scaled(w, _KW), _KWC, plus(ws, 1.0, canal_hat)), 1 / (1 + _KWC))
        ws_hat = minus(w_hat, canal_hat)
        f_hat = plus(scaled(minus(f, g), _KA), _KAC, plus(minus(f, v), 1.0, v_hat))
        f_hat = scaled(plus(f_hat, _KVC, row(kept, _INTEGRAL)), 1 / (1 + _KAC))

        v = plus(turned(v, ws, dt), dt / _TAU_S, minus(f, v))
        v_hat = plus(turned(v_hat, ws_hat, dt), dt / _TAU_S, minus(f_hat, v_hat))
        gap = minus(v, v_hat)
        set_row(kept, _GRAVITY, g)
        set_row(kept, _SENSED, v)
        set_row(kept, _MODELLED, v_hat)
        set_row(kept, _INTEGRAL, plus(row(kept, _INTEGRAL), dt, gap))
        set_row(kept, _CANAL, plus(row(kept, _CANAL), dt / _CANAL_S, unadapted))
        set_row(kept, _ADAPTED, plus(row(kept, _ADAPTED), dt * adaptation_rate, ws))
        set_row(kept, _MODELLED_CANAL, plus(canal_hat, dt / _CANAL_S, ws_hat))
        conflicts[index] = dot(gap, gap)
    return conflicts


@inline
def _lag_twice(lags: Floats, value: float, seconds: float) -> float:
    follow = -math.expm1(-SAMPLE_S / seconds)
    lags[0] += follow * (value + 1e-30 - lags[0])
    lags[1] += follow * (lags[0] - lags[1])
    return float(lags[1])


@kernel
def _symptoms(conflict: Floats, unadapted: Floats, lags: _Lags, peaks: _Peaks) -> Floats:
    misc = np.empty_like(conflict)
    for index in range(len(conflict)):
        hill = conflict[index] / (_MSI_B**2 + conflict[index])
        peaks.msi_percent = max(
            peaks.msi_percent, _MSI_TOP * _lag_twice(lags.msi, hill, _MSI_LAG_S)
        )
        hill = unadapted[index] / (_MISC_B**2 + unadapted[index])
        slow = _lag_twice(lags.slow_misc, hill, _MISC_SLOW_S)
        misc[index] = slow + _MISC_FAST_GAIN * _lag_twice(lags.fast_misc, hill * slow, _MISC_FAST_S)
        peaks.misc = max(peaks.misc, misc[index])
    return misc
