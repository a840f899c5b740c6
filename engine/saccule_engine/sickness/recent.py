"""The size of the conflict over the last minutes, which a budget scales."""

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import TICK_S

SLOT_S, LONGEST_S = 10, 600
_SLOT_TICKS = round(SLOT_S / TICK_S)
_SLOTS = LONGEST_S // SLOT_S + 1
_NAME = "recent_sizes"  # for each slot of a ring, the sum of its sizes and their count


def advance(state: StageState, sizes: Floats, first_tick: int) -> None:
    if _NAME not in state:  # also a stream from before format 3
        state[_NAME] = np.zeros((_SLOTS, 2))
    _add(state[_NAME], sizes, first_tick)


def mean_size(state: StageState, ticks: int, seconds: float) -> tuple[float, float]:
    """Return the mean over the last `seconds`, and the time that it covers, which may be less."""
    if _NAME not in state:
        return 0.0, 0.0
    sums, counts = state[_NAME][((ticks - 1) // _SLOT_TICKS - np.arange(_SLOTS)) % _SLOTS].T
    used = np.clip(seconds / TICK_S - (counts.cumsum() - counts), 0, counts)
    total = used @ (sums / np.maximum(counts, 1))
    return float(total / max(used.sum(), 1)), float(used.sum() * TICK_S)


@kernel
def _add(ring: Floats, sizes: Floats, first_tick: int) -> None:
    for index in range(len(sizes)):
        number, within = divmod(first_tick + index, _SLOT_TICKS)
        slot = number % _SLOTS
        if within == 0:
            ring[slot, 0] = ring[slot, 1] = 0.0
        ring[slot, 0] += sizes[index]
        ring[slot, 1] += 1
