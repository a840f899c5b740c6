"""The felt conflict on level ground as a linear system, measured from the model's own step.

Nothing here knows the form of the beliefs' filter, its constants, or a calibration's weights.
"""

import math
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import expm, logm

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.state import copied
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.sickness.conflict import Percept
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.stage import Sickness, SicknessState

_FADED = 1e-3  # the share of the conflict that is left when it counts as over
INPUTS = 2  # the forward and the leftward acceleration


class LinearConflict:
    """Its vector has the beliefs' departures from rest, and then the inputs, which are held."""

    def __init__(self, sickness: Sickness) -> None:
        start = sickness.start(Rider())
        count = len(_beliefs(start))
        probes = [_tick(sickness, start, each) for each in np.eye(count + 3)]
        step, output = (np.stack(each, axis=1) for each in zip(*probes, strict=True))
        among = step[:, :count]
        slowest = float(np.abs(np.linalg.eigvals(among)).max())
        self.fading_s = TICK_S * math.log(_FADED) / math.log(slowest**2)

        # Most beliefs never show in the conflict, such as the vertical ones' sideways parts.
        shows = np.abs(output[:, :count]).sum(axis=0)
        self._kept = np.flatnonzero(shows @ np.linalg.matrix_power(np.abs(among), count) > 0)
        self._at_rest = np.linalg.solve(np.eye(count) - among, G * step[:, -1])[self._kept]
        columns = np.append(self._kept, count + np.arange(INPUTS))
        self._step = np.vstack([step[self._kept][:, columns], np.eye(len(columns))[-INPUTS:]])
        self._output = output[:, columns]

    @cached_property
    def flow(self) -> Floats:
        """The vector's rate of change is this matrix times the vector."""
        return np.asarray(np.real(logm(self._step)) / TICK_S, np.float64)

    @cached_property
    def nats(self) -> Floats:
        """The conflict is this quadratic form of the vector."""
        # The model takes the conflict at a tick's end for the whole tick, so half a tick early.
        output = self._output @ np.linalg.inv(expm(self.flow * TICK_S / 2))
        return np.asarray(output.T @ output, np.float64)

    def vector(self, sickness_state: SicknessState, inputs: Floats) -> Floats:
        return np.append(_beliefs(sickness_state)[self._kept] - self._at_rest, inputs)


linear_conflict = lru_cache(4096)(LinearConflict)


def _beliefs(sickness_state: SicknessState) -> Floats:
    felt = sickness_state.felt
    return np.concatenate([felt.horizontal.ravel(), felt.vertical.ravel()])


def _tick(sickness: Sickness, start: SicknessState, given: Floats) -> tuple[Floats, Floats]:
    """From the beliefs and the force, return the next beliefs and the conflict."""
    state, done = copied(start), 0
    for array in (state.felt.horizontal, state.felt.vertical):
        array[:] = given[done : done + array.size].reshape(array.shape)
        done += array.size
    felt = Percept(given[None, done:].copy(), np.zeros((1, 3)), np.array([[0, 0, G]]))
    conflict = sickness.conflict(state, felt, None, SETTLING_TICKS)
    return _beliefs(state), conflict[0]
