"""Spike counts that include the fractions of the intervals cut by a tick's edges.

A whole count is off by up to one spike in four. Reading each neuron as a clock, whose hand moves
evenly from one spike to the next, removes that error. It needs the first spike after the edge, so
a tick's count is ready one tick later.
"""

import numpy as np
from numpy import float32, int32, uint8

from engine.arrays import RASTER_LEVELS, Floats32, Raster, StageState
from engine.jit import kernel
from engine.timebase import STEPS_PER_TICK

LATENCY_TICKS = 1
_NEVER = 2**20  # later than any spike in a tick, in raster levels


def start(neurons: int) -> StageState:
    return {
        "open": np.zeros((3, neurons), int32) + np.array([[0], [_NEVER], [0]], int32),
        "closed_count": np.zeros(neurons, float32),
        "age": np.zeros(neurons, float32),
        "phase": np.zeros(neurons, float32),
    }


def count_spikes(state: StageState, raster: Raster, early_steps: int) -> Floats32:
    """Counts, [tick, neuron], in ticks whose edges lie `early_steps` before the usual ones."""
    return _count(
        raster,
        STEPS_PER_TICK - early_steps,
        state["open"],
        state["closed_count"],
        state["age"],
        state["phase"],
    )


@kernel
def _count(
    raster: Raster,
    edge_step: int,
    open_tick: np.typing.NDArray[int32],
    closed_count: Floats32,
    age: Floats32,
    phase: Floats32,
) -> Floats32:
    """Times are in raster levels from the open tick's start, and `age` reaches back from there."""
    neurons = raster.shape[1]
    counts = np.empty((len(raster) // STEPS_PER_TICK, neurons), float32)
    count, first, last = open_tick[0], open_tick[1], open_tick[2]
    length = float32(STEPS_PER_TICK * RASTER_LEVELS)
    for step in range(len(raster)):
        position = (step - edge_step) % STEPS_PER_TICK
        start = int32(position * RASTER_LEVELS)
        spikes = raster[step]
        for i in range(neurons):
            fired = spikes[i] != uint8(0)
            time = int32(start + int32(spikes[i]))
            count[i] = int32(count[i] + int32(fired))
            first[i] = min(first[i], time if fired else int32(_NEVER))
            last[i] = max(last[i], time if fired else int32(0))
        if position == STEPS_PER_TICK - 1:
            ready = counts[step // STEPS_PER_TICK]
            for i in range(neurons):
                fired = count[i] > 0
                # With no spike in sight, the neuron is as likely to be early as late.
                ahead = float32(first[i]) - float32(0.5) if fired else length + age[i]
                new_phase = age[i] / (age[i] + ahead)
                ready[i] = closed_count[i] + new_phase - phase[i]
                phase[i] = new_phase
                closed_count[i] = count[i]
                age[i] = length - float32(last[i]) + float32(0.5) if fired else age[i] + length
                count[i], first[i], last[i] = 0, _NEVER, 0
    return counts
