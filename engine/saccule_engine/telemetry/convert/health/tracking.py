"""Faults of a path: tracking that is lost, poses held between updates, and jitter in the stamps."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.triples import Triple, dot, minus, plus, scaled, set_triple, triple
from saccule_engine.telemetry.convert.health import faults
from saccule_engine.telemetry.convert.health.faults import note
from saccule_engine.telemetry.convert.pose_rows import POSITION, SPEED, TURN, position_of

_LEAST_HELD_TURN = math.radians(0.5) / 2  # between quaternions
_FASTEST_HELD_TURN = math.radians(100) / 2  # a second; faster steps are snap turns
_BRIEF_HOLD_S, _USUAL_HOLD_S = 0.15, 1.1  # the longer a hold, the further off must be its end
_BRIEF_HOLD_M, _USUAL_HOLD_M, _LONG_HOLD_M = 0.01, 0.1, 5.0
_LAST_HOLD = 1.5  # times the hold before; repeats at the end that last less are a hold too
_SPEED_STEP, _LIKELY_M_S2 = 5.0, 15.0  # a change of speed beyond both is a wrong sample
_NEAR_ORIGIN_M = 0.1  # a path that was heading this near to the origin may truly be there
_RUNNING_M_S, _BRAKING_M_S2 = 3.0, 6.0  # a body that is faster than these allow cannot stop dead
_LEAST_JITTER_M = 0.005  # less does no harm
_FIRST_FIT, _FEWEST_FITTED, _CLOCK_MEMORY = 24, 8, 200  # samples
_FIRST_FIT_S = 2.5
_FIRST_JITTER, _LATER_JITTER = 0.4, 0.7  # of a step; timestamps that stray further are not even
_MOST_MISSED = 3  # steps that even time may skip
_VOTE_RATE = 0.03  # a sample, at which the vote between even time and the timestamps follows


class Tracking(Record):
    last: Annotated[Floats, SPEED + 1]  # the last row that was kept, as far as its speed
    kept: float
    seen_s: float
    is_lost: float
    lost_speed: float  # plus 1, so that 0 can stand for none
    is_still: float
    is_unturned: float
    cannot_stop: float
    holds: float
    held_s: float
    even_s: float  # the last row's time on a clock of even steps
    even_step_s: float
    fitted: float  # the rows that this clock rests on
    vote: float  # the share of steps that it predicts better than the timestamps do
    step_s: float
    steps: float  # of even time, in the last step
    move: Annotated[Floats, 3]


class Holds(NamedTuple):
    """For how long a repeat may be a held value. A longer one is rest."""

    position_s: float
    turn_s: float
    has_inertia: bool  # a game's camera can stop dead, and a vehicle cannot


def usual_hold_s(memory: Tracking, ledger: Table) -> float:
    holds = memory.holds
    return float(ledger[faults.HELD].seconds / holds) if holds > 2 else 0.0


@kernel
def repair(
    rows: Floats, holds: Holds, is_last: bool, memory: Tracking, ledger: Table
) -> tuple[Floats, int]:
    """The rows to keep, and how many were judged: a repeat waits to see how it ends."""
    kept = np.empty_like(rows)
    count = i = len(rows[:0])  # a literal 0 would have numba compile each helper twice
    if not memory.kept and not _begin_clock(rows, is_last, memory):
        return kept[:0], 0
    while i < len(rows):
        kind, end = faults.LOST, i + 1
        if not _is_lost(rows, i, memory):
            kind, end = faults.HELD, _end_of_hold(rows, i, holds, is_last, memory)
            if end < 0:
                break
            if end == i and holds.has_inertia and memory.cannot_stop and memory.is_still:
                kind, end = faults.LOST, i + 1
        memory.is_lost = kind == faults.LOST
        if kind == faults.HELD and i < end < len(rows):
            memory.holds, memory.held_s = memory.holds + 1, rows[end, 0] - memory.last[0]
        for dropped in range(i, end):
            note(ledger, kind, memory.seen_s, rows[dropped, 0])
            memory.seen_s = rows[dropped, 0]
        if end == i:
            for column in range(rows.shape[1]):
                kept[count, column] = rows[i, column]
            if memory.kept:
                _remove_jitter(kept, count, memory, ledger)
            for column in range(SPEED + 1):
                memory.last[column] = rows[i, column]
            memory.kept += 1
            memory.seen_s, count, end = rows[i, 0], count + 1, i + 1
        i = end
    return kept[:count], i


@inline
def _distance(rows: Floats, i: int, other: Floats, begin: int, end: int) -> float:
    total = 0.0
    for column in range(begin, end):
        total += (rows[i, column] - other[column]) ** 2
    return math.sqrt(total)


@inline
def _is_lost(rows: Floats, i: int, memory: Tracking) -> bool:
    """A zero quaternion, a leap to the exact origin, or a speed that no vehicle gets to so soon."""
    if not (rows[i, TURN] or rows[i, TURN + 1] or rows[i, TURN + 2] or rows[i, TURN + 3]):
        return True
    if not memory.kept:
        return False
    since_s, speed, place = rows[i, 0] - memory.last[0], rows[i, SPEED], position_of(rows, i)
    if abs(speed - memory.last[SPEED]) > _SPEED_STEP + _LIKELY_M_S2 * since_s:
        memory.lost_speed = speed + 1
        return True
    if memory.is_lost and speed + 1 == memory.lost_speed:
        return True
    memory.lost_speed = 0
    if dot(place, place) or abs(rows[i, TURN]) != 1:
        return False
    move = triple(memory.move)
    last = (memory.last[POSITION], memory.last[POSITION + 1], memory.last[POSITION + 2])
    if memory.is_lost or not dot(move, move):
        return bool(memory.is_lost and dot(last, last))
    expected = plus(last, since_s / memory.step_s, move)
    return bool(math.sqrt(dot(expected, expected)) > _NEAR_ORIGIN_M + 2 * _LIKELY_M_S2 * since_s**2)


@inline
def _end_of_hold(rows: Floats, i: int, holds: Holds, is_last: bool, memory: Tracking) -> int:
    """The next update if this row is held, `i` if it is not, and -1 if that is not yet known."""
    if not memory.kept:
        return i
    if _distance(rows, i, memory.last, POSITION, TURN):
        memory.is_still = memory.is_unturned = 0
        return i
    if not memory.is_still:
        end = _next_change(rows, i, memory, TURN, holds.position_s)
        if end == len(rows) and not is_last:
            return -1
        if end == len(rows) and rows[-1, 0] - memory.last[0] < _LAST_HOLD * memory.held_s:
            return end  # the ride ends during a hold
        if 0 <= end < len(rows):
            held_s = rows[end, 0] - memory.last[0]
            least_m = _USUAL_HOLD_M if held_s < _USUAL_HOLD_S else _LONG_HOLD_M
            least_m = _BRIEF_HOLD_M if held_s < _BRIEF_HOLD_S else least_m
            if _distance(rows, end, memory.last, POSITION, TURN) > least_m:
                return end
        memory.is_still = 1
    if _distance(rows, i, memory.last, TURN, SPEED):
        memory.is_unturned = 0
    elif not memory.is_unturned:
        end = _next_change(rows, i, memory, SPEED, holds.turn_s)
        if end == len(rows) and not is_last:
            return -1
        if 0 <= end < len(rows):
            most = _FASTEST_HELD_TURN * (rows[end, 0] - memory.last[0])
            if _LEAST_HELD_TURN < _distance(rows, end, memory.last, TURN, SPEED) < most:
                return end
        memory.is_unturned = 1
    return i


@inline
def _next_change(rows: Floats, i: int, memory: Tracking, columns: int, longest_s: float) -> int:
    """The first row that differs from the last one kept, or -1 if it ends a rest and no hold.

    After a long hold the new value is held too. After a rest the path moves on.
    """
    for end in range(i, len(rows)):
        if rows[end, 0] - memory.last[0] > longest_s:
            return -1
        if _distance(rows, end, memory.last, POSITION, columns):
            if rows[end, 0] - memory.last[0] < _BRIEF_HOLD_S:
                return end
            if end + 1 == len(rows):
                break
            return -1 if _distance(rows, end + 1, rows[end], POSITION, columns) else end
    return len(rows)


@inline
def _begin_clock(rows: Floats, is_last: bool, memory: Tracking) -> bool:
    """If the first stamps jitter, put those samples on even time, in place. False: wait for more.

    A clock that is fitted as it goes would leave its first seconds unrepaired.
    """
    count = 0
    while count < min(len(rows), _FIRST_FIT) and rows[count, 0] - rows[0, 0] < _FIRST_FIT_S:
        count += 1
        if count == 3:
            move = minus(position_of(rows, 2), position_of(rows, 1))
            slip = (rows[1, 0] - rows[0, 0]) / (rows[2, 0] - rows[1, 0]) - 1
            if slip**2 * dot(move, move) < (0.2 * _LEAST_JITTER_M) ** 2:
                return True
    if count == len(rows) and count < _FIRST_FIT and not is_last:
        return False
    if count < _FEWEST_FITTED or memory.seen_s:
        return True
    mean_s = step_s = votes = 0.0
    for i in range(count):
        mean_s += rows[i, 0] / count
        step_s += rows[i, 0] * (i - (count - 1) / 2) * 12 / (count**3 - count)
    for i in range(count):
        if abs(rows[i, 0] - mean_s - (i - (count - 1) / 2) * step_s) > _FIRST_JITTER * step_s:
            return True
        if i > 1:
            move = minus(position_of(rows, i), position_of(rows, i - 1))
            before = minus(position_of(rows, i - 1), position_of(rows, i - 2))
            ratio = (rows[i, 0] - rows[i - 1, 0]) / (rows[i - 1, 0] - rows[i - 2, 0])
            votes += _is_even(plus(move, -ratio, before), minus(move, before)) / (count - 2)
    if votes > 0.5:
        first_s = rows[0, 0]
        for i in range(count):
            rows[i, 0] = mean_s + (i - (count - 1) / 2) * step_s
        # The ride keeps its start, so the first point slides to it.
        move = minus(position_of(rows, 1), position_of(rows, 0))
        for axis in range(3):
            rows[0, POSITION + axis] += move[axis] * (first_s - rows[0, 0]) / step_s
        memory.even_s, memory.even_step_s, rows[0, 0] = rows[0, 0], step_s, first_s
        memory.fitted, memory.vote = count, votes
        memory.step_s, memory.steps = step_s, 1.0
    return True


@inline
def _is_even(by_stamps: Triple, by_steps: Triple) -> bool:
    """Each is the error of a step that was predicted from the one before."""
    return 2 * dot(by_steps, by_steps) < dot(by_stamps, by_stamps)


@inline
def _remove_jitter(rows: Floats, i: int, memory: Tracking, ledger: Table) -> None:
    """While even steps predict the path better than its stamps do, slide each point to its stamp.

    Even time is a line fitted to the recent stamps. Frames that truly vary keep their stamps.
    """
    time_s, step_s = rows[i, 0], rows[i, 0] - memory.last[0]
    place = position_of(rows, i)
    move = minus(
        place, (memory.last[POSITION], memory.last[POSITION + 1], memory.last[POSITION + 2])
    )
    before = triple(memory.move)
    steps = late_s = 0.0
    if memory.fitted:
        steps = max(1.0, np.rint((time_s - memory.even_s) / memory.even_step_s))
        late_s = time_s - memory.even_s - steps * memory.even_step_s
    if not 1 <= steps <= _MOST_MISSED or abs(late_s) > _LATER_JITTER * memory.even_step_s:
        memory.even_s, memory.even_step_s, memory.fitted, steps = time_s, step_s, 2, 1.0
    else:
        fitted = min(memory.fitted + 1, _CLOCK_MEMORY)
        if memory.kept >= memory.fitted:
            memory.fitted = fitted
        memory.even_step_s += late_s * 6 / (fitted * (fitted + 1))
        late_s *= 1 - 2 * (2 * fitted - 1) / (fitted * (fitted + 1))
        memory.even_s = time_s - late_s
        by_stamps = plus(move, -step_s / memory.step_s, before)
        by_steps = plus(move, -steps / memory.steps, before)
        is_telling = dot(by_stamps, by_stamps) + dot(by_steps, by_steps) > _LEAST_JITTER_M**2
        if is_telling and memory.kept >= fitted - 1:  # the first fit has had its vote
            is_even = _is_even(by_stamps, by_steps)
            memory.vote += max(_VOTE_RATE, 1 / (memory.kept + 2)) * (is_even - memory.vote)
        slide = scaled(move, late_s / (steps * memory.even_step_s))
        is_steady = dot(by_steps, by_steps) < 0.25 * dot(move, move)  # and so no teleport
        if memory.vote > 0.5 and is_steady:
            for axis in range(3):
                rows[i, POSITION + axis] += slide[axis]
            if dot(slide, slide) > _LEAST_JITTER_M**2:
                note(ledger, faults.JITTER, memory.last[0], time_s)
    change, is_fast = (
        minus(move, before),
        dot(move, move) > ((_RUNNING_M_S + _BRAKING_M_S2 * step_s) * step_s) ** 2,
    )
    memory.cannot_stop = is_fast and dot(change, change) < 0.5 * dot(move, move)
    memory.step_s, memory.steps = step_s, steps
    set_triple(memory.move, move)
