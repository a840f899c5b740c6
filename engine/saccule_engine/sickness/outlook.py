"""What the ride comes to if it goes on at its mean conflict."""

from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import Interval, Shown, figures
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness.constants import People, Riders
from saccule_engine.sickness.posterior import Belief
from saccule_engine.sickness.symptoms import (
    NAUSEA,
    PEAK_LEVEL,
    VOMITED,
    Moment,
    RiderState,
    Symptoms,
    foresee,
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
) -> Shown:
    """Return an `Outlook`."""
    so_far = state.at_marks.copy(), state.alarms_s.copy(), *scratch(rider)
    probits, tenth_s, nausea_s = _project(
        *so_far, mean_size, now_s, reach_probits, *symptoms.constants
    )
    msi_30, nausea_30, msi_60, nausea_60, msi_120, nausea_120, low, high = figures(percent(probits))
    return {
        "msi_percent_30_min": msi_30,
        "msi_percent_60_min": msi_60,
        "msi_percent_120_min": msi_120,
        "minutes_to_10_percent": round(tenth_s / 60, 2) if tenth_s else None,
        "nausea_percent_30_min": nausea_30,
        "nausea_percent_60_min": nausea_60,
        "nausea_interval_percent_60_min": {"low": low, "high": high},
        "nausea_percent_120_min": nausea_120,
        "minutes_to_nausea": round(nausea_s / 60, 2) if nausea_s else None,
    }


@kernel
def _project(
    at_marks: _Shares,
    alarms_s: _Alarms,
    lags: Floats,
    belief: Belief,
    now: Moment,
    mean_size: float,
    now_s: float,
    reach_probits: float,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> tuple[Floats, float, float]:
    """Return both shares at each mark and the interval of an hour's nausea, and the two alarms."""
    for count, step_s in _STEPS:
        sizes = np.full(count, mean_size)
        course = foresee(lags, belief, now, sizes, step_s, nausea_load, people, riders)
        _watch(at_marks, alarms_s, course, now_s, step_s)
        now_s += count * step_s
    probits = np.empty(2 * len(_MARKS_S) + 2)
    for mark in range(len(_MARKS_S)):  # rounded as the windows have them
        probits[2 * mark] = np.float32(at_marks.vomited[mark])
        probits[2 * mark + 1] = np.float32(at_marks.nausea[mark])
    probits[-2], probits[-1] = probits[3] - reach_probits, probits[3] + reach_probits
    return probits, alarms_s.tenth_vomited, alarms_s.nausea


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
