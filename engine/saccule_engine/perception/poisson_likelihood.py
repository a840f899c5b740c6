"""The Poisson likelihood of whole counts. Where in a tick such spikes fall says nothing more."""

import numpy as np

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.lanes import padded
from saccule_engine.core.timebase import TICK_S
from saccule_engine.perception import delay
from saccule_engine.perception.observation import observation_model
from saccule_engine.perception.readout import likelihood_table, read_out


class PoissonState(delay.DelayState):
    drive: Floats


class PoissonLikelihood:
    """Fisher scoring with a variance equal to the mean finds the Poisson likelihood's peak."""

    def __init__(self, bundle: Bundle) -> None:
        self._directions = padded(bundle.directions)
        self._early_steps, self.weights = observation_model(bundle, spans_intervals=False)
        statistics = bundle.neurons.statistics
        self._table = likelihood_table(statistics, statistics.rate_hz * TICK_S)

    def start(self) -> PoissonState:
        held = delay.start(self._directions.shape[1], self._early_steps).held
        return PoissonState(held=held, drive=np.zeros(3))

    def read(self, state: PoissonState, raster: Raster) -> Floats:
        counts = delay.whole_counts(state, raster)
        return read_out(counts, self._directions, self._table, state.drive)
