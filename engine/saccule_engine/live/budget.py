"""How gently to drive, so that a stream's rider stays under a MISC until they arrive."""

import math
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field
from scipy.optimize import brentq
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import figure
from saccule_engine.core.limits import Limits
from saccule_engine.core.schema import UserModel
from saccule_engine.core.timebase import TICK_S
from saccule_engine.live.present import Present
from saccule_engine.live.stream import Answer, Stream
from saccule_engine.sickness import posterior, recent
from saccule_engine.sickness.constants import VOMITING_MISC
from saccule_engine.sickness.symptoms import LEVEL, LEVEL_SD

LARGEST_SCALE = 10.0
_STEP_S, _FEWEST_STEPS, _MOST_STEPS = 10.0, 30, 360
_NINETY_PERCENT_SDS = float(ndtri(0.95))
Status = Literal["ok", "unlimited", "cannot_be_met", "already_passed"]


class BudgetRequest(UserModel):
    remaining_s: float = Field(gt=0, le=86_400, description="The time until arrival.")
    misc_limit: float = Field(
        gt=0, le=10, description="The MISC to stay under. The first nausea is 6."
    )
    chance: float = Field(
        0.5,
        gt=0,
        lt=1,
        description="The chance of staying under the limit. 0.5 is the rider's median.",
    )
    recent_s: float = Field(
        180,
        ge=recent.SLOT_S,
        le=recent.LONGEST_S,
        description="How many recent seconds of acceleration `scale` refers to.",
    )


class Budget(BaseModel):
    """A peak is the MISC that the rider stays under with the chance that was asked for."""

    scale: float = Field(
        description="The factor on the recent accelerations at which the rider's MISC just reaches "
        f"the limit before arrival. It is from 0 to {LARGEST_SCALE:g}."
    )
    status: Status = Field(
        description="`unlimited`: even the largest scale keeps the limit, as at rest. "
        "`cannot_be_met`: the rider passes it even if all motion stops now. `already_passed`: "
        "their median is over it now. With the last two, `scale` is 0."
    )
    message: str = Field(description="An explanation for people to read.")
    misc: float = Field(description="The rider's median MISC now.")
    peak_misc: float = Field(description="The highest MISC until arrival, when driving at `scale`.")
    unscaled_peak_misc: float = Field(
        description="The highest MISC until arrival if the driving does not change."
    )
    recent_s: float = Field(
        description="The seconds that counted as recent: as asked for, or fewer in a shorter "
        "stream."
    )


def budget(stream: Stream, asked: BudgetRequest, limits: Limits) -> Answer:
    present = Present.of(stream, limits)
    state, model = present.state, present.pipeline.calibration
    size, recent_s = recent.mean_size(state.sickness.recent_sizes, state.ticks, asked.recent_s)
    if not recent_s:  # it has had no samples, or none since it was stored by an earlier release
        recent_s = state.ticks * TICK_S
        size = float(state.sickness.totals.means(recent_s).load_size)
    steps = min(max(math.ceil(asked.remaining_s / _STEP_S), _FEWEST_STEPS), _MOST_STEPS)
    step_s, symptoms = asked.remaining_s / steps, present.pipeline.sickness.symptoms
    sds = _sds(present, asked.chance, np.linspace(0, asked.remaining_s, steps + 1))

    def peak(scale: float) -> float:
        ahead = symptoms.ahead(present.rider, np.full(steps, scale * size), step_s)
        course = np.vstack([present.rider.now.item(), ahead])
        level = (course[:, LEVEL] + sds * course[:, LEVEL_SD]).max()
        return float(posterior.misc(level, model.people))

    limit = min(asked.misc_limit, VOMITING_MISC - 1e-6)  # the scale ends there
    status: Status
    if (median := float(posterior.misc(present.rider.now.level, model.people))) >= limit:
        status, scale = "already_passed", 0.0
    elif peak(0.0) >= limit:
        status, scale = "cannot_be_met", 0.0
    elif peak(LARGEST_SCALE) <= limit:
        status, scale = "unlimited", LARGEST_SCALE
    else:
        status, scale = "ok", brentq(lambda at: peak(at) - limit, 0, LARGEST_SCALE, rtol=1e-4)
    return Budget(
        scale=float(f"{scale:.4g}"),
        status=status,
        message=_message(status, scale, asked),
        misc=figure(median),
        peak_misc=figure(peak(scale)),
        unscaled_peak_misc=figure(peak(1.0)),
        recent_s=round(min(recent_s, present.intake.duration_s), 2),
    ).model_dump()


def _sds(present: Present, chance: float, ahead_s: Floats) -> Floats:
    """Return how many sds of the level the rider stays under with this chance, at each time."""
    riders = present.pipeline.calibration.riders
    # Ratings have heavier tails than the belief, which `misc_interval` allows for in the same way.
    sds = ndtri(chance) * riders.band_sds / _NINETY_PERCENT_SDS
    # A rider is where they said they were, and grows less certain as that rating's echo fades.
    since_s = max(present.intake.duration_s - present.rider.last_rating_s, 0) + ahead_s
    return np.asarray(sds * np.sqrt(-np.expm1(-2 * since_s / riders.echo_s)), np.float64)


def _message(status: Status, scale: float, asked: BudgetRequest) -> str:
    goal, minutes = f"MISC {asked.misc_limit:g}", f"{round(asked.remaining_s / 60, 1):g} min"
    sure = "" if asked.chance == 0.5 else f" with a chance of {100 * asked.chance:g} %"
    return {
        "ok": f"With {minutes} to go, scale accelerations by {scale:.2g} to keep this rider under "
        f"{goal}{sure}.",
        "unlimited": f"With {minutes} to go, even {LARGEST_SCALE:g} times the recent accelerations "
        f"keep this rider under {goal}{sure}.",
        "cannot_be_met": f"Even a stop now would not keep this rider under {goal}{sure}.",
        "already_passed": f"This rider has already reached {goal}. Stop, or drive very gently.",
    }[status]
