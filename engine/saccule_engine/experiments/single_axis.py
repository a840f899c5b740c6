"""Afferents that all point along the stimulus, as in a recording from the nerve."""

import numpy as np

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.models import SPIKING, SpikingName
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.afferents.parameters import AfferentKind
from saccule_engine.afferents.trains import spike_trains
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import SAMPLE_S

NEURONS = 32
SETTLING_S = 1.0


def fire(name: SpikingName, kind: AfferentKind, force_g: Floats) -> Raster:
    along = np.array([0.0, 0.0, 1.0])
    bundle = Bundle(kind, SPIKING[name].build(kind, 1.0), np.tile(along[:, None], NEURONS))
    nerve = Nerve([bundle], seed=0)
    return nerve.fire(nerve.start(), np.outer(G * force_g, along))[0][:, :NEURONS]


def resting_intervals_s(name: SpikingName, kind: AfferentKind, seconds: float = 8) -> Floats:
    trains = spike_trains(fire(name, kind, np.zeros(round((SETTLING_S + seconds) / SAMPLE_S))))
    return np.concatenate([np.diff(train[train > SETTLING_S]) for train in trains])
