"""Peak and rms acceleration and jerk of the input. They play no part in the sickness."""

import math
from functools import cache
from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import Shown
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record
from saccule_engine.core.timebase import SAMPLE_S

# Unfiltered, jerk would measure a sensor's noise and rate. This passes 1 Hz to within 3 %.
_CORNER_HZ = 2.0
_NO_GRAVITY = np.zeros((0, 3))


class Size(BaseModel):
    """Of the whole vector, and on each `ros` axis."""

    total: float
    x: float
    y: float
    z: float


class Kinematics(BaseModel):
    """The input without gravity, low-passed at 2 Hz, in m/s^2 and m/s^3."""

    rms_acceleration_m_s2: Size
    peak_acceleration_m_s2: Size
    rms_jerk_m_s3: Size
    peak_jerk_m_s3: Size = Field(description="It depends on the filter more than the others do.")


_FIELDS = tuple(Kinematics.model_fields)


class KinematicState(Record):
    memory: Annotated[Floats, (2, 3)]  # the filter's
    last: Annotated[Floats, 3]  # its last output
    first: Annotated[Floats, 3]  # the first sample
    squares: Annotated[Floats, (4, 4)]  # [field of Kinematics, total and axes]: a sum or a peak
    count: float


def advance(state: KinematicState, force: Floats, gravity: Floats | None) -> None:
    """`gravity` is the part of the force that the input lacked. Without it, gravity is along z."""
    _add_up(force, _NO_GRAVITY if gravity is None else gravity, _section(), state)


def figures(state: KinematicState) -> Shown:
    """Return a `Kinematics`."""
    return {
        name: {"total": total, "x": x, "y": y, "z": z}
        for name, (total, x, y, z) in zip(_FIELDS, _sizes(state).tolist(), strict=True)
    }


@kernel
def _sizes(state: KinematicState) -> Floats:
    sizes = np.empty((4, 4))
    for field in range(4):
        over = 1.0 if field % 2 else max(state.count, 1.0)  # each rms is followed by its peak
        for axis in range(4):
            sizes[field, axis] = np.rint(1e4 * math.sqrt(state.squares[field, axis] / over)) / 1e4
    return sizes


@cache
def _section() -> Floats:
    return biquads.low_pass(_CORNER_HZ, math.sqrt(0.5), SAMPLE_S)


@kernel
def _add_up(force: Floats, gravity: Floats, section: Floats, state: KinematicState) -> None:
    memory, sums = state.memory, state.squares
    b0, b1, b2, a1, a2 = section[0], section[1], section[2], section[3], section[4]
    for row in range(len(force)):
        total, total_jerk = 0.0, 0.0
        for axis in range(3):
            given = force[row, axis] - (gravity[row, axis] if len(gravity) else G * (axis == 2))
            if not state.count:  # the filter starts settled, or a ride would open with a jolt
                state.first[axis] = given
            change = given - state.first[axis] + 1e-30  # the speck keeps out denormal numbers
            smooth = b0 * change + memory[0, axis]
            memory[0, axis] = b1 * change - a1 * smooth + memory[1, axis]
            memory[1, axis] = b2 * change - a2 * smooth
            square = (smooth + state.first[axis]) ** 2
            jerk_square = ((smooth - state.last[axis]) / SAMPLE_S) ** 2
            state.last[axis] = smooth
            total, total_jerk = total + square, total_jerk + jerk_square
            sums[0, 1 + axis] += square
            sums[1, 1 + axis] = max(sums[1, 1 + axis], square)
            sums[2, 1 + axis] += jerk_square
            sums[3, 1 + axis] = max(sums[3, 1 + axis], jerk_square)
        sums[0, 0] += total
        sums[1, 0] = max(sums[1, 0], total)
        sums[2, 0] += total_jerk
        sums[3, 0] = max(sums[3, 0], total_jerk)
        state.count += 1
