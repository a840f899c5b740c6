"""Reniers' generalised linear model (5.5.1): Poisson spikes at the linear-nonlinear rate."""

import numpy as np

from saccule_engine.afferents.renewal import RenewalPopulation, renewal_statistics
from saccule_engine.afferents.statistics import FiringStatistics
from saccule_engine.core.arrays import Floats


class PoissonNeurons:
    """Regular and irregular ones differ only in their dynamics."""

    @property
    def statistics(self) -> FiringStatistics:
        return renewal_statistics(cv=1.0)

    def population(self, directions: Floats, *, seed: int, stream: int) -> RenewalPopulation:
        exponential_only = np.tile([0.0, 0.0, 1.0], (directions.shape[1], 1))
        return RenewalPopulation(exponential_only, directions, seed=seed, stream=stream)
