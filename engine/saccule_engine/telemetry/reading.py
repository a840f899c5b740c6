"""The account of how a ride's samples were read."""

from pydantic import BaseModel, Field

from saccule_engine.core.notices import Notice, Notices
from saccule_engine.telemetry.conventions import Conventions
from saccule_engine.telemetry.declared import Frame
from saccule_engine.telemetry.events import Events
from saccule_engine.telemetry.motion import Layout

_SLOW_RATE_HZ = 9.5


class InputReport(BaseModel):
    """How the samples were read. A unit is null where its quantity was not given."""

    samples: int = Field(description="The samples that were used.")
    sample_rate_hz: float = Field(description="The mean rate, gaps apart.")
    time_unit: str | None = Field(None, description="For a file whose time stamps are numbers.")
    acceleration_unit: str | None
    angular_velocity_unit: str | None
    position_unit: str | None
    includes_gravity: bool = Field(description="Whether gravity was taken to be in the samples.")
    frame: Frame = Field(description="The axes that were taken.")
    levelled_deg: float = Field(description="How far they were then turned, to put gravity on z.")
    columns: dict[str, str] = Field(description="For a file, the column taken for each quantity.")


class Reading(BaseModel):
    """All that is known of a ride but its samples."""

    duration_s: float
    layout: Layout
    input: InputReport
    virtual_input: InputReport | None = None
    events: Events
    warnings: list[Notice]


def describe(
    conventions: Conventions,
    samples: int,
    rate_hz: float,
    columns: dict[str, str],
    notices: Notices,
) -> InputReport:
    if rate_hz < _SLOW_RATE_HZ:
        notices.add(
            "low_sample_rate",
            f"At {rate_hz:.3g} Hz, motion above {rate_hz / 4:.2g} Hz is weakened or misread. "
            "Record at 10 Hz or more if you can.",
        )
    return InputReport(
        samples=samples,
        sample_rate_hz=float(f"{rate_hz:.6g}"),
        columns=columns,
        **conventions.model_dump(include=set(InputReport.model_fields)),
    )
