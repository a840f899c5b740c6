"""What a kind of afferent does on average at each drive: all that a decoder may know of it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.afferents.parameters import SATURATION, Membrane
from engine.afferents.siegert import current_for_rate_na, interval_cv
from engine.arrays import Floats

# Beyond this drive, either way, a neuron is silent or at its top rate.
DRIVE_LIMIT_HZ = 400
DRIVES_HZ = np.arange(-DRIVE_LIMIT_HZ, DRIVE_LIMIT_HZ + 2.0)


@dataclass(frozen=True)
class FiringStatistics:
    """Each field has one value for each of DRIVES_HZ."""

    rate_hz: Floats
    cv: Floats
    lead_s: Floats  # how far a population's rate runs ahead of a changing drive

    @property
    def resting_lead_s(self) -> float:
        return float(self.lead_s[DRIVE_LIMIT_HZ])


@cache
def lif_statistics(membrane: Membrane) -> FiringStatistics:
    rate_hz = SATURATION.rate_hz(DRIVES_HZ)
    coarse = DRIVES_HZ[::5]
    current_na = current_for_rate_na(membrane, SATURATION.rate_hz(coarse))
    cv = np.exp(np.interp(DRIVES_HZ, coarse, np.log(interval_cv(membrane, current_na))))
    # The leak forgets old current, so an interval's length is set near its end and not at its
    # middle. The more random the intervals, the less a spike says of the past.
    tau_s = membrane.tau_s
    free_s = np.minimum(1 / rate_hz - membrane.refractory_s, 30 * tau_s)
    memory_s = tau_s - free_s / np.expm1(free_s / tau_s)
    lead_s = np.clip((1 - cv**2) / (2 * rate_hz) - memory_s, -tau_s, 2 * tau_s)
    return FiringStatistics(rate_hz, cv, lead_s)
