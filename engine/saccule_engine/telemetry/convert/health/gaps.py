"""Gaps in the samples. They are found by looking only backwards, so a stream finds the same."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32, Integers, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.clock import GAP_STEPS, SHORTEST_GAP_S

_LEVEL_S = 30.0  # the time constant of the mean force that fills a gap
_EDGE_S = 0.01  # from a gap's ends to the first and last samples that fill it
_SLOWEST_STEP_S = 1.05  # a nominal 1 Hz
_STEP_DECAY = 0.98  # a sample, of the longest recent step
_GRAVITY_FOR_S, _NEAR_1_G_SQUARED = 5.0, 0.3  # a mean force so long and so near 1 g is gravity
_LAST_S, _USUAL_S, _WEIGHT_S = range(3)  # in `clock`


def start(columns: int) -> StageState:
    return {
        "repairs.seen": np.zeros(1, np.int64),
        "repairs.level": np.zeros(columns),
        "repairs.clock": np.array([0.0, _SLOWEST_STEP_S, 0.0]),
        "repairs.gaps": np.zeros(4),  # count, seconds, and the longest one's start and end
    }


def samples_seen(state: StageState) -> int:
    return int(state["repairs.seen"][0])


def seconds(state: StageState) -> float:
    return float(state["repairs.gaps"][1])


def fill(state: StageState, time_s: Floats, values: Floats32) -> tuple[Floats, Floats32]:
    """Rest through each gap, at the recent mean force: a bridge would make motion up."""
    seen, clock, level = state["repairs.seen"], state["repairs.clock"], state["repairs.level"]
    afters, begins_s, levels = _find_gaps(time_s, values, not seen[0], clock, level)
    seen[0] += len(time_s)
    if not afters.size:
        return time_s, values
    found = state["repairs.gaps"]
    lengths_s = time_s[afters] - begins_s
    found[:2] += afters.size, lengths_s.sum()
    if lengths_s[longest := np.argmax(lengths_s)] > found[3] - found[2]:
        found[2:] = begins_s[longest], time_s[afters[longest]]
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


def report(state: StageState, notices: Notices) -> None:
    count, total_s, begin_s, end_s = state["repairs.gaps"]
    if count:
        notices.add(
            "gaps",
            f"{total_s:.1f} s have no samples, in {count:,.0f} gap(s), the longest from "
            f"{begin_s:.1f} to {end_s:.1f} s. They count as rest, so the result may be too low.",
        )


def notice_gravity(state: StageState, notices: Notices) -> None:
    """For samples that were taken to have none, as when a stream's first second was zeros."""
    x, y, z = state["repairs.level"][:3].tolist()
    if (
        state["repairs.clock"][_WEIGHT_S] > _GRAVITY_FOR_S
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
    time_s: Floats, values: Floats32, is_first: bool, clock: Floats, level: Floats
) -> tuple[Integers, Floats, Floats]:
    """The sample after each gap, when the gap began, and the mean of the values before it."""
    last_s, usual_s, weight = clock[_LAST_S], clock[_USUAL_S], clock[_WEIGHT_S]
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
    clock[_LAST_S], clock[_USUAL_S], clock[_WEIGHT_S] = last_s, usual_s, weight
    return afters[:found], begins_s[:found], levels[:found]
