"""What the filters of a camera's poses share: a buffer of rows, and searches in it."""

import math
from collections.abc import Callable

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.state import Growing, State
from saccule_engine.telemetry.convert.pose_rows import TURN, Quaternion, product, turn_of
from saccule_engine.telemetry.convert.poses import inverse

Filter = Callable[[Floats, int, bool, Floats, Floats], int]
"""(rows, first row to filter, is_last, memory, output) -> the first row that must wait."""
_CONTEXT_S, _CONTEXT_ROWS = 0.3, 8  # as far back as any filter looks


class LookaheadState(State):
    memory: Floats  # the filter's own
    rows: Growing[Floats]  # those that it cannot judge yet, after some for context
    context_rows: int = 0


def start(slots: int) -> LookaheadState:
    return LookaheadState(memory=np.zeros(slots), rows=np.zeros((0, 0)))


def filtered(state: LookaheadState, apply: Filter, rows: Floats, is_last: bool) -> Floats:
    """Run a filter. Rows that it cannot judge yet wait."""
    rows = np.concatenate([state.rows.reshape(-1, rows.shape[1]), rows])
    begin, output = state.context_rows, rows.copy()
    end = apply(rows, begin, is_last, state.memory, output)
    reach = int(rows[:, 0].searchsorted(rows[end - 1, 0] - _CONTEXT_S)) if end else 0
    first = max(0, reach - _CONTEXT_ROWS)
    state.rows, state.context_rows = rows[first:].copy(), end - first
    return output[begin:end]


@inline
def after(rows: Floats, i: int, seconds: float) -> int:
    """The first row at least so long after row `i`, or len(rows)."""
    later = min(i + 1, len(rows))
    while later < len(rows) and rows[later, 0] - rows[i, 0] < seconds:
        later += 1
    return later


@inline
def before(rows: Floats, i: int, seconds: float) -> int:
    """The last row at least so long before row `i`, or -1."""
    earlier = max(i - 1, -1)
    while earlier >= 0 and rows[i, 0] - rows[earlier, 0] < seconds:
        earlier -= 1
    return earlier


@kernel
def yaw_steps(rows: Floats) -> Floats:
    """The angle turned about the world's vertical, from each row to the next."""
    steps = np.zeros(len(rows))
    for i in range(len(rows) - 1):
        cosine, axis = product(turn_of(rows, i + 1), inverse(turn_of(rows, i)))
        steps[i] = 2 * math.atan2(axis[2] if cosine >= 0 else -axis[2], abs(cosine))
    return steps


@inline
def mean_rate(rows: Floats, steps: Floats, begin: int, end: int) -> float:
    total = 0.0
    for i in range(begin, end):
        total += steps[i]
    return float(total / (rows[end, 0] - rows[begin, 0]))


@inline
def yawed(angle: float) -> Quaternion:
    return math.cos(angle / 2), (0.0, 0.0, math.sin(angle / 2))


@inline
def put_turn(rows: Floats, i: int, turn: Quaternion) -> None:
    rows[i, TURN] = turn[0]
    rows[i, TURN + 1], rows[i, TURN + 2], rows[i, TURN + 3] = turn[1]
