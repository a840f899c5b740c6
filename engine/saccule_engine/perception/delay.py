"""Spikes held back, so that every decoder reports a tick as late as the default one does."""

import numpy as np

from saccule_engine.afferents.trains import empty_raster
from saccule_engine.core.arrays import Floats32, Raster
from saccule_engine.core.state import State
from saccule_engine.core.timebase import STEPS_PER_TICK
from saccule_engine.perception.counting import LATENCY_TICKS


class DelayState(State):
    held: Raster


def start(neurons: int, early_steps: int = 0) -> DelayState:
    width = empty_raster(0, neurons).shape[1]
    return DelayState(
        held=np.zeros((LATENCY_TICKS * STEPS_PER_TICK + early_steps, width), np.uint8)
    )


def delayed(state: DelayState, raster: Raster) -> Raster:
    """The held steps, then these. What lies beyond `len(raster)` is a look ahead."""
    joined = np.concatenate([state.held, raster])
    state.held[:] = joined[len(raster) :]
    return joined


def whole_counts(state: DelayState, raster: Raster) -> Floats32:
    """[tick, neuron]."""
    fired = delayed(state, raster)[: len(raster)] > 0
    by_tick = fired.reshape(-1, STEPS_PER_TICK, raster.shape[1])
    return np.asarray(by_tick.sum(axis=1, dtype=np.uint8), np.float32)
