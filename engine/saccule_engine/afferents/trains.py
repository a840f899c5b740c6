"""Rasters and spike times."""

import numpy as np

from saccule_engine.core.arrays import RASTER_LEVELS, Floats, Raster
from saccule_engine.core.jit import inline
from saccule_engine.core.lanes import WIDTH
from saccule_engine.core.timebase import STEP_S, STEPS_PER_SAMPLE


def spike_trains(raster: Raster) -> list[Floats]:
    """Each neuron's spike times, in seconds from the raster's start."""
    neurons, steps = np.nonzero(raster.T)
    times_s = (steps + (raster[steps, neurons] - 0.5) / RASTER_LEVELS) * STEP_S
    return np.split(times_s, np.searchsorted(neurons, np.arange(1, raster.shape[1])))


def empty_raster(samples: int, neurons: int) -> Raster:
    return np.zeros((samples * STEPS_PER_SAMPLE, neurons + -neurons % WIDTH), np.uint8)


@inline
def raster_level(share_of_step: float) -> int:
    return min(int(share_of_step * RASTER_LEVELS) + 1, RASTER_LEVELS)
