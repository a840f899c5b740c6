"""The JSON that a forecast and a cost answer with."""

from pydantic import BaseModel, Field

from saccule_engine.core.notices import Notice


class Gradient(BaseModel):
    """The derivative of `added_dose_nat_s` by each acceleration sample, or position sample if the
    candidate is a path. It is in the candidate's own unit and axes, with its rotation fixed."""

    x: list[float]
    y: list[float]
    z: list[float]


class Outcome(BaseModel):
    """What one candidate would do."""

    name: str | None
    duration_s: float = Field(description="The candidate's duration.")
    msi_percent: float = Field(description="The share who have vomited by the candidate's end.")
    current_msi_percent: float = Field(
        description="The share who would vomit at the level reached by then, which recovers at "
        "rest."
    )
    added_dose_nat_s: float = Field(
        description="The figure to rank by. Lower is less sickening. It includes any jump from "
        "the stream's last sample, and the return to rest after the candidate's end."
    )
    added_misc: float = Field(
        description="How much higher this rider's MISC is 60 s from now, or at the candidate's end "
        "if that is later, than if all motion stopped now."
    )
    peak_acceleration_m_s2: float = Field(
        description="The peak of the candidate's samples, unfiltered and without gravity."
    )
    rms_jerk_m_s3: float = Field(
        description="The rms jerk from one sample to the next. Fast jitter adds no dose, so a "
        "planner should limit this."
    )
    warnings: list[Notice] = Field(
        description="`jump_at_start` if it does not go on from the stream's speed and position."
    )
    gradient: Gradient | None = Field(description="It is present if the request asked for it.")


class Forecast(BaseModel):
    msi_percent: float = Field(
        description="The share who have vomited so far, before any candidate."
    )
    kindest: int = Field(description="The index of the candidate that adds the least dose.")
    candidates: list[Outcome] = Field(
        description="The candidates' outcomes, in the order in which they were sent."
    )


class Cost(BaseModel):
    """With `u` the forward and leftward acceleration in a step, in m/s^2, `x <- a x + b u` from
    `state`. The dose in nat s is the sum of `x' q x` after each step, plus `x' terminal x` at the
    end. A matrix is a list of rows."""

    step_s: float
    a: list[list[float]]
    b: list[list[float]]
    q: list[list[float]]
    terminal: list[list[float]] = Field(description="The dose of the return to rest.")
    state: list[float] = Field(description="The only part that changes as the stream goes on.")
