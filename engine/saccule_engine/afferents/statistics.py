"""What a kind of afferent does on average at each drive: all that a decoder may know of it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from saccule_engine.afferents.parameters import SATURATION
from saccule_engine.core.arrays import Floats

# Beyond this drive, either way, a neuron is silent or at its top rate.
DRIVE_LIMIT_HZ = 400
DRIVES_HZ = np.arange(-DRIVE_LIMIT_HZ, DRIVE_LIMIT_HZ + 2.0)


@dataclass(frozen=True, eq=False)
class FiringStatistics:
    """Each field has one value for each of DRIVES_HZ."""

    rate_hz: Floats
    cv: Floats
    lead_s: Floats  # how far a population's rate runs ahead of a changing drive
    # The rate that the thesis's decoders expect, if the neuron only approximates it.
    nominal_rate_hz: Floats | None = None

    @property
    def resting_rate_hz(self) -> float:
        return float(self.rate_hz[DRIVE_LIMIT_HZ])

    @property
    def resting_lead_s(self) -> float:
        return float(self.lead_s[DRIVE_LIMIT_HZ])


@cache
def saturating_rates_hz() -> Floats:
    """The published linear-nonlinear rate at each of DRIVES_HZ."""
    return SATURATION.rate_hz(DRIVES_HZ)
