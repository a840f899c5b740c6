"""The decoder: spikes in, a posterior over specific force out. It never sees the stimulus."""

from dataclasses import replace

import numpy as np

from engine.afferents.bundles import bundles
from engine.arrays import Raster, StageState
from engine.options import Options
from engine.perception import kalman, misfit
from engine.perception.counting import FIRST_TICK
from engine.perception.likelihoods import LIKELIHOODS
from engine.perception.posterior import Posterior
from engine.state import part, prefixed


class Decoder:
    def __init__(self, options: Options) -> None:
        likelihood = LIKELIHOODS[options.spiking]
        self._likelihoods = {bundle.kind.name: likelihood(bundle) for bundle in bundles(options)}
        self._weights = np.stack([each.weights for each in self._likelihoods.values()])
        self._window_ticks = options.window_ticks

    def start(self) -> StageState:
        state: StageState = {"tick": np.array([FIRST_TICK])}
        state |= prefixed("kalman", kalman.start()) | prefixed("misfit", misfit.start())
        for name, likelihood in self._likelihoods.items():
            state |= prefixed(name, likelihood.start())
        return state

    def decode(self, state: StageState, rasters: list[Raster]) -> Posterior:
        """The posterior for each tick that these spikes complete, from time 0 on."""
        readings = [
            likelihood.read(part(name, state), raster)
            for (name, likelihood), raster in zip(self._likelihoods.items(), rasters, strict=True)
        ]
        tick = int(state["tick"][0])
        state["tick"] += len(readings[0])
        posterior = kalman.update(
            part("kalman", state), np.stack(readings), self._weights, tick, self._window_ticks
        )
        doubt = misfit.window_sd(
            part("misfit", state), posterior.force, max(tick, 0), self._window_ticks
        )
        return replace(posterior, window_sd=np.hypot(posterior.window_sd, doubt))
