"""One run of the thesis's final decoder, model 5, with the settings of table 7.1."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import log_softmax

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.models import SPIKING, SpikingName
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.afferents.parameters import KINDS
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import (
    LEAD_IN_TICKS,
    SAMPLE_S,
    SAMPLES_PER_TICK,
    STEPS_PER_TICK,
    TICK_S,
)
from saccule_engine.perception.counting import FIRST_TICK
from saccule_engine.perception.grid.decoder import GridDecoder
from saccule_engine.perception.grid.evidence import Evidence
from saccule_engine.perception.grid.presets import GRID, PRESETS, Grid
from saccule_engine.perception.posterior import Posterior

_MODEL = PRESETS[5]
_TICKS = 200
TIME_S = TICK_S * (np.arange(_TICKS) + 0.5)
FORCES_G = np.linspace(-GRID.half_width_g, GRID.half_width_g, GRID.points)
# The sweep ends where the nerve's filter stops following the published one.
FREQUENCIES_HZ = np.array([0.1, 0.17, 0.3, 0.4, 0.8, 1.3, 1.9, 2.4, 3.1, 4.1, 5.3, 6.7, 8.3])


@dataclass(frozen=True)
class Trial:
    """A vertical sine, sensed by afferents of both kinds whose directions span a half circle.

    As in the thesis, the decoder is given the frequency. Each array has a row for each tick.
    """

    frequency_hz: float
    peak_g: float
    neurons: int = 10
    grid: Grid = GRID
    spiking: SpikingName = "reniers-lif"
    seed: int = 0

    def force_g(self, time_s: Floats) -> Floats:
        turns = self.frequency_hz * np.maximum(time_s, 0)
        return self.grid.steady_g + self.peak_g * np.sin(2 * np.pi * turns)

    @property
    def estimate_g(self) -> Floats:
        return self._posterior.force[:, 2] / G

    @property
    def surprise_nats(self) -> float:
        return float(self._posterior.surprise_nats.mean())

    def error_g(self, estimate_g: Floats | None = None) -> float:
        """Return the rms error of this trial's estimate, or of the given one."""
        found_g = self.estimate_g if estimate_g is None else estimate_g
        return float(np.sqrt(np.mean((found_g - self.force_g(TIME_S)) ** 2)))

    def log_likelihoods(self) -> list[Floats]:
        """Return the regular and the irregular one, each normalised over the grid."""
        begin = -FIRST_TICK * STEPS_PER_TICK
        windows = _TICKS * STEPS_PER_TICK // self.grid.window_steps
        evidence = [Evidence(_MODEL, self._tuned, each, FORCES_G) for each in self._bundles]
        return [
            log_softmax(each.log_likelihood(each.start(), raster, begin, windows), axis=1)
            for each, raster in zip(evidence, self._rasters, strict=True)
        ]

    @cached_property
    def disagreement_nats(self) -> float:
        regular, irregular = self.log_likelihoods()
        return float((np.exp(regular) * (regular - irregular)).sum(axis=1).mean())

    @property
    def _tuned(self) -> Grid:
        return replace(self.grid, frequency_hz=self.frequency_hz)

    @cached_property
    def _bundles(self) -> list[Bundle]:
        angles = np.linspace(0, np.pi, self.neurons)
        directions = np.stack([np.sin(angles), np.zeros(self.neurons), np.cos(angles)])
        return [Bundle(kind, SPIKING[self.spiking].build(kind, 1.0), directions) for kind in KINDS]

    @cached_property
    def _rasters(self) -> list[Raster]:
        samples = np.arange((_TICKS - FIRST_TICK) * SAMPLES_PER_TICK)
        time_s = SAMPLE_S * (samples + 1) - LEAD_IN_TICKS * TICK_S
        nerve = Nerve(self._bundles, self.seed)
        return nerve.fire(nerve.start(), np.outer(self.force_g(time_s), [0, 0, G]))

    @cached_property
    def _posterior(self) -> Posterior:
        decoder = GridDecoder(_MODEL, self._tuned, self._bundles, window_ticks=1)
        return decoder.decode(decoder.start(), self._rasters)
