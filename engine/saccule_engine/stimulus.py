"""The resampled stimulus, delayed to line up with the decoder's ticks.

It goes to the canals, the eyes and the baseline models. The otolith decoder never sees it.
"""

from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.timebase import SAMPLES_PER_TICK
from saccule_engine.perception.counting import LATENCY_TICKS
from saccule_engine.telemetry.motion import Layout, Signal


def start(layout: Layout) -> StageState:
    return {"held": np.zeros((LATENCY_TICKS * SAMPLES_PER_TICK, 3 * len(layout)))}


class Stimulus(NamedTuple):
    samples: dict[Signal, Floats]  # [sample, axis]
    ticks: dict[Signal, Floats]  # [tick, axis]


def aligned(state: StageState, samples: Floats, ticks: int, layout: Layout) -> Stimulus:
    """Each signal, for the last `ticks` that the decoder could finish."""
    delayed = np.concatenate([state["held"], samples])
    state["held"][:] = delayed[len(samples) :]
    kept = delayed[len(samples) - ticks * SAMPLES_PER_TICK : len(samples)]
    signals = {name: kept[:, 3 * at : 3 * at + 3].copy() for at, name in enumerate(layout)}
    signals.setdefault("spin", np.zeros((len(kept), 3)))
    return Stimulus(signals, {name: tick_means(each) for name, each in signals.items()})


def tick_means(series: Floats) -> Floats:
    """Samples end their steps, so the weights lean back by half a step."""
    first, *middle, last = (series[at::SAMPLES_PER_TICK] for at in range(SAMPLES_PER_TICK))
    mean = (first + sum(middle) + last) / SAMPLES_PER_TICK
    return np.asarray(mean - (last - first) * (0.5 / (SAMPLES_PER_TICK - 1)), np.float64)
