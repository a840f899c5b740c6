"""One kind of afferent's log likelihood at each force on the grid."""

import math
from collections.abc import Callable

import numpy as np

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.lookup import at_drive
from saccule_engine.afferents.parameters import KINDS, SATURATION
from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ, DRIVES_HZ
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import STEPS_PER_TICK
from saccule_engine.perception import delay
from saccule_engine.perception.grid.presets import Grid, LikelihoodName, Preset, TuningName

_CV = (0.1, 0.3)  # regular, from Reniers 6.4.1; irregular, which is the LIF's own
# Reniers 6.4.4 adds 0.5 for silent windows. Read as spikes/s, silence would outweigh all else.
_LEAST_SD_SPIKES = 0.5
_LEAST_RATE_HZ = 1e-3

# A neuron's log likelihood is a * r + b * r^2 + c * log r in its expected rate r, and a constant.
Terms = tuple[Floats, Floats, Floats]


def _poisson(rate_hz: Floats, grid: Grid, kind: int) -> Terms:
    return np.full_like(rate_hz, -grid.window_s), np.zeros_like(rate_hz), rate_hz * grid.window_s


def _cv_gaussian(rate_hz: Floats, grid: Grid, kind: int) -> Terms:
    return _gaussian(rate_hz, _CV[kind] * rate_hz + _LEAST_SD_SPIKES / grid.window_s)


def _inverse_rate_gaussian(rate_hz: Floats, grid: Grid, kind: int) -> Terms:
    return _gaussian(rate_hz, grid.sd_times_rate[kind] / (rate_hz + 1))


def _gaussian(rate_hz: Floats, sd_hz: Floats) -> Terms:
    return rate_hz / sd_hz**2, -0.5 / sd_hz**2, np.zeros_like(rate_hz)


_LIKELIHOODS: dict[LikelihoodName, Callable[[Floats, Grid, int], Terms]] = {
    "poisson": _poisson,
    "cv-gaussian": _cv_gaussian,
    "inverse-rate-gaussian": _inverse_rate_gaussian,
}


def _bell(rate_hz: Floats) -> Floats:
    """Reniers' eq. 6.5, with the afferents' top rate, and their rate and slope at rest."""
    rest_hz, slope = rate_hz[DRIVE_LIMIT_HZ], np.gradient(rate_hz)[DRIVE_LIMIT_HZ]
    sds_to_peak = math.sqrt(2 * math.log(SATURATION.top_hz / rest_hz))
    sds = DRIVES_HZ * slope / (rest_hz * sds_to_peak) - sds_to_peak
    return np.asarray(SATURATION.top_hz * np.exp(-0.5 * sds**2), np.float64)


_TUNINGS: dict[TuningName, Callable[[Floats], Floats]] = {"gaussian": _bell, "cosine": np.copy}


class Evidence:
    """Takes the force to be vertical, and all but its steady part to swing at one frequency."""

    def __init__(self, preset: Preset, grid: Grid, bundle: Bundle, grid_g: Floats) -> None:
        self._terms, self._grid = _LIKELIHOODS[preset.likelihood], grid
        self._kind, self._cosines = KINDS.index(bundle.kind), bundle.directions[2].copy()
        static, swinging = np.abs(bundle.kind.dynamics.response(np.array([0, grid.frequency_hz])))
        self._drives_hz = static * grid.steady_g + swinging * (grid_g - grid.steady_g)
        known = bundle.neurons.statistics
        expected_hz = known.rate_hz if known.nominal_rate_hz is None else known.nominal_rate_hz
        self._rates_hz = np.maximum(_TUNINGS[preset.tuning](expected_hz), _LEAST_RATE_HZ)
        # A window that does not fit evenly into a tick may have begun in an earlier chunk.
        self._kept_steps = 2 * grid.window_steps if STEPS_PER_TICK % grid.window_steps else 0

    def start(self) -> delay.DelayState:
        return delay.start(len(self._cosines), self._kept_steps)

    def log_likelihood(
        self, state: delay.DelayState, raster: Raster, begin: int, windows: int
    ) -> Floats:
        """Return [window, force] for windows that follow each other from step `begin`.

        Steps count from one tick before the raster's start, since every decoder is that late.
        """
        steps, neurons = self._grid.window_steps, len(self._cosines)
        fired = delay.delayed(state, raster)[self._kept_steps + begin :][: windows * steps] > 0
        counts = fired[:, :neurons].reshape(windows, steps, neurons).sum(axis=1, dtype=np.uint16)
        terms = np.stack(self._terms(counts / self._grid.window_s, self._grid, self._kind))
        return _sum_terms(terms, self._cosines, self._drives_hz, self._rates_hz)


@kernel
def _sum_terms(terms: Floats, cosines: Floats, drives_hz: Floats, rates_hz: Floats) -> Floats:
    total = np.zeros((terms.shape[1], len(drives_hz)))
    rate, log_rate, log_rates = np.empty_like(drives_hz), np.empty_like(drives_hz), np.log(rates_hz)
    for i in range(len(cosines) if len(total) else 0):
        for point in range(len(drives_hz)):
            rate[point] = at_drive(rates_hz, cosines[i] * drives_hz[point])
            log_rate[point] = at_drive(log_rates, cosines[i] * drives_hz[point])
        for row in range(len(total)):
            a, b, c = terms[0, row, i], terms[1, row, i], terms[2, row, i]
            for point in range(len(drives_hz)):
                total[row, point] += (a + b * rate[point]) * rate[point] + c * log_rate[point]
    return total
