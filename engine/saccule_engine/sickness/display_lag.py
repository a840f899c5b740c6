"""How far the scene lags the head, and how much of their disagreement that explains.

This names a cause, and changes no dose.
"""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.sickness.sight import Scene

_AHEAD, _LAGS = 2, 14  # the lags that are tried, in ticks: -2 to 11
_FORCE_PER_SPIN = 0.1  # rad/s that count as 1 m/s^2
_LEAST_FIT = 0.01  # the head must have moved about as much as in one glance to the side
_SMOOTHING_S = 1.0
_JITTER_S = 0.15  # both sides are smoothed alike, or a tracker's jitter would decide
_RECENT_S, _MISFIT_WEIGHT = 1.0, 30.0  # a misfit of 1/30 of the head's power quarters a tick's say


class LagState(State):
    head: Floats  # the last ticks, newest first
    scene: Floats
    fits: Floats
    powers: Floats
    changes: Floats  # the head's at each lag, and then the scene's
    misfits: Floats  # lately, at each lag; and then the head's own power


def start() -> LagState:
    return LagState(
        head=np.zeros((_LAGS + 1, 6)),
        scene=np.zeros((_AHEAD + 2, 6)),
        fits=np.zeros(_LAGS),
        powers=np.zeros((2, 2)),
        changes=np.zeros((_LAGS + 1, 6)),
        misfits=np.zeros((_LAGS + 1, 6)),
    )


def advance(state: LagState, scene: Scene, tick: int) -> Floats:
    """The share of the disagreement that is lag, [tick, (in turning, in force)]."""
    head = np.hstack([scene.head_spin, _FORCE_PER_SPIN * scene.head_force])
    seen = np.hstack([scene.spin, _FORCE_PER_SPIN * scene.force])
    recent = state.head, state.scene, state.changes, state.misfits
    return _advance(head, seen, tick, *recent, state.fits, state.powers)


def lag_ms(state: LagState) -> float | None:
    """None unless the head has moved, and the scene has followed it."""
    ticks = _found_lag(state.fits)
    return None if ticks < -_AHEAD else round(1000 * TICK_S * ticks) + 0.0


@inline
def _best_lag(fits: Floats) -> float:
    """In ticks, by a parabola through the best fit. It is under -_AHEAD if there is none."""
    at = int(np.argmax(fits))
    if fits[at] < _LEAST_FIT or at == 0 or at == _LAGS - 1:
        return -_AHEAD - 1.0
    before, best, after = fits[at - 1], fits[at], fits[at + 1]
    return float(at - _AHEAD + 0.5 * (after - before) / max(2 * best - before - after, 1e-12))


@kernel
def _found_lag(fits: Floats) -> float:
    return _best_lag(fits)


@inline
def _push(recent: Floats, series: Floats, row: int, is_first: bool) -> None:
    for back in range(len(recent) - 1, -1, -1):
        for column in range(6):
            is_new = is_first or back == 0
            recent[back, column] = series[row, column] if is_new else recent[back - 1, column]


@inline
def _fit(heads: Floats, scenes: Floats, changes: Floats, misfits: Floats, fits: Floats) -> None:
    """A lag's fit is how much of the scene's changes the head's changes, that long before, undo.

    A signal has little say while no lag explains it, as when the game turns the scene too.
    """
    follow, steady = -math.expm1(-TICK_S / _RECENT_S), -math.expm1(-TICK_S / _JITTER_S)
    for column in range(6):
        change = scenes[_AHEAD, column] - scenes[_AHEAD + 1, column] + 1e-30
        changes[_LAGS, column] += steady * (change - changes[_LAGS, column])
        shown, least, power = changes[_LAGS, column], 1e30, 1e-12
        for lag in range(_LAGS):
            change = heads[lag, column] - heads[lag + 1, column] + 1e-30
            changes[lag, column] += steady * (change - changes[lag, column])
            moved = changes[lag, column]
            misfits[lag, column] += follow * ((shown - moved) ** 2 + 1e-30 - misfits[lag, column])
            least, power = min(least, misfits[lag, column]), power + moved**2 / _LAGS
        misfits[_LAGS, column] += follow * (power - misfits[_LAGS, column])
        say = misfits[_LAGS, column] / (misfits[_LAGS, column] + _MISFIT_WEIGHT * least)
        for lag in range(_LAGS):
            fits[lag] += say**2 * changes[lag, column] * (2 * shown - changes[lag, column])


@kernel
def _advance(
    head: Floats,
    seen: Floats,
    first_tick: int,
    heads: Floats,
    scenes: Floats,
    changes: Floats,
    misfits: Floats,
    fits: Floats,
    powers: Floats,
) -> Floats:
    shares, follow = np.zeros((len(head), 2)), -math.expm1(-TICK_S / _SMOOTHING_S)
    for row in range(len(head)):
        _push(heads, head, row, first_tick + row < SETTLING_TICKS)
        _push(scenes, seen, row, first_tick + row < SETTLING_TICKS)
        _fit(heads, scenes, changes, misfits, fits)
        ticks = max(0.0, _best_lag(fits))
        whole = int(ticks)
        for kind in range(2):
            of_lag = of_rest = 1e-30
            for column in range(3 * kind, 3 * kind + 3):
                earlier = heads[whole, column]
                earlier += (ticks - whole) * (heads[whole + 1, column] - earlier)
                of_lag += (earlier - head[row, column]) ** 2
                of_rest += (seen[row, column] - earlier) ** 2
            powers[kind, 0] += follow * (of_lag - powers[kind, 0])
            powers[kind, 1] += follow * (of_rest + 1e-12 - powers[kind, 1])
            shares[row, kind] = powers[kind, 0] / (powers[kind, 0] + powers[kind, 1])
    return shares
