"""The account of how a ride's samples were read."""

from pydantic import BaseModel, Field

from saccule_engine.core.notices import Notice, Notices
from saccule_engine.telemetry.conventions.form import Form, Translation
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.converter import Health
from saccule_engine.telemetry.convert.events import Events
from saccule_engine.telemetry.convert.health.gyro import Verdict
from saccule_engine.telemetry.declared import Declared, Frame
from saccule_engine.telemetry.driving import RouteReport
from saccule_engine.telemetry.motion import Layout
from saccule_engine.telemetry.recording import Unused

_SLOW_RATE_HZ = 9.5  # a nominal 10 Hz is not slow
_BAND_RATE_HZ = 1.9  # below a nominal 2 Hz, the top of the band that sickens is misread
_LEAST_USABLE = 0.8


class InputReport(BaseModel):
    """How the samples were read. A unit is null where its quantity was not given."""

    samples: int = Field(description="The number of samples that were used.")
    sample_rate_hz: float = Field(description="The mean sample rate, not counting gaps.")
    time_unit: str | None = Field(
        None, description="The unit of a file's timestamps, if they are numbers."
    )
    acceleration_unit: str | None
    angular_velocity_unit: str | None
    position_unit: str | None
    speed_unit: str | None = None
    includes_gravity: bool = Field(description="Whether gravity was taken to be in the samples.")
    frame: Frame = Field(description="The axes in which the samples were read.")
    levelled_deg: float = Field(description="How far the axes were rotated to put gravity on z.")
    columns: dict[str, str] = Field(description="For a file, the column taken for each quantity.")
    usable_share: float | None = Field(
        None, description="The share of the ride's time, 0 to 1, that had no gap and no fault."
    )
    gyroscope: Verdict | None = Field(
        None, description="What was done with the gyroscope's samples, if there were any."
    )
    evidence: dict[str, str] = Field(
        default_factory=dict,
        description="For each thing that you did not declare, the reason for Saccule's choice.",
    )
    unused: list[Unused] = Field(
        default_factory=list,
        description="Columns and topics that look like motion and were not used.",
    )
    route: RouteReport | None = Field(
        None,
        description="The road and its simulated driver, if the input was a road with no times.",
    )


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
    declared: Declared,
    health: Health,
    samples: int,
    rate_hz: float,
    notices: Notices,
) -> InputReport:
    if rate_hz < _SLOW_RATE_HZ:
        band = ", and sickness comes from 0.1 to 0.5 Hz, so a low result does not show a calm ride"
        notices.add(
            "low_sample_rate",
            f"At {rate_hz:.3g} Hz, motion above {rate_hz / 4:.2g} Hz is weakened or misread"
            f"{band if rate_hz < _BAND_RATE_HZ else ''}. Record at 10 Hz or more if you can.",
            # Vibration aliases into an accelerometer's samples, and hardly into a path's.
            is_doubt=rate_hz < _BAND_RATE_HZ
            and conventions.form.translation is Translation.ACCELERATION,
        )
    if health.usable_share < _LEAST_USABLE:
        notices.add(
            "little_usable",
            f"Only {100 * health.usable_share:.0f} % of the ride has sound samples, so a low "
            "result does not show a calm ride.",
            is_doubt=True,
        )
    return InputReport(
        samples=samples,
        sample_rate_hz=float(f"{rate_hz:.6g}"),
        acceleration_unit=conventions.acceleration_unit,
        angular_velocity_unit=conventions.angular_velocity_unit,
        position_unit=conventions.position_unit,
        speed_unit=conventions.speed_unit,
        includes_gravity=conventions.includes_gravity,
        frame=conventions.frame,
        levelled_deg=conventions.levelled_deg,
        columns={},
        usable_share=health.usable_share,
        gyroscope=health.gyroscope,
        evidence=_evidence(conventions, declared),
    )


def not_needed(role: str, form: Form) -> str:
    """Return the reason why a motion of this form has no use for a role."""
    if role.startswith("angular_velocity") and not form.has_coordinates:
        return "Rates on the body's axes are of no use to a path on the world's with no angles."
    source = form.translation.replace("_", " ")
    return f"The motion was taken from the {source}, which does not need it."


def _evidence(taken: Conventions, declared: Declared) -> dict[str, str]:
    found, has_gravity = {}, taken.includes_gravity
    if taken.acceleration_unit and declared.acceleration_unit is None:
        found["acceleration_unit"] = (
            "The steady part has the size of gravity in this unit."
            if has_gravity
            else "Assumed, since there is no gravity to show it."
        )
    if taken.acceleration_unit and declared.includes_gravity is None:
        size = "about 1 g" if has_gravity else "far under 1 g"
        found["includes_gravity"] = f"The steady part of the acceleration is {size}."
    if taken.angular_velocity_unit and declared.angular_velocity_unit is None:
        fit = "fit the rest" if taken.angular_velocity_unit == "rad/s" else "be too fast"
        found["angular_velocity_unit"] = f"As rad/s, the rates would {fit}."
    if taken.position_unit and declared.position_unit is None:
        found["position_unit"] = "Assumed, as the usual unit of this frame."
    if declared.frame is None and has_gravity:
        found["frame"] = "Gravity points along its vertical."
    elif declared.frame is None and taken.position_unit:
        found["frame"] = "A path spreads least along up, and turns about it. Failing that, z is up."
    return found
