"""Schneider's linear-nonlinear afferents, and the stimuli that they would code best."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats
from scipy.spatial.distance import jensenshannon

from saccule_engine.afferents.parameters import KINDS, RESTING_DRIVE_HZ, SATURATION
from saccule_engine.core.arrays import Complexes, Floats
from saccule_engine.perception.velocity_storage import CANALS

RATE_HZ = 100  # of the paper's recordings
BAND_HZ = 20.0  # of natural head motion; the transfer functions grow without bound above it


@dataclass(frozen=True)
class Canal:
    """Eq. 2.1."""

    k: float  # spikes/s per deg/s
    t1_s: float
    t2_s: float

    def response(self, frequency_hz: Floats) -> Complexes:
        s = 2j * np.pi * frequency_hz
        gain = self.k * s * (s + 1 / self.t1_s) / ((s + 1 / CANALS.cupula_s) * (s + 1 / self.t2_s))
        return np.asarray(gain, np.complex128)


@dataclass(frozen=True)
class Comparison:
    """The shares of a given stimulus and of the optimal one, in bins about their mean."""

    middles: Floats
    given: Floats
    optimal: Floats
    optimal_sd: float

    @property
    def divergence_bits(self) -> float:
        """Jensen and Shannon's (2.2.8)."""
        return float(jensenshannon(self.given, self.optimal, base=2) ** 2)


@dataclass(frozen=True)
class Afferent:
    """The stimulus is in G or deg/s, at RATE_HZ."""

    response: Callable[[Floats], Complexes]
    resting_hz: float
    bin_width: float  # of the stimulus's histogram; 2.2.4

    def linear_rate_hz(self, stimulus: Floats) -> Floats:
        mirrored = np.append(stimulus, stimulus[::-1]) - stimulus.mean()  # so that the ends meet
        frequency_hz = np.fft.rfftfreq(len(mirrored), 1 / RATE_HZ).astype(np.float64)
        gain = np.where(frequency_hz <= BAND_HZ, self.response(frequency_hz), 0)
        spectrum = np.fft.rfft(mirrored) * gain
        return self.resting_hz + np.fft.irfft(spectrum)[: len(stimulus)]

    def rate_hz(self, stimulus: Floats) -> Floats:
        """Eq. 2.3."""
        return SATURATION.rate_hz(self.linear_rate_hz(stimulus) - RESTING_DRIVE_HZ)

    def compare(self, stimulus: Floats) -> Comparison:
        """With the stimulus of the same spectrum that makes all rates equally likely.

        By eq. 2.9 the linear rate must then have the sigmoid's slope as its density. That is a
        normal one, and stays so through the inverse filter.
        """
        centred = stimulus - stimulus.mean()
        sd = float(SATURATION.sd_hz * stimulus.std() / self.linear_rate_hz(stimulus).std())
        reach = np.ceil(max(np.abs(centred).max(), 5 * sd) / self.bin_width)
        edges = self.bin_width * (np.arange(-reach, reach + 2) - 0.5)
        given = np.histogram(centred, edges)[0] / len(centred)
        optimal = np.diff(stats.norm.cdf(edges, scale=sd))
        return Comparison(edges[:-1] + self.bin_width / 2, given, optimal, sd)


# Eq. 2.2 is the product's filter without Reniers' static gain.
OTOLITH = {
    kind.name: Afferent(replace(kind.dynamics, static_gain=0.0).response, RESTING_DRIVE_HZ, 0.1)
    for kind in KINDS
}
CANAL = {
    "regular": Afferent(Canal(2.83, 0.0175, 0.0027).response, 104.0, 20.0),
    "irregular": Afferent(Canal(27.09, 0.03, 0.0006).response, 104.0, 20.0),
}
