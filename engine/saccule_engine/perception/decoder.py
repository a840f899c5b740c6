"""The decoder: spikes in, a posterior over specific force out. It never sees the stimulus."""

import numpy as np

from saccule_engine.afferents.bundles import Population
from saccule_engine.core.arrays import Raster
from saccule_engine.core.state import State
from saccule_engine.perception import kalman, misfit
from saccule_engine.perception.counting import FIRST_TICK
from saccule_engine.perception.likelihoods import LIKELIHOODS
from saccule_engine.perception.posterior import Posterior


class DecoderState(State):
    kalman: kalman.KalmanState
    misfit: misfit.MisfitState
    likelihoods: dict[str, State]
    tick: int = FIRST_TICK


class Decoder:
    def __init__(self, population: Population, window_ticks: int) -> None:
        likelihood = LIKELIHOODS[population.spiking]
        self._likelihoods = {each.kind.name: likelihood(each) for each in population.bundles()}
        self._weights = np.stack([each.weights for each in self._likelihoods.values()])
        self._window_ticks = window_ticks

    def start(self) -> DecoderState:
        likelihoods = {name: each.start() for name, each in self._likelihoods.items()}
        return DecoderState(kalman=kalman.start(), misfit=misfit.start(), likelihoods=likelihoods)

    def decode(self, state: DecoderState, rasters: list[Raster]) -> Posterior:
        """The posterior for each tick that these spikes complete, from time 0 on."""
        readings = [
            likelihood.read(state.likelihoods[name], raster)
            for (name, likelihood), raster in zip(self._likelihoods.items(), rasters, strict=True)
        ]
        tick = state.tick
        state.tick += len(readings[0])
        posterior = kalman.update(
            state.kalman, np.array(readings), self._weights, tick, self._window_ticks
        )
        doubt = misfit.window_sd(state.misfit, posterior.force, max(tick, 0), self._window_ticks)
        np.hypot(posterior.window_sd, doubt, out=posterior.window_sd)
        return posterior
