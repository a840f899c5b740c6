"""The figures that describe a whole ride, or a stream so far."""

import math

from pydantic import BaseModel, Field

from saccule_engine.core.arrays import StageState
from saccule_engine.core.figures import PerAxis, figure
from saccule_engine.core.notices import Notice
from saccule_engine.core.state import part
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness import extrapolation, outlook, shares, stretches
from saccule_engine.sickness.baselines import stage as baselines
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.incidence import percent_sick
from saccule_engine.telemetry.events import Events


class Interval(BaseModel):
    low: float
    high: float


class Summary(BaseModel):
    """The whole ride."""

    duration_s: float = Field(description="The time that was simulated.")
    msi_percent: float = Field(
        description="The share of unadapted adults expected to have vomited by the ride's end."
    )
    msi_interval_percent: Interval = Field(
        description="As wide as it took to hold 90 % of the human data when each condition was "
        "left out of the fit. It does not allow for extrapolation."
    )
    extrapolation: bool = Field(description="Whether the ride is unlike those in the human data.")
    extrapolation_reasons: list[Notice]
    outlook: outlook.Outlook
    dose_nat_s: float = Field(description="The conflict's time integral, with no recovery.")
    dose_share: shares.DoseShare
    worst_stretches: list[stretches.Stretch] = Field(
        description="Up to five of 10 s that do not overlap, worst first."
    )
    msdv: PerAxis = Field(description="ISO 2631-1's dose value, in m/s^1.5.")
    baselines: baselines.Baselines
    events: Events


def msi_percent(state: StageState, probits: float = 0.0) -> float:
    peak_dose = float(state["sickness.incidence.dose"][1].astype("f4"))  # as the last window has it
    return figure(percent_sick(peak_dose, fitted().people, probits))


def current_msi_percent(state: StageState) -> float:
    dose = float(state["sickness.incidence.dose"][0].astype("f4"))
    return figure(percent_sick(dose, fitted().people))


def dose_nat_s(state: StageState) -> float:
    return shares.total_nat_s(part("sickness.shares", state))


def summarise(state: StageState, events: Events) -> Summary:
    duration_s = round(int(state["ticks"][0]) * TICK_S, 2)
    sickness, dose, probits = part("sickness", state), dose_nat_s(state), fitted().interval_probits
    mean_nats = dose / (duration_s or 1)
    share = shares.dose_share(part("shares", sickness))
    rms = math.sqrt(sickness["translation_squared_s"][0] / (duration_s or 1))
    is_virtual = bool(part("seen", sickness))
    reasons = extrapolation.reasons(share, duration_s, mean_nats, rms, is_virtual=is_virtual)
    doses, people = sickness["incidence.dose"], fitted().people
    return Summary(
        duration_s=duration_s,
        msi_percent=msi_percent(state),
        msi_interval_percent=Interval(
            low=msi_percent(state, -probits), high=msi_percent(state, probits)
        ),
        extrapolation=bool(reasons),
        extrapolation_reasons=reasons,
        outlook=outlook.project(part("outlook", sickness), doses, mean_nats, duration_s, people),
        dose_nat_s=figure(dose),
        dose_share=share,
        worst_stretches=stretches.worst_stretches(part("stretches", sickness), dose),
        msdv=baselines.msdv(part("baselines", state)),
        baselines=baselines.figures(part("baselines", state)),
        events=events,
    )
