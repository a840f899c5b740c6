"""Noisy leaky integrate-and-fire neurons, in long steps with exact statistics."""

from functools import cache

import numpy as np
from numpy import float32, int32, uint8, uint32, uint64
from numpy.typing import NDArray

from engine.afferents import noise
from engine.afferents.parameters import SATURATION, Membrane
from engine.afferents.siegert import current_for_rate_na
from engine.afferents.statistics import DRIVE_LIMIT_HZ, DRIVES_HZ
from engine.arrays import RASTER_LEVELS, Floats, Floats32, Raster, StageState
from engine.jit import inline, kernel
from engine.timebase import STEP_S, STEPS_PER_SAMPLE

_ZERO, _HALF, _ONE = float32(0), float32(0.5), float32(1)


class LifPopulation:
    """Neurons of one kind, each driven along its own direction ([axis, neuron])."""

    def __init__(self, membrane: Membrane, directions: Floats, *, seed: int, stream: int) -> None:
        self._membrane = membrane
        self._directions = np.ascontiguousarray(directions, float32)
        self._keys, self._population_key = noise.neuron_keys(seed, stream, directions.shape[1])

    def start(self) -> StageState:
        """At rest, and out of step with each other."""
        phase = (self._keys + 0.5) / 2**32
        resting_gap = _settling_gaps(self._membrane)[DRIVE_LIMIT_HZ]
        return {
            "gap_mv": np.full(phase.size, self._membrane.climb_mv, float32),
            "wait_steps": (phase / SATURATION.rate_hz(np.zeros(1)) / STEP_S).astype(float32),
            "settling_gap_mv": np.full(phase.size, resting_gap, float32),
            "step": np.zeros(1, np.int64),
        }

    def fire(self, state: StageState, drive_hz: Floats) -> Raster:
        """Spikes for a drive vector, [sample, axis], given at the end of each sample."""
        membrane = self._membrane
        raster = np.empty((len(drive_hz) * STEPS_PER_SAMPLE, self._keys.size), uint8)
        constants = np.array(
            [
                STEP_S / membrane.tau_s,
                membrane.free_sd_mv**2,
                membrane.climb_mv,
                membrane.refractory_s / STEP_S,
            ],
            float32,
        )
        _fire(
            np.ascontiguousarray(drive_hz, float32),
            self._directions,
            _settling_gaps(membrane),
            constants,
            self._keys,
            self._population_key,
            int(state["step"][0]),
            state["gap_mv"],
            state["wait_steps"],
            state["settling_gap_mv"],
            raster,
        )
        state["step"] += len(raster)
        return raster


@cache
def _settling_gaps(membrane: Membrane) -> Floats32:
    """How far below threshold the voltage would settle, for each whole spike/s of drive."""
    current_na = current_for_rate_na(membrane, SATURATION.rate_hz(DRIVES_HZ))
    return (membrane.climb_mv - current_na / membrane.leak_us).astype(float32)


@inline
def _look_up(table: Floats32, drive_hz: float32) -> float32:
    limit = float32(DRIVE_LIMIT_HZ)
    position = min(max(drive_hz, -limit), limit) + limit
    index = int32(position)
    below = table[uint32(index)]
    return float32(below + (position - float32(index)) * (table[uint32(index + 1)] - below))


@inline
def _crossing(before: float32, after: float32, sd: float32, leak: float32) -> float32:
    """When the voltage reached threshold, as a share of the time it was free to move.

    A Brownian bridge's mean first passage is before / sd * Mills((before + |after|) / sd). The
    Mills ratio is taken as (x + 1.6) / (x^2 + 1.6 x + 1.3), which is good to 2 %.
    """
    path = before + abs(after)
    wide = path + float32(1.6) * sd
    share = before * wide / (path * wide + float32(1.3) * sd * sd)
    return share - _HALF * leak * share * (_ONE - share)  # the leak bends the path upwards


@kernel
def _fire(
    drive_hz: Floats32,
    directions: Floats32,
    table: Floats32,
    constants: Floats32,
    keys: NDArray[uint32],
    population_key: uint64,
    first_step: int,
    gap: Floats32,
    wait: Floats32,
    settling: Floats32,
    raster: Raster,
) -> None:
    """Voltages are kept as gaps below threshold. Neurons are the inner loop, without branches."""
    step_leak, free_variance = constants[0], constants[1]
    climb, refractory = constants[2], constants[3]
    count = keys.size
    rise = np.empty(count, float32)
    for sample in range(len(drive_hz)):
        x, y, z = drive_hz[sample, 0], drive_hz[sample, 1], drive_hz[sample, 2]
        for i in range(count):
            along = x * directions[0, i] + y * directions[1, i] + z * directions[2, i]
            rise[i] = _look_up(table, along) - settling[i]
        for substep in range(STEPS_PER_SAMPLE):
            step = sample * STEPS_PER_SAMPLE + substep
            first_word, second_word = noise.step_words(population_key, first_step + step)
            ramp = float32((substep + 0.5) / STEPS_PER_SAMPLE)
            spikes = raster[step]
            for i in range(count):
                bits = noise.draw(keys[i], first_word, second_word)
                free = max(_ONE - wait[i], _ZERO)  # the share of this step after the refractory end
                leak = free * step_leak
                # The Ornstein-Uhlenbeck update, with 1 - exp(-leak) as its series.
                pull = leak * (
                    _ONE - leak * (_HALF - leak * (float32(1 / 6) - leak * float32(1 / 24)))
                )
                variance = free_variance * pull * (float32(2) - pull)
                sd = np.sqrt(variance)
                before = gap[i]
                target = settling[i] + ramp * rise[i]
                after = before + pull * (target - before) + sd * noise.normal(bits)
                # A path between two points below threshold touched it with chance
                # exp(-2 before (1 - pull) after / variance).
                fired = before * (_ONE - pull) * after <= _HALF * variance * abs(
                    noise.exponential(bits)
                )
                when = _ONE - free + free * _crossing(before, after, sd, leak)
                level = int32(when * float32(RASTER_LEVELS - 0.001) + _ONE)
                spikes[i] = uint8(level) if fired else uint8(0)
                gap[i] = climb if fired else after
                wait[i] = when + refractory - _ONE if fired else max(wait[i] - _ONE, _ZERO)
        for i in range(count):
            settling[i] += rise[i]
