"""Which axes and which frequencies the dose came from."""

from functools import cache

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core import biquads
from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.figures import PerAxis, figure
from saccule_engine.core.timebase import TICK_S

EDGES_HZ = (0.083, 0.14, 0.28, 0.7)  # the outer two bound the human data
_SECTIONS = 4
_RINGING_TICKS = round(60 / TICK_S)


class Band(BaseModel):
    from_hz: float
    to_hz: float | None = Field(description="Null for the top band.")
    share: float


class DoseShare(BaseModel):
    """Shares of the conflict's time integral. Each set sums to 1, or to 0 if there is none."""

    by_axis: PerAxis
    by_band: list[Band]


def start(columns: int) -> StageState:
    return {
        "filters": np.zeros((len(EDGES_HZ), _SECTIONS, 2, columns)),
        "below": np.zeros(len(EDGES_HZ)),
        "by_axis": np.zeros(3),
    }


def advance(state: StageState, conflict: Floats) -> None:
    """`conflict` has three columns for each source of it."""
    for edge, memory in enumerate(state["filters"]):
        slow = biquads.filtered(conflict, _filters()[edge], memory).ravel()
        state["below"][edge] += np.einsum("i,i", slow, slow) * TICK_S
    squares = np.einsum("tc,tc->c", conflict, conflict)
    state["by_axis"] += squares.reshape(-1, 3).sum(axis=0) * TICK_S


def total_nat_s(state: StageState) -> float:
    return float(state["by_axis"].sum())


def dose_share(state: StageState) -> DoseShare:
    rung_out = {name: array.copy() for name, array in state.items()}
    advance(rung_out, np.zeros((_RINGING_TICKS, state["filters"].shape[-1])))
    total = total_nat_s(state)
    below = np.minimum(np.maximum.accumulate(rung_out["below"]), total)
    shares = np.diff([0, *below, total]) / (total or 1)
    bands = zip((0.0, *EDGES_HZ), (*EDGES_HZ, None), shares, strict=True)
    return DoseShare(
        by_axis=PerAxis.of(state["by_axis"] / (total or 1)),
        by_band=[Band(from_hz=low, to_hz=high, share=figure(part)) for low, high, part in bands],
    )


@cache
def _filters() -> list[Floats]:
    return [biquads.butterworth_low_pass(edge, _SECTIONS, TICK_S) for edge in EDGES_HZ]
