"""Peak and rms acceleration and jerk of the input. They play no part in the sickness."""

import math
from functools import cache

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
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


def start() -> StageState:
    # Rows: the filter's two memories, its last output, and the first sample.
    # The sums are [figure, total and axes], and then the count.
    return {"filter": np.zeros((4, 3)), "sums": np.zeros((5, 4))}


def advance(state: StageState, force: Floats, gravity: Floats | None) -> None:
    """`gravity` is the part of the force that the input lacked. Without it, gravity is along z."""
    if state:
        added = _NO_GRAVITY if gravity is None else gravity
        _add_up(force, added, _section(), state["filter"], state["sums"])


def figures(state: StageState) -> Kinematics | None:
    """None for a stream that an earlier release began, since its start was not measured."""
    if not state:
        return None
    *squares, (count, *_) = state["sums"].tolist()
    sizes = {}
    for name, row in zip(Kinematics.model_fields, squares, strict=True):
        over = max(count, 1) if name.startswith("rms") else 1
        total, x, y, z = (round(math.sqrt(square / over), 4) for square in row)
        sizes[name] = Size(total=total, x=x, y=y, z=z)
    return Kinematics(**sizes)


@cache
def _section() -> Floats:
    return biquads.low_pass(_CORNER_HZ, math.sqrt(0.5), SAMPLE_S)


@kernel
def _add_up(force: Floats, gravity: Floats, section: Floats, memory: Floats, sums: Floats) -> None:
    b0, b1, b2, a1, a2 = section[0], section[1], section[2], section[3], section[4]
    for row in range(len(force)):
        total, total_jerk = 0.0, 0.0
        for axis in range(3):
            given = force[row, axis] - (gravity[row, axis] if len(gravity) else G * (axis == 2))
            if not sums[4, 0]:  # the filter starts settled, or a ride would open with a jolt
                memory[3, axis] = given
            change = given - memory[3, axis] + 1e-30  # the speck keeps out denormal numbers
            smooth = b0 * change + memory[0, axis]
            memory[0, axis] = b1 * change - a1 * smooth + memory[1, axis]
            memory[1, axis] = b2 * change - a2 * smooth
            square = (smooth + memory[3, axis]) ** 2
            jerk_square = ((smooth - memory[2, axis]) / SAMPLE_S) ** 2
            memory[2, axis] = smooth
            total, total_jerk = total + square, total_jerk + jerk_square
            sums[0, 1 + axis] += square
            sums[1, 1 + axis] = max(sums[1, 1 + axis], square)
            sums[2, 1 + axis] += jerk_square
            sums[3, 1 + axis] = max(sums[3, 1 + axis], jerk_square)
        sums[0, 0] += total
        sums[1, 0] = max(sums[1, 0], total)
        sums[2, 0] += total_jerk
        sums[3, 0] = max(sums[3, 0], total_jerk)
        sums[4, 0] += 1
