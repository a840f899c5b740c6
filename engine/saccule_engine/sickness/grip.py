"""Detect cornering and braking beyond what tyres allow, as simulators without dynamics give."""

import math

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.timebase import TICK_S

# An assumption. A road car's tyres hold about 0.8 g on a dry road, and only in an emergency.
GRIP_G = 0.82
_SHORTEST_S = 1.5  # a pothole or a knock on the sensor is over sooner
_LAPSE_S = 0.25  # noise may dip below the limit for this long without ending a spell
_LEAST_UPWARD_G = 0.75  # a tilted sensor has less, and its sideways force is only gravity


def start() -> StageState:
    return {
        "spell": np.zeros(3),  # its ticks over the limit, their sum of g, and the lapse so far
        "total": np.zeros(3),  # the same two over all long spells, and when the first began
    }


def watch(state: StageState, force: Floats, first_tick: int) -> None:
    _watch(state["spell"], state["total"], force, first_tick)


def report(state: StageState, notices: Notices) -> None:
    ticks, sum_g, first_s = state["total"].tolist()
    if ticks:
        notices.add(
            "beyond_grip",
            f"The vehicle corners or brakes at about {sum_g / ticks:.1f} g for "
            f"{ticks * TICK_S:.0f} s in all, first at {first_s:.0f} s. That is more than a road "
            "car's tyres allow, and beyond the human data. If this is a simulation, limit its "
            "braking and its speed in bends, or the dose will be too high.",
        )


@kernel
def _watch(spell: Floats, total: Floats, force: Floats, first_tick: int) -> None:
    shortest = round(_SHORTEST_S / TICK_S)
    for index in range(len(force)):
        across_g = math.sqrt(force[index, 0] ** 2 + force[index, 1] ** 2) / G
        if across_g < GRIP_G or force[index, 2] < _LEAST_UPWARD_G * G:
            spell[2] += TICK_S
            if spell[2] > _LAPSE_S:
                spell[:] = 0
            continue
        spell[0], spell[1], spell[2] = spell[0] + 1, spell[1] + across_g, 0.0
        if spell[0] >= shortest:
            if not total[0]:
                total[2] = max(first_tick + index + 1 - shortest, 0) * TICK_S
            is_new = spell[0] == shortest
            total[0] += spell[0] if is_new else 1
            total[1] += spell[1] if is_new else across_g
