"""The figures that describe a whole ride."""

from pydantic import BaseModel, Field


class Summary(BaseModel):
    """The whole ride."""

    duration_s: float = Field(description="The time that was simulated.")
    msi_percent: float = Field(
        description="The share of unadapted adults expected to have vomited by the ride's end."
    )
