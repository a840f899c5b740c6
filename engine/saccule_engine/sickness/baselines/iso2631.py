"""ISO 2631-1's motion sickness dose value (MSDV), with its frequency weighting Wf."""

from functools import cache

import numpy as np

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.timebase import SAMPLE_S

_PERCENT_PER_MSDV = 1 / 3  # for a mixed population of unadapted adults


@cache
def wf_sections() -> Floats:
    butterworth = np.sqrt(0.5)
    return np.stack(
        [
            biquads.section([1, 0, 0], biquads.resonance(0.08, butterworth), SAMPLE_S),
            biquads.low_pass(0.63, butterworth, SAMPLE_S),
            biquads.low_pass(0.25, 0.86, SAMPLE_S),
            biquads.section(biquads.resonance(0.0625, 0.8), biquads.resonance(0.1, 0.8), SAMPLE_S),
        ]
    )


def start() -> StageState:
    """The fourth channel is a constant 1, with which the mean is taken out afterwards."""
    return {
        "filter": np.zeros((len(wf_sections()), 2, 4)),
        "sums": np.zeros(4),
        "squares": np.zeros(4),
        "with_constant": np.zeros(4),
    }


def advance(state: StageState, force: Floats) -> None:
    series = np.ones((len(force), 4))
    series[:, :3] = force
    weighted = biquads.filtered(series, wf_sections(), state["filter"])
    state["sums"] += np.einsum("tc->c", series)
    state["squares"] += np.einsum("tc,tc->c", weighted, weighted)
    state["with_constant"] += np.einsum("tc,t->c", weighted, weighted[:, 3])


def msdv(state: StageState) -> Floats:
    """Per axis, in m/s^1.5, exactly as if the mean so far had been removed before filtering."""
    mean = state["sums"][:3] / max(state["sums"][3], 1)
    squares = state["squares"][:3] - 2 * mean * state["with_constant"][:3]
    squares += mean**2 * state["squares"][3]
    return np.asarray(np.round(np.sqrt(np.maximum(squares, 0) * SAMPLE_S), 5), np.float64)


def vomiting_percent(state: StageState) -> float:
    return min(100.0, _PERCENT_PER_MSDV * float(msdv(state)[2]))
