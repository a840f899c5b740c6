"""The leaky integrate-and-fire neuron as a spiking model."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from saccule_engine.afferents.lif import LifPopulation
from saccule_engine.afferents.parameters import CACHED_KINDS, SATURATION, AfferentKind, Membrane
from saccule_engine.afferents.siegert import current_for_rate_na, interval_cv
from saccule_engine.afferents.statistics import DRIVES_HZ, FiringStatistics, saturating_rates_hz
from saccule_engine.core.arrays import Floats


class LifNeurons:
    def __init__(self, kind: AfferentKind, noise_scale: float) -> None:
        self._membrane = replace(kind.membrane, noise_na=noise_scale * kind.membrane.noise_na)

    @property
    def statistics(self) -> FiringStatistics:
        return lif_statistics(self._membrane)

    def population(self, directions: Floats, *, seed: int, stream: int) -> LifPopulation:
        return LifPopulation(self._membrane, directions, seed=seed, stream=stream)


@lru_cache(CACHED_KINDS)
def lif_statistics(membrane: Membrane) -> FiringStatistics:
    rate_hz = saturating_rates_hz()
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
