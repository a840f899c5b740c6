"""Gaps in the samples. They are found by looking only backwards, so a stream finds the same."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32, Integers
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.record import Record
from saccule_engine.core.state import State
from saccule_engine.telemetry.clock import GAP_STEPS, SHORTEST_GAP_S

_LEVEL_S = 30.0  # the time constant of the mean force that fills a gap
_EDGE_S = 0.01  # from a gap's ends to the first and last samples that fill it
_SLOWEST_STEP_S = 1.05  # a nominal 1 Hz
_STEP_DECAY = 0.98  # a sample, of the longest recent step
_GRAVITY_FOR_S, _NEAR_1_G_SQUARED = 5.0, 0.3  # a mean force so long and so near 1 g is gravity


class _Clock(Record):
    last_s: float
    usual_step_s: float
    weight_s: float


class _Gaps(Record):
    count: float
    seconds: float
    longest_from_s: float
    longest_to_s: float


class GapState(State):
    level: Floats  # the recent mean of each column
    clock: _Clock
    gaps: _Gaps
    seen: int = 0  # samples


def start(columns: int) -> GapState:
    clock = _Clock.new(usual_step_s=_SLOWEST_STEP_S)
    return GapState(level=np.zeros(columns), clock=clock, gaps=_Gaps.new())


def fill(state: GapState, time_s: Floats, values: Floats32) -> tuple[Floats, Floats32]:
    """Rest through each gap, at the recent mean force: a bridge would make motion up."""
    afters, begins_s, levels = _find_gaps(time_s, values, not state.seen, state.clock, state.level)
    state.seen += len(time_s)
    if not afters.size:
        return time_s, values
    found = state.gaps
    lengths_s = time_s[afters] - begins_s
    found.count += afters.size
    found.seconds += lengths_s.sum()
    if lengths_s[longest := np.argmax(lengths_s)] > found.longest_to_s - found.longest_from_s:
        found.longest_from_s, found.longest_to_s = begins_s[longest], time_s[afters[longest]]
    levels[:, 3:6] = 0  # the spin
    counts = np.ceil(lengths_s / SHORTEST_GAP_S).astype(int) + 1
    times_s = [
        np.linspace(begin_s + _EDGE_S, end_s - _EDGE_S, count)
        for begin_s, end_s, count in zip(begins_s, time_s[afters], counts, strict=True)
    ]
    places = np.repeat(afters, counts)
    return (
        np.insert(time_s, places, np.concatenate(times_s)),
        np.insert(values, places, np.repeat(levels, counts, axis=0), axis=0),
    )


def report(state: GapState, notices: Notices) -> None:
    count, total_s, begin_s, end_s = state.gaps.item()
    if count:
        notices.add(
            "gaps",
            f"{total_s:.1f} s have no samples, in {count:,.0f} gap(s), the longest from "
            f"{begin_s:.1f} to {end_s:.1f} s. They count as rest, so the result may be too low.",
        )


def notice_gravity(state: GapState, notices: Notices) -> None:
    """For samples that were taken to have none, as when a stream's first second was zeros."""
    x, y, z = state.level[:3].tolist()
    if (
        state.clock.weight_s > _GRAVITY_FOR_S
        and abs((x * x + y * y + (z - G) ** 2) / G**2 - 1) < _NEAR_1_G_SQUARED
    ):
        notices.add(
            "gravity_appeared",
            "The acceleration was read without gravity, but has lately averaged 1 g. If that is "
            "gravity, the result is wrong: send the ride again with includes_gravity true.",
            is_doubt=True,
        )


@kernel
def _find_gaps(
    time_s: Floats, values: Floats32, is_first: bool, clock: _Clock, level: Floats
) -> tuple[Integers, Floats, Floats]:
    """The sample after each gap, when the gap began, and the mean of the values before it."""
    last_s, usual_s, weight = clock.last_s, clock.usual_step_s, clock.weight_s
    room = 0
    for i in range(len(time_s)):
        room += time_s[i] - (time_s[i - 1] if i else last_s) > SHORTEST_GAP_S
    afters, begins_s = np.empty(room, np.int64), np.empty(room)
    levels, found = np.empty((room, level.size)), 0
    for i in range(len(time_s)):
        step_s = 1e-3 if is_first and not i else time_s[i] - last_s
        if step_s > max(SHORTEST_GAP_S, GAP_STEPS * usual_s):
            afters[found], begins_s[found] = i, last_s
            for column in range(level.size):
                levels[found, column] = level[column]
            found += 1
        step_s = min(step_s, max(SHORTEST_GAP_S, 2 * usual_s), _SLOWEST_STEP_S)
        usual_s = max(_STEP_DECAY * usual_s, step_s)  # the longest of the recent steps
        weight += step_s * (1 - weight / _LEVEL_S)
        share = step_s / weight
        for column in range(level.size):
            level[column] += share * (values[i, column] - level[column])
        last_s = time_s[i]
    clock.last_s, clock.usual_step_s, clock.weight_s = last_s, usual_s, weight
    return afters[:found], begins_s[:found], levels[:found]
