"""The resampled stimulus, delayed to line up with the decoder's ticks.

It goes to the canals, the eyes and the baseline models. The otolith decoder never sees it.
"""

import numpy as np

from engine.arrays import Floats, StageState
from engine.perception.counting import LATENCY_TICKS
from engine.telemetry.motion import Layout, Signal
from engine.timebase import SAMPLES_PER_TICK


def start(layout: Layout) -> StageState:
    return {"held": np.zeros((LATENCY_TICKS * SAMPLES_PER_TICK, 3 * len(layout)))}


def aligned(state: StageState, samples: Floats, ticks: int, layout: Layout) -> dict[Signal, Floats]:
    """Each signal, [sample, axis], for the last `ticks` that the decoder could finish."""
    delayed = np.concatenate([state["held"], samples])
    state["held"][:] = delayed[len(samples) :]
    kept = delayed[len(samples) - ticks * SAMPLES_PER_TICK : len(samples)]
    signals = {name: kept[:, 3 * at : 3 * at + 3].copy() for at, name in enumerate(layout)}
    signals.setdefault("spin", np.zeros((len(kept), 3)))
    return signals


def tick_means(series: Floats) -> Floats:
    """Samples end their steps, so the weights lean back by half a step."""
    first, *middle, last = (series[at::SAMPLES_PER_TICK] for at in range(SAMPLES_PER_TICK))
    mean = (first + sum(middle) + last) / SAMPLES_PER_TICK
    return np.asarray(mean - (last - first) * (0.5 / (SAMPLES_PER_TICK - 1)), np.float64)
