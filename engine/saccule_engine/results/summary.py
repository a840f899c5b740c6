"""The figures that describe a whole ride, or a stream so far."""

import math
from functools import cache

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core.figures import Interval, PerAxis, Shown, figure, figures
from saccule_engine.core.notices import Notice, shown
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import Options
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.sickness import (
    extrapolation,
    grip,
    outlook,
    posterior,
    shares,
    stretches,
    study_range,
    virtual,
)
from saccule_engine.sickness.baselines import stage as baselines
from saccule_engine.sickness.baselines.kinematics import Kinematics
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.sickness.rider import Profile
from saccule_engine.sickness.study_calibration import CalibrationUsed
from saccule_engine.sickness.symptoms import Moment, Symptoms, percent
from saccule_engine.telemetry.convert.events import Events


class Summary(BaseModel):
    """The whole ride."""

    duration_s: float = Field(description="The time that was simulated.")
    misc: float = Field(
        description="The rider's median MISC at the end: 0 is nothing, 6 the first nausea and 10 "
        "vomiting."
    )
    peak_misc: float = Field(description="The highest median MISC so far.")
    misc_interval: Interval = Field(
        description="The interval that holds 90 % of such riders' ratings at the end."
    )
    nausea_percent: float = Field(
        description="The share of such riders who have reached MISC 6 by the ride's end."
    )
    msi_percent: float = Field(
        description="The share of such riders expected to have vomited by the ride's end."
    )
    msi_interval_percent: Interval = Field(
        description="An interval that held 90 % of the human data when each condition was left "
        "out of the fit. It does not allow for extrapolation."
    )
    extrapolation: bool = Field(description="Whether the ride is unlike those in the human data.")
    extrapolation_reasons: list[Notice]
    doubts: list[str] = Field(
        description="The codes of the warnings that could change the answer by a third or more. "
        "It is empty for a sound recording."
    )
    calibration: CalibrationUsed | None = Field(
        description="The study's calibration that was used, if any."
    )
    outlook: outlook.Outlook
    dose_nat_s: float = Field(description="The conflict's time integral, with no recovery.")
    dose_share: shares.DoseShare
    worst_stretches: list[stretches.Stretch] = Field(
        description="Up to five stretches of 10 s that do not overlap, the worst first."
    )
    msdv: PerAxis = Field(description="ISO 2631-1's dose value, in m/s^1.5.")
    baselines: baselines.Baselines
    kinematics: Kinematics | None = Field(
        description="Rms and peak acceleration and jerk. It is null for a stream that an earlier "
        "release opened."
    )
    events: Events
    rider_profile: Profile
    vr: virtual.VrSummary | None = Field(
        description="It is present if the ride has `virtual_motion`."
    )


def summarise(
    state: PipelineState, events: Events, options: Options, rated_until_s: float, doubts: list[str]
) -> Shown:
    """Return a `Summary`."""
    rider, study = options.rider, options.calibration
    ticks, sickness, calibration = state.ticks, state.sickness, fitted()
    duration_s = round(ticks * TICK_S, 2)
    own = _symptoms().settled(sickness.rider, ticks, rated_until_s)
    means, seen = sickness.totals.means(duration_s), sickness.seen
    dose, share = shares.total_nat_s(sickness.shares), shares.dose_share(sickness.shares)
    reasons = extrapolation.reasons(means, share, duration_s, rider, is_virtual=bool(seen))
    if study:
        ride = study_range.Traits.of(means, dose, share, duration_s, rider, is_virtual=bool(seen))
        reasons = study_range.reasons(reasons, ride, study)
    grip.report(sickness.grip, reasons)
    worst = stretches.worst_stretches(sickness.stretches, dose, has_causes=bool(seen))
    study_reach = study.reach_probits(rider.condition) if study else 0.0
    return {
        "duration_s": duration_s,
        **_how_they_feel(own.now, calibration),
        "extrapolation": bool(reasons),
        "extrapolation_reasons": shown(reasons),
        "doubts": doubts,
        "calibration": study.used(rider.condition).model_dump() if study else None,
        "outlook": outlook.project(
            sickness.outlook,
            _symptoms(),
            own,
            means.load_size,
            duration_s,
            math.hypot(extrapolation.reach_probits(reasons, calibration), study_reach),
        ),
        "dose_nat_s": figure(dose),
        "dose_share": share.shown(),
        "worst_stretches": worst,
        **baselines.summarise(state.baselines),
        "events": vars(events).copy(),
        "rider_profile": posterior.profile(own.belief, own.ratings),
        "vr": virtual.summarise(seen, duration_s) if seen else None,
    }


def _how_they_feel(now: Moment, model: Calibration) -> Shown:
    as_in_windows = np.array(now.item(), np.float32).tolist()
    level, level_sd, _, peak_level, nausea, vomited, _ = as_in_windows
    levels = np.array([level, peak_level, *posterior.level_interval(level, level_sd, model)])
    misc, peak_misc, low, high = figures(posterior.misc(levels, model.people))
    reach = model.interval_probits
    probits = [nausea, vomited, vomited - reach, vomited + reach]
    nausea_percent, msi, msi_low, msi_high = figures(percent(probits))
    return {
        "misc": misc,
        "peak_misc": peak_misc,
        "misc_interval": {"low": low, "high": high},
        "nausea_percent": nausea_percent,
        "msi_percent": msi,
        "msi_interval_percent": {"low": msi_low, "high": msi_high},
    }


@cache
def _symptoms() -> Symptoms:
    return Symptoms(fitted())
