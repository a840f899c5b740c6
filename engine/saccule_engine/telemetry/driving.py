"""What a user may say about the driver of a road with no times, and the account of that drive."""

from typing import Literal

from pydantic import BaseModel, Field

from saccule_engine.core.schema import UserModel

Style = Literal["gentle", "normal", "brisk"]


class Driving(UserModel):
    """The simulated driver of a road that has coordinates and no times."""

    style: Style = Field("normal", description="Sets the limits that you leave out.")
    top_speed_m_s: float | None = Field(
        None,
        ge=1,
        le=100,
        description="By default, the file's own speeds or the style's top speed are used.",
    )
    acceleration_m_s2: float | None = Field(
        None, ge=0.1, le=8, description="The limit on acceleration when speeding up."
    )
    braking_m_s2: float | None = Field(
        None, ge=0.1, le=8, description="The limit on deceleration when slowing down."
    )
    lateral_acceleration_m_s2: float | None = Field(
        None, ge=0.1, le=8, description="The limit on sideways acceleration in bends."
    )
    jerk_m_s3: float | None = Field(
        None, ge=0.1, le=20, description="The rate of change of acceleration, on each axis."
    )
    route: int | None = Field(
        None, ge=1, le=1_000, description="Which of a file's several routes to drive, from 1."
    )
    polyline_digits: Literal[5, 6] | None = Field(
        None, description="The decimal places of an encoded polyline. Left out, they are detected."
    )


class RouteReport(BaseModel):
    """The road, and the limits that the simulated driver kept to."""

    format: str = Field(description="What the road was read from, such as `GPX` or `OSRM`.")
    route: int = Field(description="Which of the file's routes was driven, from 1.")
    routes: int = Field(description="How many routes the file has.")
    length_m: float
    stops: int = Field(
        description="The number of stops on the way: those in the file, and where the road turns "
        "back."
    )
    uses_own_speeds: bool = Field(description="Whether the file's speeds limited the driver's.")
    style: Style
    top_speed_m_s: float
    acceleration_m_s2: float
    braking_m_s2: float
    lateral_acceleration_m_s2: float
    jerk_m_s3: float
