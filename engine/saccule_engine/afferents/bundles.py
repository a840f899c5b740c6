"""The afferents that are simulated. The nerve and the decoders agree through this."""

from dataclasses import dataclass

from saccule_engine.afferents.models import SPIKING, Neurons, SpikingName
from saccule_engine.afferents.parameters import KINDS, AfferentKind
from saccule_engine.afferents.tuning import population_sizes, preferred_directions
from saccule_engine.core.arrays import Floats


@dataclass(frozen=True)
class Bundle:
    """All the afferents of one kind."""

    kind: AfferentKind
    neurons: Neurons
    directions: Floats  # [axis, neuron]

    @property
    def size(self) -> int:
        return int(self.directions.shape[1])


@dataclass(frozen=True)
class Population:
    size: int
    irregular_share: float
    spiking: SpikingName
    noise_scale: float

    def bundles(self) -> list[Bundle]:
        """Regular first. A kind with no afferents is left out."""
        sizes, build = (
            population_sizes(self.size, self.irregular_share),
            SPIKING[self.spiking].build,
        )
        return [
            Bundle(kind, build(kind, self.noise_scale), preferred_directions(size))
            for kind, size in zip(KINDS, sizes, strict=True)
            if size
        ]
