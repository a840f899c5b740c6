"""Two slow beliefs about the vertical, and the KL divergence between them."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.state import State, copied
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.core.triples import Triple, dot, minus, plus, row, scaled, set_row, turned, unit
from saccule_engine.sickness.constants import Beliefs, Calibration


class Percept(NamedTuple):
    """The motion as the brain has it, each [tick, axis]."""

    force: Floats
    spin: Floats
    gravity: Floats


class _Filter(NamedTuple):
    step: Floats
    scale: float  # from a gap between the beliefs to the root of its nats


class ConflictState(State):
    vertical: Floats  # rows: the sensed vertical, its rate, and the expected vertical
    horizontal: Floats


class Conflict:
    """People differ in how they take force along gravity and across it, so each has its beliefs."""

    def __init__(self, calibration: Calibration, axis_weights: Triple = (1.0, 1.0, 1.0)) -> None:
        self._weights = np.array(axis_weights, np.float64)
        self._filters = [
            _Filter(_step(beliefs), math.sqrt(0.5) / beliefs.sd)
            for beliefs in (calibration.vertical, calibration.horizontal)
        ]
        # With a gain over 1, roll alone sickens, and leaning into a bend does not help.
        self._turn_gains = np.array([calibration.turn_gain, calibration.turn_gain, 1.0])

    def start(self) -> ConflictState:
        return ConflictState(vertical=np.zeros((3, 3)), horizontal=np.zeros((3, 3)))

    def advance(self, state: ConflictState, felt: Percept, first_tick: int) -> Floats:
        """A vector for each tick, [tick, axis], whose squared length is the conflict in nats."""
        return _combine(*self._gaps(state, felt, first_tick), felt.gravity, self._weights)

    def gradient(
        self, state: ConflictState, felt: Percept, first_tick: int
    ) -> tuple[Floats, Floats]:
        """Of the sum of the ticks' nats, by each one's force and by its unit vector of gravity."""
        gaps = self._gaps(copied(state), felt, first_tick)
        *by_gaps, by_up = _combine_backward(*gaps, felt.gravity, self._weights**2)
        spin = felt.spin * self._turn_gains
        vertical, horizontal = (
            _disagreement_backward(by_gap * scale, spin, first_tick, step)
            for by_gap, (step, scale) in zip(by_gaps, self._filters, strict=True)
        )
        return vertical + horizontal, by_up

    def _gaps(self, state: ConflictState, felt: Percept, first_tick: int) -> tuple[Floats, Floats]:
        given = felt.force, felt.spin, self._turn_gains, first_tick
        along, across = self._filters
        return (
            _disagreement(*given, *along, state.vertical),
            _disagreement(*given, *across, state.horizontal),
        )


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
    force: Floats,
    spin: Floats,
    turn_gains: Floats,
    first_tick: int,
    step: Floats,
    scale: float,
    kept: Floats,
) -> Floats:
    """Sensed less expected. Each tick's force is taken at its middle, between two half turns."""
    gaps = np.zeros_like(force)
    for index in range(len(force)):
        tick, now = first_tick + index, row(force, index)
        turn = _times(row(spin, index), turn_gains)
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
        set_row(gaps, index, scaled(minus(row(kept, 0), row(kept, 2)), scale))
    return gaps


@inline
def _times(vector: Triple, by_axis: Floats) -> Triple:
    return vector[0] * by_axis[0], vector[1] * by_axis[1], vector[2] * by_axis[2]


@kernel
def _combine(vertical: Floats, horizontal: Floats, gravity: Floats, weights: Floats) -> Floats:
    """The part of `vertical` along gravity, and the part of `horizontal` across it."""
    combined = np.empty_like(vertical)
    for index in range(len(vertical)):
        up, across = unit(row(gravity, index)), row(horizontal, index)
        both = plus(across, dot(minus(row(vertical, index), across), up), up)
        set_row(combined, index, _times(both, weights))
    return combined


@kernel
def _disagreement_backward(by_gaps: Floats, spin: Floats, first_tick: int, step: Floats) -> Floats:
    """The transpose of `_disagreement`, which is linear in the force."""
    by_force, back = np.zeros_like(by_gaps), -TICK_S / 2
    sensed = rate = expected = (0.0, 0.0, 0.0)
    for index in range(len(by_gaps) - 1, -1, -1):
        tick, turn = first_tick + index, row(spin, index)
        if tick < SETTLING_TICKS:
            mean = turned(plus(sensed, 1.0, expected), turn, back)
            set_row(by_force, index, scaled(mean, 1 / (tick + 1)))
            sensed, expected = turned(scaled(mean, tick / (tick + 1)), turn, back), (0.0, 0.0, 0.0)
            continue
        new = (
            turned(plus(sensed, 1.0, row(by_gaps, index)), turn, back),
            turned(rate, turn, back),
            turned(minus(expected, row(by_gaps, index)), turn, back),
        )
        sensed = turned(_mixed(new, step, 0), turn, back)
        rate = turned(_mixed(new, step, 1), turn, back)
        expected = turned(_mixed(new, step, 2), turn, back)
        set_row(by_force, index, _mixed(new, step, 3))
    return by_force


@inline
def _mixed(rows: tuple[Triple, Triple, Triple], step: Floats, column: int) -> Triple:
    first_two = plus(scaled(rows[0], step[0, column]), step[1, column], rows[1])
    return plus(first_two, step[2, column], rows[2])


@kernel
def _combine_backward(
    vertical: Floats, horizontal: Floats, gravity: Floats, squared_weights: Floats
) -> tuple[Floats, Floats, Floats]:
    """The derivative of the weighted squares of `_combine`, by each of its three arguments."""
    by_vertical, by_horizontal = np.empty_like(vertical), np.empty_like(vertical)
    by_up = np.empty_like(vertical)
    for index in range(len(vertical)):
        up, across = unit(row(gravity, index)), row(horizontal, index)
        apart = minus(row(vertical, index), across)
        by_combined = _times(scaled(plus(across, dot(apart, up), up), 2.0), squared_weights)
        along = dot(by_combined, up)
        set_row(by_vertical, index, scaled(up, along))
        set_row(by_horizontal, index, plus(by_combined, -along, up))
        set_row(by_up, index, plus(scaled(by_combined, dot(apart, up)), along, apart))
    return by_vertical, by_horizontal, by_up
