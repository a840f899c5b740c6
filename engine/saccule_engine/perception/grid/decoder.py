"""Bayes' rule on a grid of vertical forces, in logs. The estimate is the posterior's peak."""

import math

import numpy as np
from numpy.typing import NDArray

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.parameters import REGULAR
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record
from saccule_engine.core.state import State
from saccule_engine.core.timebase import STEPS_PER_TICK
from saccule_engine.perception.counting import FIRST_TICK
from saccule_engine.perception.delay import DelayState
from saccule_engine.perception.grid.evidence import Evidence
from saccule_engine.perception.grid.presets import Grid, Preset
from saccule_engine.perception.posterior import Posterior

# A mixed prior halves its tails in each tick. The floor lets it recover from a long rest.
_LEAST_LOG = -700.0


class _WindowSums(Record):
    peak: float
    variance: float


class GridState(State):
    log_prior: Floats
    window_sums: _WindowSums
    evidence: dict[str, DelayState]
    tick: int = FIRST_TICK


class GridDecoder:
    """Updates once in each counting window. A tick reports the newest window that has ended.

    The horizontal axes are not decoded: they keep the first prior, about zero.
    """

    def __init__(
        self, preset: Preset, grid: Grid, bundles: list[Bundle], window_ticks: int
    ) -> None:
        self._centre_g = 0.0 if preset.infers_gravity else grid.steady_g
        self._grid_g = self._centre_g + grid.half_width_g * np.linspace(-1, 1, grid.points)
        self._prior_sd_g, self._window_steps = grid.prior_sd_g, grid.window_steps
        self._evidence = {
            bundle.kind.name: Evidence(preset, grid, bundle, self._grid_g)
            for bundle in bundles
            if preset.reads_irregular or bundle.kind is REGULAR
        }
        self._alpha, self._window_ticks = preset.alpha or 0.0, window_ticks

    def start(self) -> GridState:
        return GridState(
            log_prior=-0.5 * ((self._grid_g - self._centre_g) / self._prior_sd_g) ** 2,
            window_sums=_WindowSums.new(),
            evidence={name: evidence.start() for name, evidence in self._evidence.items()},
        )

    def decode(self, state: GridState, rasters: list[Raster]) -> Posterior:
        tick, ticks = state.tick, len(rasters[0]) // STEPS_PER_TICK
        state.tick += ticks
        # The newest window at each tick's edge, and at one more. The lead-in is not weighed.
        edges = np.arange(max(tick, 0), max(tick + ticks, 0) + 2)
        newest = edges * STEPS_PER_TICK // self._window_steps - 1
        first = int(min(newest[0] + 1, newest[1]))
        begin = first * self._window_steps - tick * STEPS_PER_TICK
        windows = int(newest[-2]) + 1 - first if len(edges) > 2 else 0
        log_likelihoods = [
            evidence.log_likelihood(state.evidence[name], raster, begin, windows)
            for (name, evidence), raster in zip(self._evidence.items(), rasters, strict=False)
        ]
        vertical, surprise = _update(
            np.sum(log_likelihoods, axis=0),
            newest - first,
            self._grid_g,
            self._prior_sd_g,
            self._alpha,
            max(tick, 0),
            self._window_ticks,
            state.log_prior,
            state.window_sums,
        )
        beliefs = np.zeros((6, len(surprise), 3))
        beliefs[1::2] = self._prior_sd_g
        beliefs[:, :, 2] = vertical
        force, sd, prior_force, prior_sd, window_mean, window_sd = G * beliefs
        return Posterior(force, sd, prior_force, prior_sd, surprise, window_mean, window_sd)


@inline
def _normalise(logs: Floats, chances: Floats, grid_g: Floats) -> tuple[float, float]:
    """Makes both arrays a distribution. Gives its peak, and its rms distance from there."""
    peak = 0
    for point in range(len(logs)):
        if logs[point] > logs[peak]:
            peak = point
    top, total, squares = logs[peak], 0.0, 0.0
    for point in range(len(logs)):
        chances[point] = math.exp(logs[point] - top) if logs[point] - top > _LEAST_LOG else 0.0
        total += chances[point]
        squares += chances[point] * (grid_g[point] - grid_g[peak]) ** 2
    log_total = top + math.log(total)
    for point in range(len(logs)):
        logs[point] -= log_total
        chances[point] /= total
    return grid_g[peak], math.sqrt(squares / total + (grid_g[1] - grid_g[0]) ** 2 / 12)


@kernel
def _update(
    log_likelihood: Floats,
    newest: NDArray[np.int64],
    grid_g: Floats,
    prior_sd_g: float,
    alpha: float,
    first_tick: int,
    window_ticks: int,
    log_prior: Floats,
    sums: _WindowSums,
) -> tuple[Floats, Floats]:
    """The peak and sd of posterior, prior and window, [6, tick], and KL(posterior || prior)."""
    ticks = len(newest) - 2
    beliefs, surprise = np.empty((6, ticks)), np.zeros(ticks)
    logs, prior, posterior = np.empty_like(grid_g), np.empty_like(grid_g), np.empty_like(grid_g)
    peak = sd = 0.0
    for row in range(ticks):
        for window in range(min(newest[row] + 1, newest[row + 1]), newest[row + 1] + 1):
            beliefs[2, row], beliefs[3, row] = _normalise(log_prior, prior, grid_g)
            for point in range(len(logs)):
                logs[point] = log_prior[point] + log_likelihood[window, point]
            peak, sd = _normalise(logs, posterior, grid_g)
            surprise[row] = 0.0
            for point in range(len(logs)):
                surprise[row] += posterior[point] * (logs[point] - log_prior[point])
            if window == newest[row + 2]:  # the next tick reports it again, from the same prior
                continue
            for point in range(len(logs)):
                if alpha:
                    mixed = alpha * posterior[point] + (1 - alpha) * prior[point]
                    log_prior[point] = math.log(mixed + math.exp(_LEAST_LOG))
                else:
                    log_prior[point] = -0.5 * ((grid_g[point] - peak) / prior_sd_g) ** 2
        seen = (first_tick + row) % window_ticks + 1
        sums.peak = peak + (sums.peak if seen > 1 else 0.0)
        sums.variance = sd * sd + (sums.variance if seen > 1 else 0.0)
        beliefs[0, row], beliefs[1, row] = peak, sd
        beliefs[4, row], beliefs[5, row] = sums.peak / seen, math.sqrt(sums.variance) / seen
    return beliefs, surprise
