"""The worst stretches of a ride, found in bounded memory."""

from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.figures import figure
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import TICK_S

_LENGTH_S = 10
_REPORTED = 5
# A stretch overlaps 2 * length - 2 others, so this many always hold the worst that do not overlap.
_KEPT = _REPORTED * (2 * _LENGTH_S - 1)
_TICKS_PER_S = round(1 / TICK_S)
_AXES: tuple[Literal["x", "y", "z"], ...] = ("x", "y", "z")


class Stretch(BaseModel):
    start_s: float
    end_s: float
    share: float = Field(description="Of the conflict's time integral over the whole ride.")
    axis: Literal["x", "y", "z"] = Field(description="The axis that gave most of it.")


def start() -> StageState:
    return {"seconds": np.zeros((_LENGTH_S, 3)), "worst": np.zeros((_KEPT, 3))}


def advance(state: StageState, conflict: Floats, first_tick: int) -> None:
    """A candidate is (dose, end in seconds, axis), and one ends every second."""
    candidates = np.concatenate([state["worst"], _slide(conflict, first_tick, state["seconds"])])
    state["worst"][:] = candidates[np.argsort(-candidates[:, 0], kind="stable")[:_KEPT]]


def worst_stretches(state: StageState, total_nat_s: float) -> list[Stretch]:
    """Worst first."""
    chosen: list[Stretch] = []
    overlapping_ends: set[int] = set()
    for dose, end_s, axis in state["worst"].tolist():
        if dose and end_s not in overlapping_ends and len(chosen) < _REPORTED:
            start_s, share = max(0, end_s - _LENGTH_S), figure(dose / total_nat_s)
            chosen.append(Stretch(start_s=start_s, end_s=end_s, share=share, axis=_AXES[int(axis)]))
            overlapping_ends.update(range(int(start_s) + 1, int(end_s) + _LENGTH_S))
    return chosen


@kernel
def _slide(conflict: Floats, first_tick: int, seconds: Floats) -> Floats:
    candidates = np.empty((len(conflict) // _TICKS_PER_S + 1, 3))
    made = 0
    for index in range(len(conflict)):
        second, within = divmod(first_tick + index, _TICKS_PER_S)
        slot = second % _LENGTH_S
        if within == 0:
            seconds[slot, 0] = seconds[slot, 1] = seconds[slot, 2] = 0.0
        for column in range(conflict.shape[1]):
            seconds[slot, column % 3] += conflict[index, column] ** 2 * TICK_S
        if within == _TICKS_PER_S - 1:
            x = y = z = 0.0
            for slot in range(_LENGTH_S):
                x, y, z = x + seconds[slot, 0], y + seconds[slot, 1], z + seconds[slot, 2]
            candidates[made, 0], candidates[made, 1] = x + y + z, second + 1
            candidates[made, 2] = 2 if z >= max(x, y) else 1 if y >= x else 0
            made += 1
    return candidates[:made]
