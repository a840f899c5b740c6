"""The JSON that a forecast answers with."""

from pydantic import BaseModel, Field


class Gradient(BaseModel):
    """The derivative of `added_dose_nat_s` by each acceleration sample, or position sample if the
    candidate is a path. It is in the candidate's own unit and axes, with its rotation fixed."""

    x: list[float]
    y: list[float]
    z: list[float]


class Outcome(BaseModel):
    """What one candidate would do."""

    name: str | None
    duration_s: float = Field(description="Of the candidate.")
    msi_percent: float = Field(description="At the candidate's end.")
    current_msi_percent: float = Field(description="The level that recovers at rest.")
    added_dose_nat_s: float = Field(
        description="The figure to rank by. Lower is kinder. It includes the 10 s after the "
        "candidate's end, with its last sample held."
    )
    added_misc: float = Field(
        description="How much higher this rider's MISC is 60 s from now, or at the candidate's end "
        "if that is later, than if all motion stopped now."
    )
    gradient: Gradient | None = Field(description="There if the request asked for it.")


class Forecast(BaseModel):
    msi_percent: float = Field(description="Before any candidate.")
    kindest: int = Field(description="The index of the candidate that adds the least dose.")
    candidates: list[Outcome] = Field(description="In the order in which they were sent.")
