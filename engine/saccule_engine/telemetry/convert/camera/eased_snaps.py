"""Turn an eased snap turn into an instant one, which the rest of the reader knows.

It is a pulse of turning about the vertical that is over sooner than a neck's could be.
"""

import math

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.telemetry.convert.camera.lookahead import (
    after,
    before,
    mean_rate,
    put_turn,
    yaw_steps,
    yawed,
)
from saccule_engine.telemetry.convert.pose_rows import POSITION, product, turn_of

SLOTS = 3  # how far the path has been moved
_LONGEST_S, _WIDEST_WINDOW_S = 0.149, 0.32  # the window is a frame longer than the turn
_FLANK_S = 0.049  # the head's own rate is taken over this long, on either side
_LEAST_ANGLE, _LEAST_ONSET = math.radians(11), math.radians(20)  # rad, and rad/s
_FLANK_SLACK = math.radians(10)  # rad/s
_WAIT = -1


@kernel
def collapse(rows: Floats, begin: int, is_last: bool, shift: Floats, output: Floats) -> int:
    """A `lookahead.Filter`. During the turn the camera keeps its rate of turn and its velocity."""
    steps, i = yaw_steps(rows), begin
    while i < len(rows):
        end, early, late = _snap_from(rows, steps, i, is_last)
        if end == _WAIT:
            break
        first = last = i
        if end > i:
            first, last = _trimmed(rows, steps, i, end, early, late)
        for unchanged in range(i, first + 1):
            for axis in range(3):
                output[unchanged, POSITION + axis] += shift[axis]
        if last > first + 1:
            angle = 0.0
            for row in range(first + 1, last):
                angle += _excess(rows, steps, row - 1, i, end, early, late)
                put_turn(output, row, product(yawed(-angle), turn_of(rows, row)))
            _coast(rows, first, last, shift, output)
        i = max(last, first + 1)
    return i


@inline
def _snap_from(rows: Floats, steps: Floats, i: int, is_last: bool) -> tuple[int, float, float]:
    """The end of a window from `i` that holds a snap turn, and the rates before and after it.

    The end is `i` if there is none, and _WAIT if that is not yet known.
    """
    unknown = i if is_last else _WAIT
    near, soon = before(rows, i, _FLANK_S), after(rows, i, _FLANK_S)
    if soon == len(rows):
        return unknown, 0.0, 0.0
    if near >= 0:
        onset = mean_rate(rows, steps, i, soon) - mean_rate(rows, steps, near, i)
        if abs(onset) < _LEAST_ONSET:
            return i, 0.0, 0.0
    end, angle, early, late = _pulse(rows, steps, i)
    if end == _WAIT:
        return unknown, 0.0, 0.0
    if abs(angle) < _LEAST_ANGLE:
        return i, 0.0, 0.0
    next_end, next_angle, _, _ = _pulse(rows, steps, i + 1)
    if next_end == _WAIT:
        return unknown, 0.0, 0.0
    is_whole = next_angle / angle < 1.0005
    return end if is_whole else i, early, late


@kernel
def _pulse(rows: Floats, steps: Floats, i: int) -> tuple[int, float, float, float]:
    """A window's end, the angle in it beyond its flanks' rates (0 unless flat), and those rates."""
    end = after(rows, i, _LONGEST_S) + 1
    near_after = after(rows, end, _FLANK_S)
    far_after = after(rows, near_after, _FLANK_S)
    if far_after >= len(rows):
        return _WAIT, 0.0, 0.0, 0.0
    late, later = mean_rate(rows, steps, end, near_after), mean_rate(rows, steps, end, far_after)
    near_before = before(rows, i, _FLANK_S)
    far_before = before(rows, near_before, _FLANK_S)
    early, earlier = late, later  # a log may begin within a snap turn
    if far_before >= 0:
        early = mean_rate(rows, steps, near_before, i)
        earlier = mean_rate(rows, steps, far_before, i)
    window_s = rows[end, 0] - rows[i, 0]
    rate = mean_rate(rows, steps, i, end) - (early + late) / 2
    is_flat = abs(early - earlier + late - later) < 0.15 * abs(rate) + _FLANK_SLACK
    is_pulse = is_flat and abs(late - early) < 0.6 * abs(rate) and window_s < _WIDEST_WINDOW_S
    return end, rate * window_s if is_pulse else 0.0, early, late


@inline
def _excess(
    rows: Floats, steps: Floats, step: int, begin: int, end: int, early: float, late: float
) -> float:
    """A step's angle beyond the head's, whose rate is taken to go evenly from early to late."""
    middle_s = (rows[step, 0] + rows[step + 1, 0]) / 2
    share = (middle_s - rows[begin, 0] + _FLANK_S / 2) / (rows[end, 0] - rows[begin, 0] + _FLANK_S)
    rate = early + share * (late - early)
    return float(steps[step] - rate * (rows[step + 1, 0] - rows[step, 0]))


@inline
def _trimmed(
    rows: Floats, steps: Floats, begin: int, end: int, early: float, late: float
) -> tuple[int, int]:
    """The rows between which the turn lies. One step that has most of it is an instant snap."""
    total = 0.0
    for step in range(begin, end):
        total += _excess(rows, steps, step, begin, end, early, late)
    first, last, done = begin, end, 0.0
    for step in range(begin, end):
        share = _excess(rows, steps, step, begin, end, early, late) / total
        if share > 0.85:
            return step, step + 1
        done += share
        if done < 0.001:
            first = step + 1
        if done > 0.999 and last == end:
            last = step + 1
    return first, last


@inline
def _coast(rows: Floats, first: int, last: int, shift: Floats, output: Floats) -> None:
    """A snap turns the velocity too, and swings a head that is off the rig's axis."""
    earlier = first - 1 if first else last  # at the log's start, the velocity after the turn
    step_s = rows[earlier + 1, 0] - rows[earlier, 0]
    for axis in range(3):
        column = POSITION + axis
        speed = (rows[earlier + 1, column] - rows[earlier, column]) / step_s
        for row in range(first + 1, last):
            output[row, column] = output[first, column] + speed * (rows[row, 0] - rows[first, 0])
        coasted = speed * (rows[last, 0] - rows[first, 0])
        shift[axis] += rows[first, column] + coasted - rows[last, column]
