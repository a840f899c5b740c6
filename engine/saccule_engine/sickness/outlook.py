"""What the MSI comes to if the ride goes on at its mean conflict."""

import math

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.figures import figure
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness.constants import Susceptibility
from saccule_engine.sickness.incidence import dose_for_percent, percent_sick, steady_dose

_MARKS_S = (1800, 3600, 7200)
_ALARM_PERCENT = 10


class Outlook(BaseModel):
    """If the ride goes on like this. A time that it has already passed has its real value."""

    msi_percent_30_min: float
    msi_percent_60_min: float
    msi_percent_120_min: float
    minutes_to_10_percent: float | None = Field(description="From the start. Null if never.")


def start() -> StageState:
    return {"at_marks": np.zeros(len(_MARKS_S)), "alarm_s": np.zeros(1)}


def watch(state: StageState, peak_dose: Floats, first_tick: int, people: Susceptibility) -> None:
    """Note the dose at each mark, and when it first reached the alarm."""
    for index, mark_s in enumerate(_MARKS_S):
        if 0 <= (row := round(mark_s / TICK_S) - 1 - first_tick) < len(peak_dose):
            state["at_marks"][index] = peak_dose[row]
    row = int(np.searchsorted(peak_dose, dose_for_percent(_ALARM_PERCENT, people)))
    if row < len(peak_dose) and not state["alarm_s"][0]:
        state["alarm_s"][0] = (first_tick + row + 1) * TICK_S


def project(
    state: StageState, doses: Floats, mean_nats: float, now_s: float, people: Susceptibility
) -> Outlook:
    """`doses` are the present one and the highest so far."""
    dose, peak = doses
    percents = []
    for mark_s, at_mark in zip(_MARKS_S, state["at_marks"], strict=True):
        if (more_s := mark_s - now_s) > 0:
            later = dose * math.exp(-more_s / people.leak_s) + steady_dose(
                mean_nats, more_s, people
            )
            at_mark = max(peak, later)
        percents.append(figure(percent_sick(at_mark, people)))
    alarm_s, alarm = float(state["alarm_s"][0]), dose_for_percent(_ALARM_PERCENT, people)
    if not alarm_s and (plateau := mean_nats * people.leak_s) > alarm:
        alarm_s = now_s + people.leak_s * math.log((plateau - dose) / (plateau - alarm))
    return Outlook(
        msi_percent_30_min=percents[0],
        msi_percent_60_min=percents[1],
        msi_percent_120_min=percents[2],
        minutes_to_10_percent=round(alarm_s / 60, 2) if alarm_s else None,
    )
