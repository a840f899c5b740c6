"""A quick measure of motion in the band that sickens, by which readings are compared.

It judges readings only. No result is computed from it.
"""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.telemetry.motion import Motion

STEP_S = 0.25
_MARGIN_S = 5.0  # around a grid, in which there are sure to be samples
SICKENING_HZ = (0.08, 0.3)  # the corners of ISO 2631-1's Wf, roughly
IMPERCEPTIBLE_M_S2 = 0.01  # rms in that band; a difference this small changes no answer


def block_means(time_s: Floats, values: Floats | Floats32, step_s: float) -> tuple[Floats, Floats]:
    """Return the mean time and value of the samples in each step that has any."""
    cells = np.floor((time_s - time_s[0]) / step_s + 1e-6)
    starts = np.flatnonzero(np.diff(cells, prepend=-1))
    sizes = np.diff(starts, append=len(time_s))
    sums = np.add.reduceat(values, starts, dtype=np.float64)
    return np.add.reduceat(time_s, starts) / sizes, sums / sizes[:, None]


def on_grid(time_s: Floats, values: Floats | Floats32, grid_s: Floats) -> Floats:
    """Return the values at even steps of STEP_S, averaged so that vibration does not alias."""
    near = slice(*np.searchsorted(time_s, (grid_s[0] - _MARGIN_S, grid_s[-1] + _MARGIN_S)))
    means_s, means = block_means(time_s[near], values[near], STEP_S)
    return np.stack([np.interp(grid_s, means_s, column) for column in means.T], axis=1)


def filtered(values: Floats, band_hz: tuple[float, float] = SICKENING_HZ) -> Floats:
    """Return the part of gridded values that is in a band, with no delay."""
    from scipy.fft import next_fast_len

    turning = np.repeat(values[-1:], next_fast_len(2 * len(values), True) - 2 * len(values), axis=0)
    mirrored = np.concatenate([values, turning, values[::-1]])
    hz = np.fft.rfftfreq(len(mirrored), STEP_S)
    rising, falling = (hz / band_hz[0]) ** 4, (hz / band_hz[1]) ** 6
    gains = np.sqrt(rising / (1 + rising) / (1 + falling))
    spectrum = np.fft.rfft(mirrored, axis=0) * gains[:, None]
    return np.fft.irfft(spectrum, len(mirrored), axis=0)[: len(values)]


def rms(values: Floats) -> float:
    """Over all the columns together."""
    return float(np.sqrt(np.sum(values**2) / max(len(values), 1)))


def grid_of(motion: Motion) -> Floats:
    return np.arange(0, motion.time_s[-1] + STEP_S, STEP_S)


def sickening_force(motion: Motion) -> Floats:
    return filtered(on_grid(motion.time_s, motion.force, grid_of(motion)))
