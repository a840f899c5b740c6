"""What the ride comes to if it goes on at its mean conflict."""

from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import Interval, figure
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record
from saccule_engine.core.state import State, copied
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness.symptoms import (
    NAUSEA,
    PEAK_LEVEL,
    VOMITED,
    RiderState,
    Symptoms,
    percent,
    scratch,
)

_MARKS_S = (1800, 3600, 7200)
# How many steps of what length: fine ones past the last mark, then coarse ones until the load has
# settled, 12 h ahead.
_STEPS = ((720, 10.0), (200, 180.0))
_TEN_PERCENT = float(ndtri(0.1))


class Outlook(BaseModel):
    """What happens if the ride goes on like this. Times already passed have their actual values."""

    msi_percent_30_min: float
    msi_percent_60_min: float
    msi_percent_120_min: float
    minutes_to_10_percent: float | None = Field(
        description="Minutes from the start until 10 % have vomited. It is null if they never "
        "would."
    )
    nausea_percent_30_min: float
    nausea_percent_60_min: float
    nausea_interval_percent_60_min: Interval = Field(
        description="A 90 % interval for the share in a large group of such riders. It covers the "
        "model's error on data left out of its fit, and is wider for an extrapolation. It does not "
        "cover faults in the recording, or a ride that goes on differently."
    )
    nausea_percent_120_min: float
    minutes_to_nausea: float | None = Field(
        description="Minutes from the start until this rider's median MISC is 6. It is null if it "
        "never would be."
    )


class _Shares(Record):
    """As probits, at each mark."""

    vomited: Annotated[Floats, len(_MARKS_S)]
    nausea: Annotated[Floats, len(_MARKS_S)]


class _Alarms(Record):
    """When each came about, or 0 until then."""

    tenth_vomited: float
    nausea: float


class OutlookState(State):
    at_marks: _Shares
    alarms_s: _Alarms


def start() -> OutlookState:
    return OutlookState(at_marks=_Shares.new(), alarms_s=_Alarms.new())


def watch(state: OutlookState, course: Floats, first_tick: int) -> None:
    _watch(state.at_marks, state.alarms_s, course, first_tick * TICK_S, TICK_S)


def project(
    state: OutlookState,
    symptoms: Symptoms,
    rider: RiderState,
    mean_size: float,
    now_s: float,
    reach_probits: float,
) -> Outlook:
    at_marks, alarms_s, rider = copied(state.at_marks), copied(state.alarms_s), scratch(rider)
    for count, step_s in _STEPS:
        course = symptoms.foresee(rider, np.full(count, mean_size), step_s)
        _watch(at_marks, alarms_s, course, now_s, step_s)
        now_s += count * step_s
    probits = np.array([at_marks.vomited, at_marks.nausea], "f4").astype(
        "f8"
    )  # as the windows have them
    vomited, nausea = ([figure(each) for each in row] for row in percent(probits))
    low, high = percent(probits[1, 1] + np.array([-reach_probits, reach_probits]))
    to_10_percent, to_nausea = (round(at_s / 60, 2) if at_s else None for at_s in alarms_s.item())
    return Outlook(
        msi_percent_30_min=vomited[0],
        msi_percent_60_min=vomited[1],
        msi_percent_120_min=vomited[2],
        minutes_to_10_percent=to_10_percent,
        nausea_percent_30_min=nausea[0],
        nausea_percent_60_min=nausea[1],
        nausea_interval_percent_60_min=Interval(low=figure(low), high=figure(high)),
        nausea_percent_120_min=nausea[2],
        minutes_to_nausea=to_nausea,
    )


@kernel
def _watch(
    at_marks: _Shares, alarms_s: _Alarms, course: Floats, from_s: float, step_s: float
) -> None:
    """Note the shares at each mark, and when a tenth had vomited and the rider had nausea."""
    for index, mark_s in enumerate(_MARKS_S):
        row = int(np.ceil((mark_s - from_s) / step_s - 1e-6)) - 1
        if 0 <= row < len(course):
            at_marks.vomited[index] = course[row, VOMITED]
            at_marks.nausea[index] = course[row, NAUSEA]
    for row in range(len(course)):
        if not alarms_s.tenth_vomited and course[row, VOMITED] >= _TEN_PERCENT:
            alarms_s.tenth_vomited = from_s + (row + 1) * step_s
        if not alarms_s.nausea and course[row, PEAK_LEVEL] >= 0:
            alarms_s.nausea = from_s + (row + 1) * step_s
