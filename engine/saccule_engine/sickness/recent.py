"""The size of the conflict over the last minutes, which a budget scales."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.timebase import TICK_S

SLOT_S, LONGEST_S = 10, 600
_SLOT_TICKS = round(SLOT_S / TICK_S)
_SLOTS = LONGEST_S // SLOT_S + 1


class _Slot(Record):
    total: float
    count: float


def start() -> Table:
    """Return a ring of slots."""
    return _Slot.table(_SLOTS)


def mean_size(ring: Table, ticks: int, seconds: float) -> tuple[float, float]:
    """Return the mean over the last `seconds`, and the time that it covers, which may be less."""
    newest_first = ring[((ticks - 1) // _SLOT_TICKS - np.arange(_SLOTS)) % _SLOTS]
    sums, counts = newest_first["total"], newest_first["count"]
    used = np.clip(seconds / TICK_S - (counts.cumsum() - counts), 0, counts)
    total = used @ (sums / np.maximum(counts, 1))
    return float(total / max(used.sum(), 1)), float(used.sum() * TICK_S)


@kernel
def advance(ring: Table, sizes: Floats, first_tick: int) -> None:
    for index in range(len(sizes)):
        number, within = divmod(first_tick + index, _SLOT_TICKS)
        slot = ring[number % _SLOTS]
        if within == 0:
            slot.total = slot.count = 0.0
        slot.total += sizes[index]
        slot.count += 1
