"""The otolith nerve: specific force in, the spikes of both populations out."""

from functools import lru_cache

import numpy as np

from saccule_engine.afferents import dynamics
from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.parameters import CACHED_KINDS, KINDS, AfferentKind
from saccule_engine.core.arrays import Complexes, Floats, Raster
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import SAMPLE_S

_BAND_HZ = 8.0


class NerveState(State):
    memory: Floats
    populations: dict[str, State]
    adapted: bool = False


class Nerve:
    def __init__(self, bundles: list[Bundle], seed: int) -> None:
        self._populations = {
            bundle.kind.name: bundle.neurons.population(
                bundle.directions, seed=seed, stream=KINDS.index(bundle.kind)
            )
            for bundle in bundles
        }
        self._weights = np.stack(
            [drive_weights(each.kind, each.neurons.statistics.resting_lead_s) for each in bundles]
        )

    def start(self) -> NerveState:
        populations = {name: each.start() for name, each in self._populations.items()}
        return NerveState(memory=np.zeros((3, dynamics.MEMORY)), populations=populations)

    def fire(self, state: NerveState, force: Floats) -> list[Raster]:
        """A raster per kind, for specific force in m/s^2, [sample, axis]."""
        if len(force) and not state.adapted:  # as if the first force had always been there
            state.memory[:] = force[0, :, None]
            state.adapted = True
        drives = _filter(
            np.ascontiguousarray(force),
            self._weights,
            dynamics.lag_decays(SAMPLE_S),
            state.memory,
        )
        return [
            population.fire(state.populations[name], drive)
            for (name, population), drive in zip(self._populations.items(), drives, strict=True)
        ]


@lru_cache(CACHED_KINDS)
def drive_weights(kind: AfferentKind, lead_s: float) -> Floats:
    """The filter whose output makes neurons of this lead follow the published transfer function."""

    def target(frequency_hz: Floats) -> Complexes:
        lead = np.exp(2j * np.pi * frequency_hz * lead_s)
        return kind.dynamics.response(frequency_hz) / G / lead / _ramp_gain(frequency_hz)

    return dynamics.fit_weights(target, SAMPLE_S, _BAND_HZ)


def drive_response(kind: AfferentKind, lead_s: float, frequency_hz: Floats) -> Complexes:
    """The drive that the neurons really get, in spikes/s per m/s^2."""
    memory = dynamics.memory_response(frequency_hz, SAMPLE_S)
    return np.asarray(
        memory @ drive_weights(kind, lead_s) * _ramp_gain(frequency_hz), np.complex128
    )


def _ramp_gain(frequency_hz: Floats) -> Floats:
    """The neurons' current runs in straight lines between samples."""
    return np.sinc(frequency_hz * SAMPLE_S) ** 2


@kernel
def _filter(force: Floats, weights: Floats, decays: Floats, memory: Floats) -> Floats:
    drives = np.empty((len(weights), len(force), 3))
    for axis in range(3):
        recent = memory[axis]
        for sample in range(len(force)):
            dynamics.remember(recent, decays, force[sample, axis])
            for kind in range(len(weights)):
                total = 0.0
                for element in range(dynamics.MEMORY):
                    total += weights[kind, element] * recent[element]
                drives[kind, sample, axis] = total
    return drives
