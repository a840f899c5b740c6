"""Positions that were printed too coarsely. The steps of the rounding would pass for motion."""

import math
from typing import Annotated

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record
from saccule_engine.telemetry.recording import LARGEST_VALUE

_FEWEST_STEPS = 20  # of one size, to take that as the last digit
_SAME = 0.01  # steps that differ by a smaller share are of one size
_COARSE_M, _HOPELESS_M = 0.05, 0.5  # the first matters only to a path that creeps
_ByAxis = Annotated[Floats, 3]


class Rounding(Record):
    last: _ByAxis
    move: _ByAxis
    quantum: _ByAxis  # the smallest change of step so far
    steps: _ByAxis  # of that size
    repeats: _ByAxis
    seen: _ByAxis


@kernel
def watch(values: Floats, memory: Rounding) -> None:
    """On each axis, the smallest change of step, and how often it comes. That is the last digit."""
    for axis in range(values.shape[1]):
        for i in range(len(values)):
            value = min(max(values[i, axis], -LARGEST_VALUE), LARGEST_VALUE)
            move = value - memory.last[axis]
            jolt, quantum = abs(move - memory.move[axis]), memory.quantum[axis]
            if memory.seen[axis] >= 2 and jolt > 1e-13 * (abs(value) + abs(move) + 1):
                if not quantum or jolt < (1 - _SAME) * quantum:
                    memory.quantum[axis], memory.steps[axis] = jolt, 0
                memory.steps[axis] += jolt < (1 + _SAME) * memory.quantum[axis]
            memory.last[axis], memory.move[axis] = value, move
            memory.repeats[axis] += not move
            memory.seen[axis] += 1


def complaint(memory: Rounding, metres: float, *, is_virtual: bool, is_gps: bool) -> str | None:
    """`metres` is the size of the values' unit. A game may well teleport by whole metres."""
    by_axis = (each.tolist() for each in memory.item()[2:])
    for quantum, steps, repeats, seen in zip(*by_axis, strict=True):
        size_m = quantum * metres
        if steps < _FEWEST_STEPS or size_m < _COARSE_M:
            continue
        is_digit = any(abs(math.remainder(math.log(quantum, base), 1)) < 1e-3 for base in (10, 2))
        creeps = repeats > seen / 2 and not is_gps
        if is_digit and (not is_virtual if size_m >= _HOPELESS_M else creeps):
            return (
                f"Positions are rounded to {size_m:.2g} m, and the steps of that rounding look "
                "like acceleration. Log them with more digits, to 1 cm or finer."
            )
    return None
