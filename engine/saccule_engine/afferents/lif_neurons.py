"""The leaky integrate-and-fire neuron as a spiking model."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from saccule_engine.afferents.lif import LifPopulation
from saccule_engine.afferents.parameters import (
    CACHED_KINDS,
    SATURATION,
    AfferentKind,
    LinearInput,
    Membrane,
)
from saccule_engine.afferents.siegert import (
    current_for_drive_na,
    current_for_rate_na,
    interval_cv,
    mean_rate_hz,
)
from saccule_engine.afferents.statistics import DRIVES_HZ, FiringStatistics, saturating_rates_hz
from saccule_engine.core.arrays import Floats

_SILENT_HZ = 1e-3  # far below this rate, the interval formulas overflow


class LifNeurons:
    def __init__(
        self, kind: AfferentKind, noise_scale: float, linear_input: LinearInput | None = None
    ) -> None:
        noise_na = noise_scale * kind.membrane.noise_na
        self._membrane = replace(kind.membrane, noise_na=noise_na, linear_input=linear_input)

    @property
    def statistics(self) -> FiringStatistics:
        return lif_statistics(self._membrane)

    def population(self, directions: Floats, *, seed: int, stream: int) -> LifPopulation:
        return LifPopulation(self._membrane, directions, seed=seed, stream=stream)


@lru_cache(CACHED_KINDS)
def lif_statistics(membrane: Membrane) -> FiringStatistics:
    if membrane.linear_input:
        return _linear_input_statistics(membrane)
    rate_hz = saturating_rates_hz()
    coarse = DRIVES_HZ[::5]
    current_na = current_for_rate_na(membrane, SATURATION.rate_hz(coarse))
    cv = np.exp(np.interp(DRIVES_HZ, coarse, np.log(interval_cv(membrane, current_na))))
    return FiringStatistics(rate_hz, cv, _lead_s(membrane, rate_hz, cv))


def _linear_input_statistics(membrane: Membrane) -> FiringStatistics:
    silent_na = current_for_rate_na(membrane, np.array(_SILENT_HZ))
    current_na = np.maximum(current_for_drive_na(membrane, DRIVES_HZ), silent_na)
    rate_hz, cv = mean_rate_hz(membrane, current_na), interval_cv(membrane, current_na)
    return FiringStatistics(rate_hz, cv, _lead_s(membrane, rate_hz, cv), saturating_rates_hz())


def _lead_s(membrane: Membrane, rate_hz: Floats, cv: Floats) -> Floats:
    # The leak forgets old current, so an interval's length is set near its end and not at its
    # middle. The more random the intervals, the less a spike says of the past.
    tau_s = membrane.tau_s
    free_s = np.minimum(1 / rate_hz - membrane.refractory_s, 30 * tau_s)
    memory_s = tau_s - free_s / np.expm1(free_s / tau_s)
    return np.clip((1 - cv**2) / (2 * rate_hz) - memory_s, -tau_s, 2 * tau_s)
