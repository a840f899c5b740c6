"""Two slow beliefs about the vertical, and the KL divergence between them."""

import numpy as np
from scipy.linalg import expm

from engine.arrays import Floats, StageState
from engine.jit import kernel
from engine.sickness.constants import BELIEF_SD, SicknessConstants
from engine.timebase import TICK_S

# The beliefs start from the mean force over this many ticks, since one tick may catch a bump.
_SETTLING_TICKS = 10


class Conflict:
    def __init__(self, constants: SicknessConstants) -> None:
        sensed, expected = 2 * np.pi * constants.sensed_hz, 2 * np.pi * constants.expected_hz
        # The rows are the sensed vertical, its rate, the expected vertical and the (held) force.
        flow = np.array(
            [
                [0, 1, 0, 0],
                [-(sensed**2), -sensed / constants.sensed_q, 0, sensed**2],
                [expected, 0, -expected, 0],
                [0, 0, 0, 0],
            ]
        )
        self._step = np.ascontiguousarray(expm(flow * TICK_S)[:3], np.float64)

    def start(self) -> StageState:
        return {"beliefs": np.zeros((3, 3))}

    def advance(self, state: StageState, force: Floats, first_tick: int) -> Floats:
        """Nats for each tick of decoded force."""
        return _conflict(force, first_tick, self._step, state["beliefs"])


def sine_conflict_nats(constants: SicknessConstants, frequency_hz: Floats, rms: Floats) -> Floats:
    """The mean conflict that a steady sine of `rms` m/s^2 gives, in closed form."""
    s = 1j * frequency_hz
    sensed = 1 / (
        1 + s / (constants.sensed_hz * constants.sensed_q) + (s / constants.sensed_hz) ** 2
    )
    gain = np.abs(sensed * s / (s + constants.expected_hz))
    return np.asarray((rms * gain) ** 2 / (2 * BELIEF_SD**2), np.float64)


@kernel
def _conflict(force: Floats, first_tick: int, step: Floats, beliefs: Floats) -> Floats:
    nats = np.zeros(len(force))
    for row in range(len(force)):
        tick = first_tick + row
        for axis in range(3):
            now = force[row, axis]
            sensed, rate, expected = beliefs[0, axis], beliefs[1, axis], beliefs[2, axis]
            if tick < _SETTLING_TICKS:
                beliefs[0, axis] = beliefs[2, axis] = sensed + (now - sensed) / (tick + 1)
                continue
            for i in range(3):
                beliefs[i, axis] = (
                    step[i, 0] * sensed
                    + step[i, 1] * rate
                    + step[i, 2] * expected
                    + step[i, 3] * now
                )
            nats[row] += (beliefs[0, axis] - beliefs[2, axis]) ** 2 / (2 * BELIEF_SD**2)
    return nats
