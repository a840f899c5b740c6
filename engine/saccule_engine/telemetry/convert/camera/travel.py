"""Tell a rig's travel from a head's own movement, which is slow, smooth and stays in a room."""

import math
from typing import Annotated

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record
from saccule_engine.core.triples import Triple, dot, minus, plus, row, scaled, set_triple, triple

_QUICK_S, _RECENT_S, _ROOM_S = 0.02, 0.08, 8.0
_ROOM_M = 2.5  # from where the head has been over the last _ROOM_S
_FASTEST_HEAD, _SLOW, _STOPPED = 1.3, 0.4, 0.15  # m/s
_ABRUPT = 0.33  # m/s between the two means: a step of 0.7 m/s, or an acceleration of 5.5 m/s^2


class Travel(Record):
    quick: Annotated[Floats, 3]  # two means of the velocity
    recent: Annotated[Floats, 3]
    away: Annotated[Floats, 3]  # from where the head has been
    has_begun: float
    is_travelling: float
    last_s: float


# What `travelling` remembers, which is stored as one array of floats.
_MEMORY = np.dtype([("travel", Travel.layout), ("last_place", np.float64, 3)])


def start() -> Floats:
    return np.zeros(1, _MEMORY).view(np.float64)


@inline
def is_travelling(memory: Travel, velocity: Triple, step_s: float) -> bool:
    """Whether the rig moves in this step. `velocity` is the camera's, in the world."""
    for mean, lag_s in ((memory.quick, _QUICK_S), (memory.recent, _RECENT_S)):
        share = -math.expm1(-step_s / lag_s) if memory.has_begun else 1.0
        moved = plus(scaled(triple(mean), 1 - share), share, velocity)
        set_triple(mean, plus(moved, 1e-30, (1.0, 1.0, 1.0)))  # no denormal numbers
    quick, recent = triple(memory.quick), triple(memory.recent)
    away = plus(scaled(triple(memory.away), math.exp(-step_s / _ROOM_S)), step_s, recent)
    change, speed = minus(quick, recent), math.sqrt(dot(quick, quick))
    travels = bool(memory.is_travelling)
    if travels and speed < _STOPPED:
        away = (0.0, 0.0, 0.0)
    is_abrupt = dot(change, change) > _ABRUPT**2 and speed > _SLOW
    if is_abrupt or dot(recent, recent) > _FASTEST_HEAD**2 or dot(away, away) > _ROOM_M**2:
        travels = True
    elif speed < _SLOW:
        travels = False
    set_triple(memory.away, away)
    memory.has_begun, memory.is_travelling = 1.0, travels
    return travels


def travelling(time_s: Floats, positions: Floats, memory: Floats) -> Floats:
    """1 where the rig travels, else 0."""
    parts = memory.view(_MEMORY)
    return _travelling(time_s, positions, parts["travel"][0], parts["last_place"][0])


@kernel
def _travelling(time_s: Floats, positions: Floats, memory: Travel, last_place: Floats) -> Floats:
    found = np.zeros(len(time_s))
    for i in range(len(time_s)):
        step_s, place = time_s[i] - memory.last_s, row(positions, i)
        if step_s > 0:
            velocity = scaled(minus(place, triple(last_place)), 1 / step_s)
            found[i] = is_travelling(memory, velocity, step_s)
        memory.last_s = time_s[i]
        set_triple(last_place, place)
    return found
