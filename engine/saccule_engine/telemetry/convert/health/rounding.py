"""Positions that were printed too coarsely. The steps of the rounding would pass for motion."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.telemetry.recording import LARGEST_VALUE

_FEWEST_STEPS = 20  # of one size, to take that as the last digit
_SAME = 0.01  # steps that differ by a smaller share are of one size
_COARSE_M, _HOPELESS_M = 0.05, 0.5  # the first matters only to a path that creeps
_LAST, _MOVE, _QUANTUM, _STEPS, _REPEATS, _SEEN = range(6)


def start() -> Floats:
    return np.zeros((6, 3))


@kernel
def watch(values: Floats, memory: Floats) -> None:
    """On each axis, the smallest change of step, and how often it comes. That is the last digit."""
    for axis in range(values.shape[1]):
        for i in range(len(values)):
            value = min(max(values[i, axis], -LARGEST_VALUE), LARGEST_VALUE)
            move = value - memory[_LAST, axis]
            jolt, quantum = abs(move - memory[_MOVE, axis]), memory[_QUANTUM, axis]
            if memory[_SEEN, axis] >= 2 and jolt > 1e-13 * (abs(value) + abs(move) + 1):
                if not quantum or jolt < (1 - _SAME) * quantum:
                    memory[_QUANTUM, axis], memory[_STEPS, axis] = jolt, 0
                memory[_STEPS, axis] += jolt < (1 + _SAME) * memory[_QUANTUM, axis]
            memory[_LAST, axis], memory[_MOVE, axis] = value, move
            memory[_REPEATS, axis] += not move
            memory[_SEEN, axis] += 1


def complaint(memory: Floats, metres: float, *, is_virtual: bool, is_gps: bool) -> str | None:
    """`metres` is the size of the values' unit. A game may well teleport by whole metres."""
    for quantum, steps, repeats, seen in memory[_QUANTUM:].T.tolist():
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
