"""The canals, and the observer that lengthens their memory (Karmali and Merfeld 2012)."""

import math
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S


@dataclass(frozen=True)
class Canals:
    cupula_s: float = 5.7
    fast_s: float = 0.005  # lost in a tick; only the particle filter's steps are short enough
    observer_gain: float = 3.0  # gives a time constant of (gain + 1) * 5.7 = 23 s


CANALS = Canals()


class ObserverState(State):
    cupula: Floats
    modelled_cupula: Floats


class Observer:
    def __init__(self, gain: float = CANALS.observer_gain) -> None:
        self._gain = gain

    def start(self) -> ObserverState:
        return ObserverState(cupula=np.zeros(3), modelled_cupula=np.zeros(3))

    def advance(self, state: ObserverState, spin: Floats) -> Floats:
        """The estimate of angular velocity, [tick, axis], for its mean in each tick."""
        follow = -math.expm1(-TICK_S / CANALS.cupula_s)
        return _observe(spin, follow, self._gain, state.cupula, state.modelled_cupula)


@kernel
def _observe(spin: Floats, follow: float, gain: float, cupula: Floats, modelled: Floats) -> Floats:
    """estimate = gain * (canal - modelled canal), solved for the estimate.

    That loop passes only gain / (gain + 1) of a quick turn. The output is scaled up to pass it all,
    since otherwise every tilt of the head would be a conflict.
    """
    estimates = np.empty_like(spin)
    for tick in range(len(spin)):
        for axis in range(3):
            canal = spin[tick, axis] - cupula[axis]
            estimates[tick, axis] = canal + modelled[axis]
            in_loop = gain / (gain + 1) * estimates[tick, axis]
            cupula[axis] += follow * canal
            modelled[axis] += follow * (in_loop - modelled[axis])
    return estimates
