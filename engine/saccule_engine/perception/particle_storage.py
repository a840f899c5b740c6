"""Velocity storage by Karmali and Merfeld's particle filter.

Each particle is a noisy canal afferent with an observer of its own. The spread of the observers'
expected signals stands in for the Kalman filter's error variance, and so sets their common gain.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy import uint64

from saccule_engine.core.arrays import Floats
from saccule_engine.core.draws import Streams, new_streams, word
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S
from saccule_engine.perception.kalman_storage import REGULAR_NOISE, CanalNoise
from saccule_engine.perception.velocity_storage import CANALS

_STEP_S = 1 / 8000  # the paper's Euler step; it averages the gain over 50 ms, which is a tick
_STEPS = round(TICK_S / _STEP_S)
_HELD_TICKS = round(1 / TICK_S)  # the gain keeps its first value for a second
_SLOW, _FAST = 1 / CANALS.cupula_s, 1 / CANALS.fast_s
_STREAM = 101


class Trace(NamedTuple):
    """Each is [tick, axis]; all but the gain are in rad/s."""

    estimate: Floats  # the particles' mean, averaged over the tick
    estimate_sd: Floats  # of that mean, within the tick
    afferent_sd: Floats  # across particles
    gain: Floats


class ParticleState(State):
    particles: Floats
    streams: Streams
    gain: Floats
    tick: int = 0


class ParticleStorage:
    def __init__(
        self,
        seed: int,
        noise: CanalNoise = REGULAR_NOISE,
        *,
        axes: int = 3,
        first_gain: float = CANALS.observer_gain,
    ) -> None:
        self._seed, self._noise, self._axes, self._first_gain = seed, noise, axes, first_gain

    def start(self) -> ParticleState:
        count = self._noise.particles
        return ParticleState(
            particles=np.zeros((self._axes, 6, count)),
            streams=new_streams(self._axes * count, self._seed, _STREAM).reshape(-1, count),
            gain=np.full(self._axes, self._first_gain),
        )

    def advance(self, state: ParticleState, spin: Floats) -> Floats:
        """Scaled up, as the observer's estimate is, to pass all of a quick turn."""
        return self.trace(state, spin).estimate * (1 + 1 / CANALS.observer_gain)

    def trace(self, state: ParticleState, spin: Floats) -> Trace:
        noise, tick = self._noise, state.tick
        state.tick += len(spin)
        levels = noise.process_sd, noise.measurement_sd, noise.corner_rad_s
        kept = state.particles, state.streams, state.gain
        return Trace(*_filter(np.ascontiguousarray(spin), tick, *levels, *kept))


@inline
def _kick(bits: uint64) -> float:
    """Triangular, with variance 1. The noise's own filter sums enough of them to be normal."""
    total = np.int32(bits & uint64(0xFFFF)) + np.int32((bits >> uint64(16)) & uint64(0xFFFF))
    return float(np.int32(total - 0xFFFF)) * (math.sqrt(6) / 0x10000)


@inline
def _step_canal(slow: Floats, output: Floats, i: int, spin: float) -> None:
    """(s / t2) / ((s + 1 / t1) (s + 1 / t2)), as a high-pass and then a low-pass."""
    passed = spin - slow[i]
    slow[i] += _STEP_S * _SLOW * passed
    output[i] += _STEP_S * _FAST * (passed - output[i])


@kernel
def _filter(
    spin: Floats,
    first_tick: int,
    process_sd: float,
    measurement_sd: float,
    corner: float,
    particles: Floats,
    streams: Streams,
    gains: Floats,
) -> Floats:
    trace = np.empty((4, len(spin), len(gains)))
    keep = math.exp(-corner * _STEP_S)
    fresh, count = math.sqrt(1 - keep * keep), particles.shape[2]
    # K = P C / R, with R as a spectral density and P as the variance of the expected signal / C^2.
    gain_per_variance = corner / (2 * _FAST * measurement_sd**2)
    for axis in range(len(gains)):
        own, stream = particles[axis], streams[axis]
        process, error, cupula, canal = own[0], own[1], own[2], own[3]
        modelled, expected = own[4], own[5]
        for tick in range(len(spin)):
            gain, turn = gains[axis], spin[tick, axis]
            total = squares = afferent_spread = spread = 0.0
            for _ in range(_STEPS):
                for i in range(count):
                    bits = word(stream, i)
                    process[i] = keep * process[i] + fresh * process_sd * _kick(bits)
                    error[i] = keep * error[i] + fresh * measurement_sd * _kick(bits >> uint64(32))
                for i in range(count):
                    _step_canal(cupula, canal, i, turn + process[i])
                sensed = sensed_squares = foreseen = foreseen_squares = 0.0
                for i in range(count):
                    afferent, guess = canal[i] + error[i], expected[i]
                    sensed, sensed_squares = sensed + afferent, sensed_squares + afferent**2
                    foreseen, foreseen_squares = foreseen + guess, foreseen_squares + guess**2
                    _step_canal(modelled, expected, i, gain * (afferent - guess))
                estimate = gain * (sensed - foreseen) / count
                total, squares = total + estimate, squares + estimate**2
                afferent_spread += (sensed_squares - sensed**2 / count) / (count - 1)
                spread += (foreseen_squares - foreseen**2 / count) / (count - 1)
            trace[0, tick, axis], trace[3, tick, axis] = total / _STEPS, gain
            trace[1, tick, axis] = math.sqrt(max(squares / _STEPS - (total / _STEPS) ** 2, 0.0))
            trace[2, tick, axis] = math.sqrt(max(afferent_spread / _STEPS, 0.0))
            if first_tick + tick >= _HELD_TICKS:
                gains[axis] = gain_per_variance * max(spread / _STEPS, 0.0)
    return trace
