"""Detect cornering and braking beyond what tyres allow, as simulators without dynamics give."""

import math

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.record import Record
from saccule_engine.core.timebase import TICK_S

# An assumption. A road car's tyres hold about 0.8 g on a dry road, and only in an emergency.
GRIP_G = 0.82
_SHORTEST_S = 1.5  # a pothole or a knock on the sensor is over sooner
_LAPSE_S = 0.25  # noise may dip below the limit for this long without ending a spell
_LEAST_UPWARD_G = 0.75  # a tilted sensor has less, and its sideways force is only gravity


class Grip(Record):
    ticks: float  # over the limit, in all the spells that were long enough
    sum_g: float
    first_s: float
    spell_ticks: float  # the same two for the present spell
    spell_sum_g: float
    lapse_s: float


def report(state: Grip, notices: Notices) -> None:
    if ticks := state.ticks:
        notices.add(
            "beyond_grip",
            f"The vehicle corners or brakes at about {state.sum_g / ticks:.1f} g for "
            f"{ticks * TICK_S:.0f} s in all, first at {state.first_s:.0f} s. That is more than "
            "a road car's tyres allow, and beyond the human data. If this is a simulation, limit "
            "its braking and its speed in bends, or the dose will be too high.",
        )


@kernel
def watch(state: Grip, force: Floats, first_tick: int) -> None:
    shortest = round(_SHORTEST_S / TICK_S)
    for index in range(len(force)):
        across_g = math.sqrt(force[index, 0] ** 2 + force[index, 1] ** 2) / G
        if across_g < GRIP_G or force[index, 2] < _LEAST_UPWARD_G * G:
            state.lapse_s += TICK_S
            if state.lapse_s > _LAPSE_S:
                state.spell_ticks = state.spell_sum_g = state.lapse_s = 0.0
            continue
        state.spell_ticks += 1
        state.spell_sum_g += across_g
        state.lapse_s = 0.0
        if state.spell_ticks >= shortest:
            if not state.ticks:
                state.first_s = max(first_tick + index + 1 - shortest, 0) * TICK_S
            is_new = state.spell_ticks == shortest
            state.ticks += state.spell_ticks if is_new else 1
            state.sum_g += state.spell_sum_g if is_new else across_g
