"""The resampled stimulus: moved to the head, and delayed to line up with the decoder's ticks.

The delayed one goes to the canals, the eyes and the baselines. The decoder never sees it.
"""

from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import Growing, State
from saccule_engine.core.timebase import SAMPLE_S, SAMPLES_PER_TICK
from saccule_engine.perception.counting import LATENCY_TICKS
from saccule_engine.sickness.rider import Offset
from saccule_engine.sickness.sight import Scene
from saccule_engine.telemetry.motion import Layout, Signal


class StimulusState(State):
    held: Floats
    last_spin: Growing[Floats]  # none before the first sample


def start(layout: Layout) -> StimulusState:
    return StimulusState(
        held=np.zeros((LATENCY_TICKS * SAMPLES_PER_TICK, 3 * len(layout))),
        last_spin=np.zeros((0, 3)),
    )


def at_head(
    state: StimulusState,
    samples: Floats,
    offset: Offset | None,
    layout: Layout,
    step_s: float = SAMPLE_S,
) -> Floats:
    """With the force that the vehicle's rotation makes at the head's offset from the sensor."""
    if offset is None or "spin" not in layout or not len(samples):
        return samples
    spin, arm = samples[:, 3:6], np.array([offset.x, offset.y, offset.z])
    before = state.last_spin if len(state.last_spin) else spin[:1]
    state.last_spin = spin[-1:].copy()
    moved = samples.copy()
    moved[:, :3] += np.cross(np.diff(spin, axis=0, prepend=before) / step_s, arm)
    moved[:, :3] += np.cross(spin, np.cross(spin, arm))
    return moved


class Stimulus(NamedTuple):
    samples: dict[Signal, Floats]  # [sample, axis]
    ticks: dict[Signal, Floats]  # [tick, axis]

    @property
    def scene(self) -> Scene | None:
        ticks = self.ticks
        if "scene_force" not in ticks:
            return None
        none = np.zeros_like(ticks["spin"])  # streams of earlier formats lack the later signals
        snapped, travel = ticks.get("scene_snaps", none), ticks.get("scene_travel", none)
        seen = ticks["scene_force"], ticks["scene_spin"], snapped, travel
        return Scene(*seen, ticks["force"], ticks["spin"])


def aligned(state: StimulusState, samples: Floats, ticks: int, layout: Layout) -> Stimulus:
    """Each signal, for the last `ticks` that the decoder could finish."""
    delayed = np.concatenate([state.held, samples])
    state.held[:] = delayed[len(samples) :]
    return by_signal(delayed[len(samples) - ticks * SAMPLES_PER_TICK : len(samples)], layout)


def by_signal(samples: Floats, layout: Layout) -> Stimulus:
    signals = {name: samples[:, 3 * at : 3 * at + 3].copy() for at, name in enumerate(layout)}
    if "spin" not in signals:
        signals["spin"] = np.zeros((len(samples), 3))
    return Stimulus(signals, {name: tick_means(each) for name, each in signals.items()})


@kernel
def tick_means(series: Floats) -> Floats:
    """Samples end their steps, so the weights lean back by half a step."""
    means = np.empty((len(series) // SAMPLES_PER_TICK, series.shape[1]))
    for tick in range(len(means)):
        first, last = tick * SAMPLES_PER_TICK, (tick + 1) * SAMPLES_PER_TICK - 1
        for column in range(series.shape[1]):
            total = 0.0
            for sample in range(first, last + 1):
                total += series[sample, column]
            lean = (series[last, column] - series[first, column]) * (0.5 / (SAMPLES_PER_TICK - 1))
            means[tick, column] = total / SAMPLES_PER_TICK - lean
    return means
