"""The worst stretches of a ride, found in bounded memory."""

from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import Shown, figure
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S

_LENGTH_S = 10
_REPORTED = 5
# A stretch overlaps 2 * length - 2 others, so this many always hold the worst that do not overlap.
_KEPT = _REPORTED * (2 * _LENGTH_S - 1)
_TICKS_PER_S = round(1 / TICK_S)
_AXES: tuple[Literal["x", "y", "z"], ...] = ("x", "y", "z")
Cause = Literal["acceleration", "turning", "lag", "travel"]
ALL_CAUSES: tuple[Cause, ...] = ("acceleration", "turning", "lag", "travel")


class Place(BaseModel):
    """It has either the coordinates, or x and y in metres on `ros` axes."""

    latitude_deg: float | None = None
    longitude_deg: float | None = None
    x: float | None = None
    y: float | None = None


class Stretch(BaseModel):
    start_s: float
    end_s: float
    share: float = Field(description="The stretch's share of the whole ride's dose.")
    axis: Literal["x", "y", "z"] = Field(description="The axis that gave most of it.")
    cause: Cause | None = Field(description="With `virtual_motion`, what gave most of it.")
    place: Place | None = Field(
        None, description="The place at the stretch's middle, if the input has a path."
    )


class _Candidate(Record):
    dose: float
    end_s: float
    axis: float
    cause: float


class StretchState(State):
    seconds: Floats  # a ring of doses, [second, axes and then causes]
    worst: Table  # of candidates, the worst first


def start(causes: int = 3) -> StretchState:
    return StretchState(seconds=np.zeros((_LENGTH_S, 3 + causes)), worst=_Candidate.table(_KEPT))


def advance(
    state: StretchState, conflict: Floats, first_tick: int, causes: Floats | None = None
) -> None:
    """A candidate ends every second."""
    causes = np.zeros((len(conflict), 0)) if causes is None else causes
    _slide(conflict, causes, first_tick, state.seconds, state.worst)


def worst_stretches(state: StretchState, total_nat_s: float, *, has_causes: bool) -> list[Shown]:
    """Return each as a `Stretch` with no place, the worst first."""
    return [
        {
            "start_s": max(0.0, end_s - _LENGTH_S),
            "end_s": end_s,
            "share": figure(dose / total_nat_s),
            "axis": _AXES[int(axis)],
            "cause": ALL_CAUSES[int(cause)] if has_causes else None,
            "place": None,
        }
        for dose, end_s, axis, cause in _apart(state.worst).tolist()
    ]


def middles_s(ends_s: Floats) -> Floats:
    """Return the whole second that gives each of these stretches its place."""
    return np.maximum(ends_s - _LENGTH_S // 2, 0)


def possible_middles_s(state: StretchState, now_s: float) -> Floats:
    """Return the seconds whose places a later summary may ask for, in order, and then `now_s`."""
    return _possible_middles_s(state.worst, now_s)


@kernel
def _possible_middles_s(worst: Table, now_s: float) -> Floats:
    found, count, half_s = np.empty(len(worst) + _LENGTH_S), 0, _LENGTH_S // 2
    for at in range(len(worst) + half_s + 1):
        end_s = worst[at].end_s if at < len(worst) else np.floor(now_s) + at - len(worst)
        middle_s = max(end_s - half_s, 0.0)
        place = np.searchsorted(found[:count], middle_s)
        if middle_s < now_s and (place == count or found[place] != middle_s):
            for later in range(count, place, -1):
                found[later] = found[later - 1]
            found[place], count = middle_s, count + 1
    found[count] = now_s
    return found[: count + 1]


@kernel
def _apart(worst: Table) -> Floats:
    """The fields of the first candidates that overlap no earlier one."""
    chosen, count = np.empty((_REPORTED, 4)), 0
    for each in worst:
        is_wanted = each.dose > 0 and count < _REPORTED
        for earlier in range(count):
            is_wanted &= abs(each.end_s - chosen[earlier, 1]) >= _LENGTH_S
        if is_wanted:
            chosen[count, 0], chosen[count, 1] = each.dose, each.end_s
            chosen[count, 2], chosen[count, 3] = each.axis, each.cause
            count += 1
    return chosen[:count]


@kernel
def _slide(
    conflict: Floats, causes: Floats, first_tick: int, seconds: Floats, worst: Table
) -> None:
    sums = np.zeros(seconds.shape[1])
    for index in range(len(conflict)):
        second, within = divmod(first_tick + index, _TICKS_PER_S)
        slot = second % _LENGTH_S
        if within == 0:
            seconds[slot] = 0.0
        for column in range(conflict.shape[1]):
            seconds[slot, column % 3] += conflict[index, column] ** 2 * TICK_S
        for column in range(causes.shape[1]):
            seconds[slot, 3 + column] += causes[index, column] * TICK_S
        if within == _TICKS_PER_S - 1:
            for column in range(len(sums)):
                sums[column] = seconds[:, column].sum()
            dose, place = sums[:3].sum(), _KEPT
            while place and worst[place - 1].dose < dose:
                place -= 1
            for later in range(_KEPT - 1, place, -1):
                worst[later] = worst[later - 1]
            if place < _KEPT:
                new = worst[place]
                new.dose, new.end_s = dose, second + 1
                new.axis, new.cause = np.argmax(sums[:3]), np.argmax(sums[3:])
