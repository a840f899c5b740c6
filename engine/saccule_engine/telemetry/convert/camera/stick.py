"""Find a stick's turning in a camera's yaw: a steady rate that starts and stops at once."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record
from saccule_engine.telemetry.convert.camera.lookahead import after, before, mean_rate

_FIT_S, _FIT_ROWS, _WIDEST_FIT_S = 0.149, 5, 1.1  # either side, at least; and in all, at most
_LEAST_RATE = math.radians(20)
_SURE, _LIKELY = 7.0, 3.5  # a step in the rate, over its standard error
_CONFIRM_S = 4.0
_NECK = math.radians(60)  # how far a head may turn against the stick
_FIRST_ROUGHNESS, _LEAST_ROUGHNESS = math.radians(15), math.radians(1)
_FIRST_WEIGHT, _MOST_WEIGHT = 4, 80  # in fits, which are _FIT_S apart


class Stick(Record):
    rate: float
    shortfall: float  # how far the camera has fallen behind the stick
    quiet_until_s: float
    roughness: float
    rough_s: float  # when the roughness was last learned
    rough_weight: float


@kernel
def follow(rows: Floats, steps: Floats, i: int, is_last: bool, memory: Stick) -> bool:
    """Set `memory.rate` to the stick's rate from row `i` on. False if later rows are needed."""
    rate = memory.rate
    if not (is_last or _can_fit(rows, i)):
        return False
    if not memory.rough_weight:
        memory.roughness, memory.rough_weight = _FIRST_ROUGHNESS, _FIRST_WEIGHT
    step, sureness = _rate_step(rows, steps, i, memory.roughness)
    if rows[i, 0] < memory.quiet_until_s:
        step, sureness = 0.0, 0.0
    if rate and sureness > _LIKELY and abs(rate + step) < 0.35 * abs(rate):
        rate = 0.0
    elif sureness > _SURE:
        end = after(rows, i, _CONFIRM_S)
        if not (is_last or _can_fit(rows, end)):
            return False
        if _lasts(rows, steps, i, min(end, len(rows) - 1), rate + step, memory.roughness):
            rate += step
    if rate != memory.rate:
        memory.shortfall, memory.quiet_until_s = 0.0, rows[i, 0] + _FIT_S
    elif rate:  # if the stop was missed, the camera falls behind the stick
        expected = abs(rate) * (rows[i, 0] - rows[i - 1, 0]) / 2
        turned = steps[i - 1] if rate > 0 else -steps[i - 1]
        memory.shortfall = max(0.0, memory.shortfall + expected - turned)
        if memory.shortfall > _NECK:
            rate = 0.0
    memory.rate = rate
    if rows[i, 0] >= memory.rough_s + _FIT_S:
        _learn_roughness(memory, abs(_corner(rows, steps, i)[0]))
        memory.rough_s = rows[i, 0]
    return True


@inline
def _learn_roughness(memory: Stick, size: float) -> None:
    """The usual size of a corner in this player's own turning. A stick's count for little."""
    memory.rough_weight = min(memory.rough_weight + 1, _MOST_WEIGHT)
    size = min(size, 3 * memory.roughness) + _LEAST_ROUGHNESS
    memory.roughness += (size - memory.roughness) / memory.rough_weight


@inline
def _can_fit(rows: Floats, i: int) -> bool:
    """Two rows more than the fit's, since the last step may yet prove to be a snap turn."""
    return max(after(rows, i, _FIT_S), i + _FIT_ROWS) + 2 < len(rows)


@inline
def _lasts(rows: Floats, steps: Floats, begin: int, end: int, rate: float, rough: float) -> bool:
    """A neck can jerk too. A stick's turn either ends as abruptly, or keeps its rate."""
    if abs(rate) < _LEAST_RATE or end <= begin:
        return False
    for i in range(after(rows, begin, _FIT_S), end):
        step, sureness = _rate_step(rows, steps, i, rough)
        if sureness > _LIKELY and min(abs(step / rate + 1), abs(step / rate + 2)) < 0.25:
            return True
    return mean_rate(rows, steps, begin, end) / rate > 0.7


@kernel
def _rate_step(rows: Floats, steps: Floats, i: int, roughness: float) -> tuple[float, float]:
    """The step in the rate of turn at row `i`, and its size over its standard error."""
    early, late = before(rows, i, _FIT_S / 3), after(rows, i, _FIT_S / 3)
    if early < 0 or late == len(rows):
        return 0.0, 0.0
    if abs(mean_rate(rows, steps, i, late) - mean_rate(rows, steps, early, i)) < _LEAST_RATE / 2:
        return 0.0, 0.0
    step, error, later_s = _corner(rows, steps, i)
    is_here = -1.5 < 2 * later_s / (rows[i + 1, 0] - rows[i - 1, 0]) <= 0.6
    if abs(step) < _LEAST_RATE or not is_here:
        return 0.0, 0.0
    return step, abs(step) / math.hypot(error, roughness)


@kernel
def _corner(rows: Floats, steps: Floats, i: int) -> tuple[float, float, float]:
    """Fit the angle near row `i` as a cubic for the neck, plus a corner.

    It returns the corner's step in the rate, its standard error, and how long after the row it is.
    """
    begin = min(before(rows, i, _FIT_S), i - _FIT_ROWS)
    end = max(after(rows, i, _FIT_S), i + _FIT_ROWS)
    if begin < 0 or end >= len(rows) or rows[end, 0] - rows[begin, 0] > _WIDEST_FIT_S:
        return 0.0, 0.0, 0.0
    # Gram-Schmidt on the cubic, a jump, the corner and the angle. The row itself is left out.
    terms, angle = np.empty((7, end - begin)), 0.0
    for at in range(begin, end + 1):
        if at != i:
            x, column = rows[at, 0] - rows[i, 0], at - begin - (at > i)
            for term, value in enumerate((1.0, x, x * x, x**3, 1.0 * (x > 0), max(x, 0.0), angle)):
                terms[term, column] = value
        angle += steps[at]
    shares = np.zeros((7, 7))
    for term in range(7):
        for later in range(term, 7):
            for column in range(end - begin):
                shares[term, later] += terms[term, column] * terms[later, column]
            if later > term:
                shares[term, later] /= shares[term, term] + 1e-300
                for column in range(end - begin):
                    terms[later, column] -= shares[term, later] * terms[term, column]
    step, error = shares[5, 6], math.sqrt(shares[6, 6] / shares[5, 5] / (end - begin - 6))
    return step, error, shares[4, 5] - shares[4, 6] / (step or 1.0)
