"""Two slow beliefs about the vertical, and the KL divergence between them."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.core.triples import dot, minus, plus, row, scaled, set_row, turned, unit
from saccule_engine.sickness.constants import Beliefs, Calibration

# An assumption, set so that the published orders hold: the beliefs turn further in roll and pitch
# than the head does. So roll alone sickens a little, and leaning into a bend does not help.
TURN_GAINS = np.array([1.25, 1.25, 1.0])


class Percept(NamedTuple):
    """The motion as the brain has it, each [tick, axis]."""

    force: Floats
    spin: Floats
    gravity: Floats


class Conflict:
    """People differ in how they take force along gravity and across it, so each has its beliefs."""

    def __init__(self, calibration: Calibration) -> None:
        self._beliefs = {"vertical": calibration.vertical, "horizontal": calibration.horizontal}

    def start(self) -> StageState:
        return {name: np.zeros((3, 3)) for name in self._beliefs}

    def advance(self, state: StageState, felt: Percept, first_tick: int) -> Floats:
        """A vector for each tick, [tick, axis], whose squared length is the conflict in nats."""
        spin = felt.spin * TURN_GAINS
        vertical, horizontal = (
            _disagreement(felt.force, spin, first_tick, _step(beliefs), state[name])
            * (np.sqrt(0.5) / beliefs.sd)
            for name, beliefs in self._beliefs.items()
        )
        return _combine(vertical, horizontal, felt.gravity)


@kernel
def nats(conflict: Floats) -> Floats:
    total = np.zeros(len(conflict))
    for index in range(len(conflict)):
        for column in range(conflict.shape[1]):
            total[index] += conflict[index, column] ** 2
    return total


@cache
def _step(beliefs: Beliefs) -> Floats:
    sensed, expected = 2 * np.pi * beliefs.sensed_hz, 2 * np.pi * beliefs.expected_hz
    # The rows are the sensed vertical, its rate, the expected vertical and the (held) force.
    flow = np.array(
        [
            [0, 1, 0, 0],
            [-(sensed**2), -sensed / beliefs.sensed_q, 0, sensed**2],
            [expected, 0, -expected, 0],
            [0, 0, 0, 0],
        ]
    )
    return np.ascontiguousarray(expm(flow * TICK_S)[:3], np.float64)


@kernel
def _disagreement(
    force: Floats, spin: Floats, first_tick: int, step: Floats, kept: Floats
) -> Floats:
    """Sensed less expected. Each tick's force is taken at its middle, between two half turns."""
    gaps = np.zeros_like(force)
    for index in range(len(force)):
        tick, now, turn = first_tick + index, row(force, index), row(spin, index)
        sensed = turned(row(kept, 0), turn, TICK_S / 2)
        rate = turned(row(kept, 1), turn, TICK_S / 2)
        expected = turned(row(kept, 2), turn, TICK_S / 2)
        if tick < SETTLING_TICKS:
            mean = turned(plus(sensed, 1 / (tick + 1), minus(now, sensed)), turn, TICK_S / 2)
            set_row(kept, 0, mean)
            set_row(kept, 2, mean)
            continue
        for i in range(3):
            new = plus(scaled(sensed, step[i, 0]), step[i, 1], rate)
            new = plus(plus(new, step[i, 2], expected), step[i, 3], now)
            set_row(kept, i, turned(new, turn, TICK_S / 2))
        set_row(gaps, index, minus(row(kept, 0), row(kept, 2)))
    return gaps


@kernel
def _combine(vertical: Floats, horizontal: Floats, gravity: Floats) -> Floats:
    """The part of `vertical` along gravity, and the part of `horizontal` across it."""
    combined = np.empty_like(vertical)
    for index in range(len(vertical)):
        up, across = unit(row(gravity, index)), row(horizontal, index)
        set_row(combined, index, plus(across, dot(minus(row(vertical, index), across), up), up))
    return combined
