"""The likelihood of counts that include fractions of intervals, for neurons of known regularity."""

import numpy as np

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.lanes import padded
from saccule_engine.core.timebase import TICK_S
from saccule_engine.perception import counting
from saccule_engine.perception.observation import observation_model
from saccule_engine.perception.readout import likelihood_table, read_out

_COUNT_VARIANCE_FLOOR = 3e-5  # even a clock's count is blurred when its drive changes


class ClockState(counting.CountState):
    drive: Floats


class ClockLikelihood:
    def __init__(self, bundle: Bundle) -> None:
        self._directions = np.ascontiguousarray(padded(bundle.directions), np.float32)
        self._early_steps, self.weights = observation_model(bundle)
        statistics = bundle.neurons.statistics
        mean = statistics.rate_hz * TICK_S
        # Ticks share the interval at their edge, so a count varies by cv^2 (n - 1/3) alone and by
        # cv^2 n in a long sum. Half-way serves short and long windows alike.
        variance = statistics.cv**2 * np.maximum(mean - 1 / 6, 0.85 * mean) + _COUNT_VARIANCE_FLOOR
        self._table = likelihood_table(statistics, variance)

    def start(self) -> ClockState:
        return ClockState(**vars(counting.start(self._directions.shape[1])), drive=np.zeros(3))

    def read(self, state: ClockState, raster: Raster) -> Floats:
        counts = counting.count_spikes(state, raster, self._early_steps)
        return read_out(counts, self._directions, self._table, state.drive)
