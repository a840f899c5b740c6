"""The afferents that a set of options asks for. The nerve and the decoders agree through this."""

from dataclasses import dataclass

from engine.afferents.models import SPIKING, Neurons
from engine.afferents.parameters import KINDS, AfferentKind
from engine.afferents.tuning import population_sizes, preferred_directions
from engine.arrays import Floats
from engine.options import Options


@dataclass(frozen=True)
class Bundle:
    """All the afferents of one kind."""

    kind: AfferentKind
    neurons: Neurons
    directions: Floats  # [axis, neuron]

    @property
    def size(self) -> int:
        return int(self.directions.shape[1])


def bundles(options: Options) -> list[Bundle]:
    """Regular first. A kind with no afferents is left out."""
    sizes = population_sizes(options.afferents, options.irregular_share)
    build = SPIKING[options.spiking].build
    return [
        Bundle(kind, build(kind, options.noise_scale), preferred_directions(size))
        for kind, size in zip(KINDS, sizes, strict=True)
        if size
    ]
