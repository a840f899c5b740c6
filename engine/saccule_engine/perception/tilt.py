"""Which part of the specific force is gravity. The rest is perceived as translation."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.core.triples import minus, plus, row, scaled, set_row, turned, unit

# A lasting force comes to be felt as a tilt. This is set to match the horizontal beliefs' corner.
SOMATOGRAVIC_S = 5.0


class DirectTilt:
    """Gravity turns with the canals' estimate, and drifts towards the force."""

    def start(self) -> StageState:
        return {"gravity": np.zeros((1, 3))}

    def advance(self, state: StageState, force: Floats, spin: Floats, first_tick: int) -> Floats:
        """Perceived gravity, [tick, axis], as a specific force of length G."""
        follow = -math.expm1(-TICK_S / SOMATOGRAVIC_S)
        return _perceive(force, spin, first_tick, follow, state["gravity"])


@kernel
def _perceive(force: Floats, spin: Floats, first_tick: int, follow: float, kept: Floats) -> Floats:
    perceived = np.empty_like(force)
    gravity = row(kept, 0)
    for index in range(len(force)):
        tick = first_tick + index
        share = 1 / (tick + 1) if tick < SETTLING_TICKS else follow
        gravity = turned(gravity, row(spin, index), TICK_S / 2)  # to the middle of the tick
        gravity = plus(gravity, share, minus(row(force, index), gravity))
        set_row(perceived, index, scaled(unit(gravity), G))
        gravity = turned(gravity, row(spin, index), TICK_S / 2)
    set_row(kept, 0, gravity)
    return perceived
