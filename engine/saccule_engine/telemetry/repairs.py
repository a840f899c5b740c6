"""Mend lone spikes and gaps. Each mend looks only backwards, so a stream gets the same ones."""

import numpy as np

from saccule_engine.core.arrays import Floats, Integers, StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.timeline import GAP_STEPS, SHORTEST_GAP_S

LARGEST_FORCE = 10 * G  # no passenger feels more; beyond it a sample is a fault
LARGEST_SPIN = 70.0  # rad/s, the range of the fastest common gyroscopes
_LEVEL_S = 30.0
_EDGE_S = 0.01
_SLOWEST_STEP_S = 1.05


def start(columns: int) -> StageState:
    return {
        "last": np.zeros((0, columns)),
        "seen": np.zeros(1, np.int64),
        "spikes": np.zeros(1, np.int64),
        "level": np.zeros(columns),
        "clock": np.array([0.0, _SLOWEST_STEP_S, 0.0]),  # last time, usual step, level's weight
        "gaps": np.zeros(4),  # count, seconds, and the longest one's start and end
    }


def remove_spikes(state: StageState, values: Floats, samples_expected: int) -> None:
    """Replace impossible samples, in place, with the last possible one."""
    force, spin = values[:, :3], values[:, 3:6]
    is_jolt = np.einsum("ij,ij->i", force, force) > LARGEST_FORCE**2
    is_spike = is_jolt | (np.einsum("ij,ij->i", spin, spin) > LARGEST_SPIN**2)
    if is_spike.any():
        spikes = np.flatnonzero(is_spike)
        total = max(samples_expected, int(state["seen"][0]) + len(values))
        is_hopeless = is_spike.all() and not len(state["last"])
        if is_hopeless or state["spikes"][0] + spikes.size > min(max(5, total // 100), total // 4):
            raise _implausible(int(state["seen"][0] + spikes[0]), is_jolt=bool(is_jolt.any()))
        sound = np.concatenate([state["last"], values[~is_spike]])
        before = spikes - np.arange(spikes.size) + len(state["last"])  # sound ones before each
        values[spikes] = sound[np.maximum(before - 1, 0)]
        state["spikes"] += spikes.size
    state["last"] = values[-1:].copy() if len(values) else state["last"]


def _implausible(first: int, *, is_jolt: bool) -> InputError:
    what = f"accelerations are beyond {LARGEST_FORCE / G:g} g"
    cure = "Check acceleration_unit or position_unit, and that the columns are the right ones."
    if not is_jolt:
        what = f"angular velocities are beyond {LARGEST_SPIN:g} rad/s"
        cure = "If they are in deg/s, set angular_velocity_unit to that."
    return InputError("implausible", f"Many {what}, such as at sample {first + 1:,}. {cure}")


def fill_gaps(state: StageState, time_s: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Rest through each gap, at the recent mean force: a bridge would make motion up."""
    is_first = not state["seen"][0]
    state["seen"] += len(time_s)
    afters, begins_s, levels = _find_gaps(time_s, values, is_first, state["clock"], state["level"])
    if not afters.size:
        return time_s, values
    lengths_s = time_s[afters] - begins_s
    state["gaps"][:2] += afters.size, lengths_s.sum()
    if lengths_s[longest := np.argmax(lengths_s)] > state["gaps"][3] - state["gaps"][2]:
        state["gaps"][2:] = begins_s[longest], time_s[afters[longest]]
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
    if spikes := int(state["spikes"][0]):
        notices.add(
            "spikes_removed",
            f"{spikes:,} samples were beyond {LARGEST_FORCE / G:g} g or {LARGEST_SPIN:g} rad/s, "
            "and were replaced by their neighbours.",
        )
    count, seconds, begin_s, end_s = state["gaps"]
    if count:
        notices.add(
            "gaps",
            f"{seconds:.1f} s have no samples, in {count:,.0f} gap(s), the longest from "
            f"{begin_s:.1f} to {end_s:.1f} s. They count as rest, so the result may be too low.",
        )


@kernel
def _find_gaps(
    time_s: Floats, values: Floats, is_first: bool, clock: Floats, level: Floats
) -> tuple[Integers, Floats, Floats]:
    """The sample after each gap, when the gap began, and the mean of the values before it."""
    last_s, usual_s, weight = clock[0], clock[1], clock[2]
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
        usual_s = max(0.98 * usual_s, step_s)  # the longest of the recent steps
        weight += step_s * (1 - weight / _LEVEL_S)
        for column in range(level.size):
            level[column] += step_s / weight * (values[i, column] - level[column])
        last_s = time_s[i]
    clock[0], clock[1], clock[2] = last_s, usual_s, weight
    return afters[:found], begins_s[:found], levels[:found]
