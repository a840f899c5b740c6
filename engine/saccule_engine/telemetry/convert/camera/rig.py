"""Estimate the rig's path from a camera's that has the player's head in it.

The rig stays upright. It turns by snaps, by a stick and by steering, and it travels and teleports.
All else is the head's.
"""

import math
from typing import Annotated

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record
from saccule_engine.core.triples import dot, plus, row, scaled, set_row
from saccule_engine.telemetry.convert.camera import steering, stick, travel
from saccule_engine.telemetry.convert.camera.lookahead import put_turn, yaw_steps, yawed
from saccule_engine.telemetry.convert.pose_rows import POSITION, position_of, turn_of
from saccule_engine.telemetry.convert.poses import to_body

# The most that a head does in one step beyond its neighbours': a floor, and an acceleration.
_NECK_RAD, _NECK_RAD_S2 = math.radians(9), 10.0
_BODY_M, _BODY_M_S2 = 0.1, 10.0


class _Rig(Record):
    yaw: float
    place: Annotated[Floats, 3]


# They are stored as one array of floats.
_MEMORY = np.dtype(
    [
        ("rig", _Rig.layout),
        ("stick", stick.Stick.layout),
        ("steering", steering.Steering.layout),
        ("travel", travel.Travel.layout),
    ]
)
SLOTS = _MEMORY.itemsize // np.dtype(np.float64).itemsize


def separate(rows: Floats, begin: int, is_last: bool, memory: Floats, output: Floats) -> int:
    """A `lookahead.Filter`."""
    parts = memory.view(_MEMORY)
    memories = parts["rig"][0], parts["stick"][0], parts["steering"][0], parts["travel"][0]
    return _separate(rows, _smooth_steps(rows), begin, is_last, memories, output)


@kernel
def _separate(
    rows: Floats,
    smooth: tuple[Floats, Floats, Floats, Floats],
    begin: int,
    is_last: bool,
    memories: tuple[_Rig, stick.Stick, steering.Steering, travel.Travel],
    output: Floats,
) -> int:
    (steps, moves, snaps, jumps), (memory, sticks, steers, travels) = smooth, memories
    for i in range(begin, len(rows)):
        stick_rate = sticks.rate
        if not stick.follow(rows, steps, i, is_last, sticks):
            return i
        if i:
            step_s = rows[i, 0] - rows[i - 1, 0]
            velocity = scaled(row(moves, i - 1), 1 / step_s)
            share = 1.0 * travel.is_travelling(travels, velocity, step_s)
            turned = snaps[i - 1] + stick_rate * step_s
            yaw_rate = steps[i - 1] / step_s - stick_rate
            forward_up = to_body(turn_of(rows, i), (0.0, 0.0, 1.0))[0]
            over_ground = share * velocity[0], share * velocity[1]
            steered = steering.rate(steers, over_ground, turned, yaw_rate, forward_up, step_s)
            memory.yaw += turned + steered * step_s
            moved = plus(row(jumps, i - 1), share, row(moves, i - 1))
            for axis in range(3):
                memory.place[axis] += moved[axis]
        else:  # the rig starts out facing as the camera does
            east = to_body(turn_of(rows, i), (1.0, 0.0, 0.0))
            memory.yaw = math.atan2(to_body(turn_of(rows, i), (0.0, 1.0, 0.0))[0], east[0])
        for axis in range(3):
            output[i, POSITION + axis] = memory.place[axis]
        put_turn(output, i, yawed(memory.yaw))
    return len(rows)


@kernel
def _smooth_steps(rows: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Each step's yaw and movement without its snap turn and teleport, and then those two."""
    steps, moves = yaw_steps(rows), np.zeros((len(rows), 3))
    snaps, jumps, last = np.zeros(len(rows)), np.zeros((len(rows), 3)), len(rows) - 2
    for i in range(last + 1):
        set_row(moves, i, plus(position_of(rows, i + 1), -1.0, position_of(rows, i)))
    for i in range(last + 1 if last > 0 else 0):
        squared_s = (rows[i + 1, 0] - rows[i, 0]) ** 2
        snap = _beyond_neighbours(rows, steps, i)
        if abs(snap) > _NECK_RAD + _NECK_RAD_S2 * squared_s:
            snaps[i] = snap
        jump = (
            _beyond_neighbours(rows, moves[:, 0], i),
            _beyond_neighbours(rows, moves[:, 1], i),
            _beyond_neighbours(rows, moves[:, 2], i),
        )
        if dot(jump, jump) > (_BODY_M + _BODY_M_S2 * squared_s) ** 2:
            set_row(jumps, i, jump)
    for i in range(last + 1):
        steps[i] -= snaps[i]
        set_row(moves, i, plus(row(moves, i), -1.0, row(jumps, i)))
    return steps, moves, snaps, jumps


@inline
def _beyond_neighbours(rows: Floats, steps: Floats, i: int) -> float:
    """How far a step lies outside what the rates of the steps on either side would give."""
    step_s = rows[i + 1, 0] - rows[i, 0]
    early, late = abs(i - 1), i + 1 if i + 2 < len(rows) else i - 1
    first = steps[early] * step_s / (rows[early + 1, 0] - rows[early, 0])
    second = steps[late] * step_s / (rows[late + 1, 0] - rows[late, 0])
    return float(steps[i] - min(max(steps[i], min(first, second)), max(first, second)))
