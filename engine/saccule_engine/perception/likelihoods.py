"""The likelihood that the Bayesian decoder uses for each spiking model."""

from collections.abc import Callable
from typing import Any, Protocol

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.models import SpikingName
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.state import State
from saccule_engine.perception.clock_likelihood import ClockLikelihood


class Likelihood(Protocol):
    """What one kind of afferent says of its drive."""

    weights: Floats  # on the filter's memory of the force, which give that drive

    def start(self) -> State: ...

    def read(self, state: Any, raster: Raster) -> Floats:
        """[tick, (estimate, variance), axis] in spikes/s, one tick late."""


def _poisson(bundle: Bundle) -> Likelihood:
    from saccule_engine.perception.poisson_likelihood import PoissonLikelihood

    return PoissonLikelihood(bundle)


def _exwald(bundle: Bundle) -> Likelihood:
    from saccule_engine.perception.exwald_likelihood import ExwaldLikelihood

    return ExwaldLikelihood(bundle)


LIKELIHOODS: dict[SpikingName, Callable[[Bundle], Likelihood]] = {
    "lif": ClockLikelihood,
    "poisson": _poisson,
    "exwald": _exwald,
    "hodgkin-huxley": ClockLikelihood,
    "reniers-lif": ClockLikelihood,
}
