"""Names for the arrays that stages exchange."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Floats32 = NDArray[np.float32]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]

Raster = NDArray[np.uint8]
"""Spikes, [step, neuron]. 0 is no spike; n is a spike (n - 0.5) / RASTER_LEVELS into the step.

Neurons with no direction pad it to whole lanes.
"""
RASTER_LEVELS = 255
