"""Spike counts that include the fractions of the intervals cut by a tick's edges.

A whole count is off by up to one spike in four. Reading each neuron as a clock, whose hand moves
evenly from one spike to the next, removes that error. It needs the first spike after the edge, so
a tick's count is ready one tick later.
"""

import numpy as np
from numpy import float32, uint8
from numpy.typing import NDArray

from saccule_engine.core.arrays import RASTER_LEVELS, Floats32, Raster
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.lanes import WIDTH, Lanes, choose, load, store, to_float
from saccule_engine.core.state import State
from saccule_engine.core.timebase import LEAD_IN_TICKS, STEPS_PER_TICK

LATENCY_TICKS = 1
FIRST_TICK = -LEAD_IN_TICKS - LATENCY_TICKS


class CountState(State):
    open: NDArray[uint8]  # rows: the count; the step and level of the first and last spike
    closed_count: Floats32
    age: Floats32
    phase: Floats32


def start(neurons: int) -> CountState:
    return CountState(
        open=np.zeros((5, neurons), uint8),
        closed_count=np.zeros(neurons, float32),
        age=np.zeros(neurons, float32),
        phase=np.zeros(neurons, float32),
    )


def count_spikes(state: CountState, raster: Raster, early_steps: int) -> Floats32:
    """Counts, [tick, neuron], in ticks whose edges lie `early_steps` before the usual ones."""
    return _count(raster, early_steps, state.open, state.closed_count, state.age, state.phase)


@kernel
def _count(
    raster: Raster,
    early_steps: int,
    open_tick: NDArray[uint8],
    closed_count: Floats32,
    age: Floats32,
    phase: Floats32,
) -> Floats32:
    """Times are in steps from the open tick's start, and `age` reaches back from there."""
    neurons = raster.shape[1]
    counts = np.empty((len(raster) // STEPS_PER_TICK, neurons), float32)
    for tick in range(len(counts)):
        edge = (tick + 1) * STEPS_PER_TICK - early_steps
        for i in range(0, neurons, WIDTH):
            _scan(raster, i, edge - STEPS_PER_TICK, early_steps, STEPS_PER_TICK, open_tick)
            count, since = to_float(load(open_tick, i)), load(age, i)
            first = _spike_time(open_tick, neurons + i, neurons)
            last = _spike_time(open_tick, 3 * neurons + i, neurons)
            # With no spike in sight, the neuron is as likely to be early as late.
            new_phase = since / (since + choose(count > 0, first, STEPS_PER_TICK + since))
            store(counts, tick * neurons + i, load(closed_count, i) + new_phase - load(phase, i))
            store(phase, i, new_phase)
            store(closed_count, i, count)
            store(age, i, STEPS_PER_TICK + choose(count > 0, 0 - last, since))
            store(open_tick, i, 0)
            _scan(raster, i, edge, 0, early_steps, open_tick)
    return counts


@inline
def _scan(
    raster: Raster, i: int, tick_start: int, begin: int, end: int, open_tick: NDArray[uint8]
) -> None:
    """Add steps `begin` to `end` of a tick to what is known of it, for the neurons from `i`."""
    neurons = raster.shape[1]
    count = load(open_tick, i)
    first, first_level = load(open_tick, neurons + i), load(open_tick, 2 * neurons + i)
    last, last_level = load(open_tick, 3 * neurons + i), load(open_tick, 4 * neurons + i)
    for step in range(begin, end):
        level = load(raster, (tick_start + step) * neurons + i)
        first, first_level = choose(count == 0, step, first), choose(count == 0, level, first_level)
        last, last_level = choose(level == 0, last, step), choose(level == 0, last_level, level)
        count = count + min(level, 1)
    for row, value in enumerate((count, first, first_level, last, last_level)):
        store(open_tick, row * neurons + i, value)


@inline
def _spike_time(open_tick: NDArray[uint8], index: int, neurons: int) -> Lanes:
    level = to_float(load(open_tick, index + neurons))
    return to_float(load(open_tick, index)) + (level - 0.5) * (1 / RASTER_LEVELS)
