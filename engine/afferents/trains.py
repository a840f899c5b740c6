"""A raster as spike times."""

import numpy as np

from engine.arrays import RASTER_LEVELS, Floats, Raster
from engine.timebase import STEP_S


def spike_trains(raster: Raster) -> list[Floats]:
    """Each neuron's spike times, in seconds from the raster's start."""
    neurons, steps = np.nonzero(raster.T)
    times_s = (steps + (raster[steps, neurons] - 0.5) / RASTER_LEVELS) * STEP_S
    return np.split(times_s, np.searchsorted(neurons, np.arange(1, raster.shape[1])))
