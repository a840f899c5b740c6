"""What a user may say about their samples. Whatever they leave out is worked out from the data."""

from typing import Literal

from pydantic import Field

from saccule_engine.core.schema import UserModel
from saccule_engine.telemetry.driving import Driving

Frame = Literal["ros", "ned", "android", "ios", "unity", "unreal", "openxr", "godot"]
GAME_FRAMES = ("unity", "unreal", "openxr", "godot")


class Declared(UserModel):
    """How to read the samples."""

    sample_rate_hz: float | None = Field(
        None, gt=0, description="Samples per second. It is needed only if there are no timestamps."
    )
    acceleration_unit: Literal["m/s^2", "g", "cm/s^2", "ft/s^2"] | None = Field(
        None, description="By default it is detected from the column names or the size of gravity."
    )
    includes_gravity: bool | None = Field(
        None, description="True for a raw accelerometer, which reads 1 g at rest."
    )
    angular_velocity_unit: Literal["rad/s", "deg/s"] | None = Field(
        None,
        description="By default it is detected from the column names or the size of the rates.",
    )
    position_unit: Literal["m", "cm", "mm", "ft"] | None = Field(
        None, description="By default it comes from the column names, or is m (cm in `unreal`)."
    )
    speed_unit: Literal["m/s", "km/h", "mph", "kn", "ft/s", "cm/s"] | None = Field(
        None,
        description="The unit of `speed` or `velocity`. By default it is detected from the column "
        "names or the path, or is m/s.",
    )
    velocity_axes: Literal["world", "body"] | None = Field(
        None,
        description="The axes of `velocity`. By default they are the body's if the body turns and "
        "the velocity does not.",
    )
    frame: Frame | None = Field(
        None,
        description="The axes: `ros` is x forward, y left, z up. By default, the upward direction "
        "is found from gravity.",
    )
    includes_head: bool | None = Field(
        None,
        description="For `virtual_motion` with no `motion`: the camera's path contains the "
        "player's own head movement, which is then estimated and taken out. False says that it "
        "does not.",
    )
    driving: Driving | None = Field(
        None, description="For coordinates with no times: how the road is driven."
    )


Role = Literal[
    "time",
    "acceleration.x", "acceleration.y", "acceleration.z",
    "angular_velocity.x", "angular_velocity.y", "angular_velocity.z",
    "position.x", "position.y", "position.z",
    "orientation.w", "orientation.x", "orientation.y", "orientation.z",
    "euler_deg.roll", "euler_deg.pitch", "euler_deg.yaw",
    "speed", "heading_deg", "latitude_deg", "longitude_deg",
    "velocity.x", "velocity.y", "velocity.z", "altitude_m",
]  # fmt: skip


class DeclaredForFiles(Declared):
    """How to read uploaded files."""

    columns: dict[Role, str | int] | None = Field(
        None,
        description="The column for each role, by its name or by its number from 0. Among several "
        "tables a name may be `table: column`. "
        "A named position, speed or velocity keeps its body's rotation. A named acceleration has "
        "a gyroscope only if that is named too.",
    )
    time_unit: Literal["s", "ms", "us", "ns", "ticks", "days"] | None = Field(
        None,
        description="The unit of numeric timestamps. `ticks` are .NET's, of 100 ns, and `days` "
        "are MATLAB's datenum or a spreadsheet's.",
    )
    where: dict[str, str | float] | None = Field(
        None, max_length=4, description="Use only the rows that have these values in these columns."
    )
    topic: str | None = Field(
        None,
        description="Use only this topic of a bag, sheet of a workbook, or file of an archive.",
    )
