"""ISO 2631-1's motion sickness dose value (MSDV), with its frequency weighting Wf."""

from functools import cache

import numpy as np

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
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


class IsoState(State):
    filter: Floats
    sums: Floats
    squares: Floats
    with_constant: Floats


def start() -> IsoState:
    """The fourth channel is a constant 1, with which the mean is taken out afterwards."""
    return IsoState(
        filter=np.zeros((len(wf_sections()), 2, 4)),
        sums=np.zeros(4),
        squares=np.zeros(4),
        with_constant=np.zeros(4),
    )


def advance(state: IsoState, force: Floats) -> None:
    _add_up(force, wf_sections(), state.filter, state.sums, state.squares, state.with_constant)


def msdv(state: IsoState) -> Floats:
    """Per axis, in m/s^1.5, exactly as if the mean so far had been removed before filtering."""
    return _without_mean(state.sums, state.squares, state.with_constant)


def growing_msdv(force: Floats) -> Floats:
    """The dose of all axes together, before each sample of a whole ride and after the last."""
    series = np.ascontiguousarray(force - force[:1], np.float64)
    weighted = biquads.filtered(series, wf_sections(), np.zeros((len(wf_sections()), 2, 3)))
    squares = np.append(0.0, np.cumsum(np.einsum("ta,ta->t", weighted, weighted)))
    return np.asarray(np.sqrt(squares * SAMPLE_S), np.float64)


def vomiting_percent(vertical_msdv: float) -> float:
    return min(100.0, _PERCENT_PER_MSDV * vertical_msdv)


@kernel
def _add_up(
    force: Floats,
    sections: Floats,
    memory: Floats,
    sums: Floats,
    squares: Floats,
    with_constant: Floats,
) -> None:
    series = np.empty((len(force), 4))
    for row in range(len(force)):
        for channel in range(4):
            series[row, channel] = force[row, channel] if channel < 3 else 1.0
    weighted = biquads.filtered(series, sections, memory)
    for channel in range(4):
        total = square = product = 0.0
        for row in range(len(series)):
            total += series[row, channel]
            square += weighted[row, channel] ** 2
            product += weighted[row, channel] * weighted[row, 3]
        sums[channel] += total
        squares[channel] += square
        with_constant[channel] += product


@kernel
def _without_mean(sums: Floats, squares: Floats, with_constant: Floats) -> Floats:
    doses = np.empty(3)
    for axis in range(3):
        mean = sums[axis] / max(sums[3], 1)
        square = squares[axis] - 2 * mean * with_constant[axis] + mean**2 * squares[3]
        doses[axis] = np.rint(1e5 * np.sqrt(max(square, 0) * SAMPLE_S)) / 1e5
    return doses
