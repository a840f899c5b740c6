"""Which axes and which frequencies the dose came from."""

from functools import cache
from typing import NamedTuple

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import PerAxis, Shown, figures
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S

EDGES_HZ = (0.083, 0.14, 0.28, 0.7)  # the outer two bound the human data
_BANDS_HZ = tuple(zip((0.0, *EDGES_HZ), (*EDGES_HZ, None), strict=True))
_SECTIONS = 4
_RINGING_TICKS = round(60 / TICK_S)


class Band(BaseModel):
    from_hz: float
    to_hz: float | None = Field(description="The band's upper edge. It is null for the top band.")
    share: float


class DoseShare(BaseModel):
    """Shares of the conflict's time integral. Each set sums to 1, or to 0 if there is none."""

    by_axis: PerAxis
    by_band: list[Band]


class Shares(NamedTuple):
    x: float
    y: float
    z: float
    by_band: list[float]

    def shown(self) -> Shown:
        """Return a `DoseShare`."""
        return {
            "by_axis": {"x": self.x, "y": self.y, "z": self.z},
            "by_band": [
                {"from_hz": low, "to_hz": high, "share": share}
                for (low, high), share in zip(_BANDS_HZ, self.by_band, strict=True)
            ],
        }


class ShareState(State):
    filters: Floats
    below: Floats
    by_axis: Floats


def start(columns: int) -> ShareState:
    return ShareState(
        filters=np.zeros((len(EDGES_HZ), _SECTIONS, 2, columns)),
        below=np.zeros(len(EDGES_HZ)),
        by_axis=np.zeros(3),
    )


def advance(state: ShareState, conflict: Floats) -> None:
    """`conflict` has three columns for each source of it."""
    _advance(conflict, _filters(), state.filters, state.below, state.by_axis)


def total_nat_s(state: ShareState) -> float:
    x, y, z = state.by_axis.tolist()
    return float(x + y + z)


def dose_share(state: ShareState) -> Shares:
    x, y, z, *by_band = figures(_shares(state.filters, _ringing(), state.below, state.by_axis))
    return Shares(x, y, z, by_band)


@cache
def _filters() -> Floats:
    return np.stack([biquads.butterworth_low_pass(edge, _SECTIONS, TICK_S) for edge in EDGES_HZ])


@cache
def _ringing() -> Floats:
    """For each edge, the quadratic form that gives the dose still in its filter's memory."""
    forms, silence = [], np.zeros((_RINGING_TICKS, 2 * _SECTIONS))
    for sections in _filters():
        rung = biquads.filtered(silence, sections, np.eye(2 * _SECTIONS).reshape(_SECTIONS, 2, -1))
        forms.append(rung.T @ rung * TICK_S)
    return np.stack(forms)


@kernel
def _advance(
    conflict: Floats, filters: Floats, memories: Floats, below: Floats, by_axis: Floats
) -> None:
    for edge in range(len(filters)):
        for value in biquads.filtered(conflict, filters[edge], memories[edge]).ravel():
            below[edge] += value * value * TICK_S
    for tick in range(len(conflict)):
        for column in range(conflict.shape[1]):
            by_axis[column % 3] += conflict[tick, column] ** 2 * TICK_S


@kernel
def _shares(memories: Floats, ringing: Floats, below: Floats, by_axis: Floats) -> Floats:
    """Of each axis, and then of each band."""
    shares, lower, total = np.zeros(len(below) + 4), 0.0, by_axis[0] + by_axis[1] + by_axis[2]
    for axis in range(3 if total else 0):
        shares[axis] = by_axis[axis] / total
    for edge in range(len(below) if total else 0):
        memory, upper = memories[edge].reshape(2 * _SECTIONS, -1), below[edge]
        for i in range(len(memory)):
            for j in range(len(memory)):
                for column in range(memory.shape[1]):
                    upper += memory[i, column] * ringing[edge, i, j] * memory[j, column]
        upper = min(max(upper, lower), total)
        shares[3 + edge], shares[-1], lower = (upper - lower) / total, 1 - upper / total, upper
    return shares
