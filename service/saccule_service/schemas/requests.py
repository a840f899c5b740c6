"""The JSON that clients send."""

from typing import Any, Self

import numpy as np
from pydantic import ConfigDict, Field, model_validator

from saccule_engine.core.arrays import Floats
from saccule_engine.core.limits import Limits
from saccule_engine.core.schema import UserModel
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.recording import ROLES, check_arrays
from saccule_engine.telemetry.source import Source, about_virtual_motion
from saccule_service.schemas.series import Series, as_array

LONGEST_NAME = 255


class Vectors(UserModel):
    """One value for each sample on each axis. A missing axis is zero."""

    x: Series | None = None
    y: Series | None = None
    z: Series | None = None


class Quaternions(Vectors):
    """A unit quaternion for each sample, which turns the body's axes to the world's."""

    w: Series | None = None


class EulerAngles(UserModel):
    """Degrees, in the order and signs of `frame`. They may wrap at 360. A missing one is zero."""

    roll: Series | None = None
    pitch: Series | None = None
    yaw: Series | None = None


class Samples(UserModel):
    """The samples of a motion."""

    time_s: Series | None = Field(
        None, description="A timestamp for each sample, in place of `sample_rate_hz`."
    )
    acceleration: Vectors | None = Field(
        None, description="What an accelerometer reads, with or without gravity."
    )
    angular_velocity: Vectors | None = Field(None, description="What a gyroscope reads.")
    position: Vectors | None = Field(
        None, description="A path in the world's axes, in place of `acceleration`."
    )
    orientation: Quaternions | None = Field(
        None, description="The body's orientation, in place of `angular_velocity`."
    )
    euler_deg: EulerAngles | None = Field(
        None, description="Euler angles, in place of `orientation`."
    )
    speed: Series | None = Field(
        None,
        description="The speed along the road, in place of `acceleration`. Give bends as a yaw "
        "rate in `angular_velocity.z`, as `heading_deg`, or as `euler_deg.yaw`.",
    )
    heading_deg: Series | None = Field(
        None, description="The heading, clockwise from north, in place of `orientation`."
    )
    latitude_deg: Series | None = Field(
        None, description="Send it with `longitude_deg`, in place of `acceleration`."
    )
    longitude_deg: Series | None = None
    velocity: Vectors | None = Field(
        None,
        description="In `speed_unit`, in place of `acceleration`. Its axes are the body's if it "
        "keeps to the forward axis while the body turns, and otherwise the world's.",
    )
    altitude_m: Series | None = Field(
        None, description="Precise height, beside `latitude_deg` and `longitude_deg` or `speed`."
    )

    def arrays(self) -> dict[str, Floats]:
        """By role, such as `acceleration.x`."""
        named: dict[str, list[float] | None] = {}
        for name in _SAMPLE_FIELDS:
            if isinstance(given := getattr(self, name), UserModel):
                named |= {f"{name}.{axis}": series for axis, series in vars(given).items()}
            else:
                named[name] = given
        return {name: as_array(series) for name, series in named.items() if series is not None}


# Open streams hold digests of their chunks' arrays in this order.
_SAMPLE_FIELDS = ("time_s", *dict.fromkeys(role.partition(".")[0] for role in ROLES))


class Motion(Samples, Declared):
    """A ride's samples, and how to read them."""

    def source(self, options: Options | None, limits: Limits | None) -> Source:
        """What is quick to check is checked here, so that it need not wait for a worker."""
        arrays = self.arrays()
        samples = check_arrays(arrays)
        if options and limits and self.sample_rate_hz and self.time_s is None:
            limits.check_rate(self.sample_rate_hz, "sample_rate_hz")
            limits.check_duration(samples / self.sample_rate_hz)
            limits.check_work(samples / self.sample_rate_hz, options)
        declared = Declared(**{name: getattr(self, name) for name in Declared.model_fields})
        return Source(declared, arrays=arrays)


class Ride(UserModel):
    """At least one of the two."""

    motion: Motion | None = Field(None, description="The vehicle's or the head's motion.")
    virtual_motion: Motion | None = Field(
        None, description="The VR camera's path through the virtual world."
    )

    @model_validator(mode="after")
    def _has_motion(self) -> Self:
        if self.motion is None and self.virtual_motion is None:
            raise ValueError("give motion, or virtual_motion, or both")
        return self

    def source(self, options: Options | None = None, limits: Limits | None = None) -> Source:
        with about_virtual_motion():
            virtual = self.virtual_motion.source(options, limits) if self.virtual_motion else None
        head = self.motion.source(options, limits) if self.motion else Source(Declared())
        return Source(head.declared, arrays=head.arrays, virtual=virtual)


class NamedRide(Ride):
    """One of several rides."""

    name: str | None = Field(
        None,
        max_length=LONGEST_NAME,
        description="A label of your choice, which is returned unchanged.",
    )


EXAMPLE_MOTION: dict[str, Any] = {
    "sample_rate_hz": 10,
    "acceleration": {"z": [round(9.81 + float(np.sin(np.pi * i / 25)), 2) for i in range(50)]},
}


class PredictionRequest(Ride):
    """One ride."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"motion": EXAMPLE_MOTION, "options": {"window_s": 1.0}}]}
    )

    options: Options = Options()
