"""Tell a rig's travel from a head's own movement, which is slow, smooth and stays in a room."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.triples import Triple, dot, minus, plus, row, scaled, set_row

ROWS = 4  # of memory, three numbers each
_QUICK, _RECENT, _AWAY, _FLAGS = range(ROWS)
_HAS_BEGUN, _IS_TRAVELLING, _LAST_S = range(3)
_QUICK_S, _RECENT_S, _ROOM_S = 0.02, 0.08, 8.0
_ROOM_M = 2.5  # from where the head has been over the last _ROOM_S
_FASTEST_HEAD, _SLOW, _STOPPED = 1.3, 0.4, 0.15  # m/s
_ABRUPT = 0.33  # m/s between the two means: a step of 0.7 m/s, or an acceleration of 5.5 m/s^2


@inline
def is_travelling(memory: Floats, velocity: Triple, step_s: float) -> bool:
    """Whether the rig moves in this step. `velocity` is the camera's, in the world."""
    for mean, lag_s in ((_QUICK, _QUICK_S), (_RECENT, _RECENT_S)):
        share = -math.expm1(-step_s / lag_s) if memory[_FLAGS, _HAS_BEGUN] else 1.0
        moved = plus(scaled(row(memory, mean), 1 - share), share, velocity)
        set_row(memory, mean, plus(moved, 1e-30, (1.0, 1.0, 1.0)))  # no denormal numbers
    quick, recent = row(memory, _QUICK), row(memory, _RECENT)
    away = plus(scaled(row(memory, _AWAY), math.exp(-step_s / _ROOM_S)), step_s, recent)
    change, speed = minus(quick, recent), math.sqrt(dot(quick, quick))
    travels = bool(memory[_FLAGS, _IS_TRAVELLING])
    if travels and speed < _STOPPED:
        away = (0.0, 0.0, 0.0)
    is_abrupt = dot(change, change) > _ABRUPT**2 and speed > _SLOW
    if is_abrupt or dot(recent, recent) > _FASTEST_HEAD**2 or dot(away, away) > _ROOM_M**2:
        travels = True
    elif speed < _SLOW:
        travels = False
    set_row(memory, _AWAY, away)
    memory[_FLAGS, _HAS_BEGUN], memory[_FLAGS, _IS_TRAVELLING] = 1.0, travels
    return travels


@kernel
def travelling(time_s: Floats, positions: Floats, memory: Floats) -> Floats:
    """1 where the rig travels, else 0. `memory` has a last row more, for the last position."""
    found = np.zeros(len(time_s))
    for i in range(len(time_s)):
        step_s, place = time_s[i] - memory[_FLAGS, _LAST_S], row(positions, i)
        if step_s > 0:
            velocity = scaled(minus(place, row(memory, ROWS)), 1 / step_s)
            found[i] = is_travelling(memory, velocity, step_s)
        memory[_FLAGS, _LAST_S] = time_s[i]
        set_row(memory, ROWS, place)
    return found
