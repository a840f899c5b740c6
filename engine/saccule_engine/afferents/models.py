"""The spiking models: what each must offer, and the table of their names."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from saccule_engine.afferents.parameters import THESIS_INPUTS, AfferentKind
from saccule_engine.afferents.statistics import FiringStatistics
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.choice import Choice
from saccule_engine.core.state import State

SpikingName = Literal["lif", "poisson", "exwald", "hodgkin-huxley", "reniers-lif"]


class Population(Protocol):
    def start(self) -> State: ...

    def fire(self, state: Any, drive_hz: Floats) -> Raster:
        """Spikes for a drive vector, [sample, axis], given at the end of each sample."""


class Neurons(Protocol):
    """One kind of afferent under one spiking model."""

    @property
    def statistics(self) -> FiringStatistics: ...

    def population(self, directions: Floats, *, seed: int, stream: int) -> Population: ...


@dataclass(frozen=True)
class SpikingChoice(Choice[Callable[[AfferentKind, float], Neurons]]):
    """`build` takes the kind and the scale of its noise."""

    scales_noise: bool = True


def _lif(kind: AfferentKind, noise_scale: float) -> Neurons:
    from saccule_engine.afferents.lif_neurons import LifNeurons

    return LifNeurons(kind, noise_scale)


def _reniers_lif(kind: AfferentKind, noise_scale: float) -> Neurons:
    from saccule_engine.afferents.lif_neurons import LifNeurons

    return LifNeurons(kind, noise_scale, THESIS_INPUTS[kind.name])


def _poisson(kind: AfferentKind, noise_scale: float) -> Neurons:
    from saccule_engine.afferents.poisson import PoissonNeurons

    return PoissonNeurons()


def _exwald(kind: AfferentKind, noise_scale: float) -> Neurons:
    from saccule_engine.afferents.exwald import ExwaldNeurons

    return ExwaldNeurons(kind.name, noise_scale)


def _hodgkin_huxley(kind: AfferentKind, noise_scale: float) -> Neurons:
    from saccule_engine.afferents.hodgkin_huxley.neurons import GanglionNeurons

    return GanglionNeurons(kind.name)


SPIKING: dict[SpikingName, SpikingChoice] = {
    "lif": SpikingChoice(
        _lif,
        "Regular and irregular otolith afferents: linear dynamics, a saturation and noisy leaky "
        "integrate-and-fire neurons.",
        "Reniers, Bayesian Neurodynamic Modeling, ch. 5; Schneider 2016, eqs. 2.2 and 2.5",
    ),
    "poisson": SpikingChoice(
        _poisson,
        "Poisson spikes at the afferents' linear-nonlinear rate.",
        "Reniers, section 5.5.1",
        added_cost=3,
        scales_noise=False,
    ),
    "exwald": SpikingChoice(
        _exwald,
        "Each interval is a Wald time plus an exponential one. The afferents span a continuum of "
        "regularity.",
        "Paulin, Pullar and Hoffman 2024",
        added_cost=10,
    ),
    "hodgkin-huxley": SpikingChoice(
        _hodgkin_huxley,
        "A conductance model of the vestibular ganglion neuron, driven by random EPSCs.",
        "Hight and Kalluri, with the constants of their 2018 revision; Reniers, section 5.4",
        added_cost=180,
        scales_noise=False,
    ),
    "reniers-lif": SpikingChoice(
        _reniers_lif,
        "The thesis's own afferent: a noisy leaky integrate-and-fire neuron whose current is a "
        "bias plus the linear rate. It only approximates the linear-nonlinear rate.",
        "Reniers, section 5.3.8",
        scales_noise=False,
    ),
}
