"""Published closed forms for a single vertical sine. They never enter a ride's MSI."""

import numpy as np
from scipy.special import ndtr

from saccule_engine.core.arrays import Floats


def mccauley_percent(frequency_hz: Floats, rms_g: Floats, minutes: Floats) -> Floats:
    """McCauley et al. (1976)."""
    log_f = np.log10(frequency_hz)
    z_motion = (np.log10(rms_g) - (0.87 + 4.36 * log_f + 2.73 * log_f**2)) / 0.47
    z_time = (np.log10(minutes) - 1.46) / 0.76
    by_then = ndtr((z_time + 0.75 * z_motion) / np.sqrt(1 - 0.75**2))
    return np.asarray(100 * ndtr(z_motion) * by_then, np.float64)


def ohanlon_percent(frequency_hz: Floats, rms_g: Floats) -> Floats:
    """O'Hanlon and McCauley (1974), after 2 h. It takes the mean absolute acceleration."""
    log_f, mean_absolute_g = np.log10(frequency_hz), rms_g * np.sqrt(8) / np.pi
    median = 0.654 + 3.697 * log_f + 2.320 * log_f**2
    return np.asarray(100 * ndtr((np.log10(mean_absolute_g) - median) / 0.4), np.float64)
