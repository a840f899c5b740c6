"""Afferents whose intervals are drawn from a distribution, on a clock that runs at their rate.

An interval has mean 1 on that clock, so the mean rate follows the drive exactly and at once.
"""

import math

import numpy as np

from saccule_engine.afferents.lookup import at_drive, drive_along
from saccule_engine.afferents.statistics import (
    DRIVE_LIMIT_HZ,
    FiringStatistics,
    saturating_rates_hz,
)
from saccule_engine.afferents.trains import empty_raster, raster_level
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.draws import Streams, exponential, new_streams, normal, uniform
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import STEP_S, STEPS_PER_SAMPLE


def renewal_statistics(cv: float) -> FiringStatistics:
    rate_hz = saturating_rates_hz()
    return FiringStatistics(rate_hz, np.full_like(rate_hz, cv), np.zeros_like(rate_hz))


class RenewalState(State):
    streams: Streams
    due: Floats
    rate_hz: Floats


class RenewalPopulation:
    """`shapes` is [neuron, (mu, lambda, tau)] of an Exwald with mean 1. mu may be 0."""

    def __init__(self, shapes: Floats, directions: Floats, *, seed: int, stream: int) -> None:
        self._shapes = np.ascontiguousarray(shapes)
        self._directions = np.ascontiguousarray(directions)
        self._keys = seed, stream

    def start(self) -> RenewalState:
        count = len(self._shapes)
        return RenewalState(
            streams=new_streams(count, *self._keys),
            due=np.random.default_rng([*self._keys, 1]).random(count),
            rate_hz=np.full(count, saturating_rates_hz()[DRIVE_LIMIT_HZ]),
        )

    def fire(self, state: RenewalState, drive_hz: Floats) -> Raster:
        raster = empty_raster(len(drive_hz), len(self._shapes))
        _fire(
            np.ascontiguousarray(drive_hz),
            self._directions,
            saturating_rates_hz(),
            self._shapes,
            state.streams,
            state.due,
            state.rate_hz,
            raster,
        )
        return raster


@inline
def draw_interval(mu: float, shape: float, tau: float, streams: Streams, index: int) -> float:
    """The Wald part is by Michael, Schucany and Haas's method, in a form that cannot cancel."""
    wait = tau * exponential(streams, index)
    if mu == 0:
        return wait
    half = 0.5 * mu / shape * normal(streams, index) ** 2
    stretch = 1 + half + math.sqrt(half * (2 + half))
    is_short = uniform(streams, index) * (1 + stretch) < stretch
    return wait + (mu / stretch if is_short else mu * stretch)


@kernel
def _fire(
    drive_hz: Floats,
    directions: Floats,
    rates_hz: Floats,
    shapes: Floats,
    streams: Streams,
    due: Floats,
    rate_hz: Floats,
    raster: Raster,
) -> None:
    """A step holds one spike. A second stays due, and comes at the start of the next."""
    for sample in range(len(drive_hz)):
        for i in range(len(due)):
            next_hz = at_drive(rates_hz, drive_along(directions, i, drive_hz[sample]))
            last_hz, left = rate_hz[i], due[i]
            for substep in range(STEPS_PER_SAMPLE):
                ramp = (substep + 0.5) * (1 / STEPS_PER_SAMPLE)
                passing = STEP_S * (last_hz + ramp * (next_hz - last_hz))
                if left < passing:
                    level = raster_level(max(left, 0.0) / passing)
                    raster[sample * STEPS_PER_SAMPLE + substep, i] = level
                    left += draw_interval(shapes[i, 0], shapes[i, 1], shapes[i, 2], streams, i)
                left -= passing
            rate_hz[i], due[i] = next_hz, left
