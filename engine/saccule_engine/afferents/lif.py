"""Noisy leaky integrate-and-fire neurons, in long steps with exact statistics."""

from functools import lru_cache

import numpy as np
from numpy import float32, uint8, uint32, uint64

from saccule_engine.afferents import noise
from saccule_engine.afferents.lookup import lanes_along
from saccule_engine.afferents.parameters import CACHED_KINDS, SATURATION, Membrane
from saccule_engine.afferents.siegert import current_for_drive_na
from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ, DRIVES_HZ
from saccule_engine.core.arrays import RASTER_LEVELS, Floats, Floats32, Raster
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.lanes import (
    WIDTH,
    Lanes,
    absolute,
    choose,
    load,
    padded,
    sqrt,
    store,
    to_byte,
    to_word,
)
from saccule_engine.core.state import State
from saccule_engine.core.timebase import STEP_S, STEPS_PER_SAMPLE

_ROWS_PER_HZ = 32  # of the table of currents; fine enough to need no interpolation


class LifState(State):
    gap_mv: Floats32
    wait_steps: Floats32
    settling_gap_mv: Floats32
    step: int = 0


class LifPopulation:
    """Neurons of one kind, each driven along its own direction ([axis, neuron])."""

    def __init__(self, membrane: Membrane, directions: Floats, *, seed: int, stream: int) -> None:
        self._membrane = membrane
        self._directions = np.ascontiguousarray(padded(directions), float32)
        self._key = noise.population_key(seed, stream)

    def start(self) -> LifState:
        """At rest, and out of step with each other."""
        phase = np.random.default_rng(self._key).random(len(self._directions.T))
        resting_gap = _settling_gaps(self._membrane)[DRIVE_LIMIT_HZ * _ROWS_PER_HZ]
        return LifState(
            gap_mv=np.full(phase.size, self._membrane.climb_mv, float32),
            wait_steps=(phase / SATURATION.rate_hz(np.zeros(1)) / STEP_S).astype(float32),
            settling_gap_mv=np.full(phase.size, resting_gap, float32),
        )

    def fire(self, state: LifState, drive_hz: Floats) -> Raster:
        """Spikes for a drive vector, [sample, axis], given at the end of each sample."""
        raster = np.empty((len(drive_hz) * STEPS_PER_SAMPLE, self._directions.shape[1]), uint8)
        _fire(
            np.ascontiguousarray(drive_hz, float32),
            self._directions,
            _settling_gaps(self._membrane),
            _constants(self._membrane),
            noise.pools(),
            self._key,
            state.step,
            state.gap_mv,
            state.wait_steps,
            state.settling_gap_mv,
            raster,
        )
        state.step += len(raster)
        return raster


@lru_cache(CACHED_KINDS)
def _settling_gaps(membrane: Membrane) -> Floats32:
    """How far below threshold the voltage would settle, for each drive."""
    current_na = current_for_drive_na(membrane, DRIVES_HZ)
    drives_hz = np.arange(2 * DRIVE_LIMIT_HZ * _ROWS_PER_HZ + 1) / _ROWS_PER_HZ - DRIVE_LIMIT_HZ
    gaps = np.interp(drives_hz, DRIVES_HZ, membrane.climb_mv - current_na / membrane.leak_us)
    return np.asarray(gaps, float32)


@lru_cache(CACHED_KINDS)
def _constants(membrane: Membrane) -> Floats32:
    """The first three give 1 - exp(-leak) as a cubic in the share of a step, exact at both ends."""
    leak, shares = STEP_S / membrane.tau_s, np.array([0.3, 0.7, 1.0])
    cubic = np.linalg.solve(shares[:, None] ** [1, 2, 3], -np.expm1(-leak * shares))
    wait_after_spike = membrane.refractory_s / STEP_S - 1
    return np.array(
        [*cubic, leak / 2, membrane.free_sd_mv**2, membrane.climb_mv, wait_after_spike], float32
    )


@inline
def _crossing(before: Lanes, after: Lanes, sd: Lanes, half_leak: Lanes) -> Lanes:
    """When the voltage reached threshold, as a share of the time it was free to move.

    A Brownian bridge's mean first passage is before / sd * Mills((before + |after|) / sd). The
    Mills ratio is taken as (x + 1.6) / (x^2 + 1.6 x + 1.3), which is good to 2 %.
    """
    path = before + absolute(after)
    wide = path + 1.6 * sd
    share = before * wide / (path * wide + 1.3 * sd * sd)
    return share - half_leak * (share - share * share)  # the leak bends the path upwards


@kernel
def _fire(
    drive_hz: Floats32,
    directions: Floats32,
    table: Floats32,
    constants: Floats32,
    pool: Floats32,
    key: uint64,
    first_step: int,
    gap: Floats32,
    wait: Floats32,
    settling: Floats32,
    raster: Raster,
) -> None:
    """Voltages are kept as gaps below threshold.

    A step is two loops, since one would be a chain too long for a core to overlap with the next.
    """
    linear, square, cube, half_leak, free_variance, climb, wait_after_spike = constants
    count = gap.size
    rows, next_settling = np.empty(count, uint32), np.empty(count, float32)
    afters, sds, margins = np.empty_like(gap), np.empty_like(gap), np.empty_like(gap)
    for sample in range(len(drive_hz)):
        x, y, z = drive_hz[sample, 0], drive_hz[sample, 1], drive_hz[sample, 2]
        for i in range(0, count, WIDTH):
            along = lanes_along(directions, i, x, y, z, DRIVE_LIMIT_HZ)
            store(rows, i, to_word(along * _ROWS_PER_HZ + (DRIVE_LIMIT_HZ * _ROWS_PER_HZ + 0.5)))
        for i in range(count):
            next_settling[i] = table[rows[i]]
        for substep in range(STEPS_PER_SAMPLE):
            step = sample * STEPS_PER_SAMPLE + substep
            ramp = float32((substep + 0.5) / STEPS_PER_SAMPLE)
            for i in range(0, count, WIDTH):
                kick, dip = noise.draw(pool, key, (first_step + step) * count + i)
                before = load(gap, i)
                free = 1 - min(load(wait, i), 1)  # the share of this step after the refractory end
                # The exact Ornstein-Uhlenbeck update.
                pull = free * (linear + free * (square + free * cube))
                variance = pull * (free_variance + free_variance - free_variance * pull)
                sd = sqrt(variance)
                target = load(settling, i) + ramp * (load(next_settling, i) - load(settling, i))
                kept = before - pull * before
                after = kept + pull * target + sd * kick
                # A path between two points below threshold touched it with chance
                # exp(-2 kept after / variance).
                store(margins, i, (kept + kept) * after - variance * dip)
                store(afters, i, after)
                store(sds, i, sd)
            for i in range(0, count, WIDTH):
                waiting, after, fired = load(wait, i), load(afters, i), load(margins, i) <= 0
                waited = min(waiting, 1)
                free = 1 - waited
                when = waited + free * _crossing(
                    load(gap, i), after, load(sds, i), free * half_leak
                )
                level = choose(fired, when * (RASTER_LEVELS - 0.001) + 1, 0)
                store(raster, step * count + i, to_byte(level))
                store(gap, i, choose(fired, climb, after))
                store(wait, i, choose(fired, when + wait_after_spike, waiting - waited))
        for i in range(0, count, WIDTH):
            store(settling, i, load(next_settling, i))
