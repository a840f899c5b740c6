"""Which part of the specific force is gravity. The rest is perceived as translation."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.core.triples import dot, minus, plus, row, scaled, set_row, turned, unit

SOMATOGRAVIC_S = 5.0  # an assumption: a lasting force comes to be felt as a tilt
_FOLLOW = -math.expm1(-TICK_S / SOMATOGRAVIC_S)


class TiltState(State):
    gravity: Floats


class DirectTilt:
    """Gravity turns with the canals' estimate, and drifts towards the force."""

    def start(self) -> TiltState:
        return TiltState(gravity=np.zeros((1, 3)))

    def advance(self, state: TiltState, force: Floats, spin: Floats, first_tick: int) -> Floats:
        """Perceived gravity, [tick, axis], as a specific force of length G."""
        return _at_length_g(_perceive(force, spin, first_tick, state.gravity))

    def gradient(
        self, state: TiltState, force: Floats, spin: Floats, first_tick: int, by_up: Floats
    ) -> Floats:
        """From a derivative by each tick's unit vector of gravity to the one by its force."""
        perceived = _perceive(force, spin, first_tick, state.gravity.copy())
        return _perceive_backward(perceived, spin, first_tick, by_up)


@kernel
def _perceive(force: Floats, spin: Floats, first_tick: int, kept: Floats) -> Floats:
    perceived = np.empty_like(force)
    gravity = row(kept, 0)
    for index in range(len(force)):
        tick = first_tick + index
        share = 1 / (tick + 1) if tick < SETTLING_TICKS else _FOLLOW
        gravity = turned(gravity, row(spin, index), TICK_S / 2)  # to the middle of the tick
        gravity = plus(gravity, share, minus(row(force, index), gravity))
        set_row(perceived, index, gravity)
        gravity = turned(gravity, row(spin, index), TICK_S / 2)
    set_row(kept, 0, gravity)
    return perceived


@kernel
def _at_length_g(vectors: Floats) -> Floats:
    for index in range(len(vectors)):
        set_row(vectors, index, scaled(unit(row(vectors, index)), G))
    return vectors


@kernel
def _perceive_backward(perceived: Floats, spin: Floats, first_tick: int, by_up: Floats) -> Floats:
    by_force, later = np.empty_like(by_up), (0.0, 0.0, 0.0)
    for index in range(len(by_up) - 1, -1, -1):
        tick, gravity, own = first_tick + index, row(perceived, index), row(by_up, index)
        share, up = 1 / (tick + 1) if tick < SETTLING_TICKS else _FOLLOW, unit(gravity)
        later = turned(later, row(spin, index), -TICK_S / 2)
        later = plus(later, 1 / max(dot(gravity, up), 1e-9), plus(own, -dot(own, up), up))
        set_row(by_force, index, scaled(later, share))
        later = turned(scaled(later, 1 - share), row(spin, index), -TICK_S / 2)
    return by_force
