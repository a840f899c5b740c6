"""The ROS and Foxglove messages that tell motion, and the columns that each gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np

from saccule_engine.telemetry.tables.table import ALTITUDE, LATITUDE, LONGITUDE, Stated


@dataclass(frozen=True)
class MessageType:
    rank: int  # with no `topic`, the topics of the lowest rank are the ride
    group: str  # of the others, the best of each group checks it
    columns: list[Stated]
    values: Callable[[Any], tuple[float, ...]]
    is_tree: bool = False  # a list of transforms, each with these columns


def _axes(name: str, role: str, unit: str | None = None, axes: str = "xyz") -> list[Stated]:
    ending = f" ({unit})" if unit else ""
    return [Stated(f"{name}.{axis}{ending}", f"{role}.{axis}", unit) for axis in axes]


def _paths(name: str, axes: str = "xyz") -> list[str]:
    return [f"{name}.{axis}" for axis in axes]


FORCE = _axes("linear_acceleration", "acceleration", "m/s^2")
SPIN = _axes("angular_velocity", "angular_velocity", "rad/s")
POSITION = _axes("position", "position", "m")
ORIENTATION = _axes("orientation", "orientation", axes="wxyz")
VELOCITY = _axes("velocity", "velocity", "m/s")
SPEED = Stated("speed (m/s)", "speed", "m/s")
IMU, TRANSFORMS = "sensor_msgs/msg/Imu", "tf2_msgs/msg/TFMessage"
_ABSENT = (np.nan,) * 3
_xyz = attrgetter(*"xyz")


def _imu(message: Any) -> tuple[float, ...]:
    return tuple(
        value
        for name in ("linear_acceleration", "angular_velocity")
        for value in (
            _ABSENT
            if getattr(message, f"{name}_covariance")[0] < 0
            else _xyz(getattr(message, name))
        )
    )


def _fix(message: Any) -> tuple[float, ...]:
    has_fix = not hasattr(message, "status") or message.status.status >= 0
    return (message.latitude, message.longitude, message.altitude) if has_fix else _ABSENT


def _force(path: str) -> MessageType:
    return MessageType(1, "force", FORCE, attrgetter(*_paths(f"{path}linear")))


def _pose_paths(path: str, place: str = "position", turn: str = "orientation") -> list[str]:
    return _paths(path + place) + _paths(path + turn, "wxyz")


def _pose(rank: int, paths: list[str], *, is_tree: bool = False) -> MessageType:
    return MessageType(rank, "pose", POSITION + ORIENTATION, attrgetter(*paths), is_tree)


def _twist(path: str) -> MessageType:
    paths = _paths(f"{path}linear") + _paths(f"{path}angular")
    return MessageType(5, "twist", VELOCITY + SPIN, attrgetter(*paths))


def _odometry(pose: str, linear: str, angular: str) -> MessageType:
    paths = _pose_paths(pose) + _paths(linear) + _paths(angular)
    return MessageType(2, "pose", POSITION + ORIENTATION + VELOCITY + SPIN, attrgetter(*paths))


_FIX = MessageType(6, "fix", [LATITUDE, LONGITUDE, ALTITUDE], _fix)
_TRANSFORM = _pose_paths("", "translation", "rotation")
_STAMPED_TRANSFORM = _pose_paths("transform.", "translation", "rotation")
_GEOMETRY = {
    "AccelStamped": _force("accel."),
    "AccelWithCovarianceStamped": _force("accel.accel."),
    "PoseStamped": _pose(3, _pose_paths("pose.")),
    "PoseWithCovarianceStamped": _pose(3, _pose_paths("pose.pose.")),
    "TransformStamped": _pose(3, _STAMPED_TRANSFORM),
    "Pose": _pose(4, _pose_paths("")),
    "TwistStamped": _twist("twist."),
    "TwistWithCovarianceStamped": _twist("twist.twist."),
    "PointStamped": MessageType(8, "pose", POSITION, attrgetter(*_paths("point"))),
    # Its columns have no role: the topic's name tells what they are.
    "Vector3Stamped": MessageType(
        9, "", [Stated(axis, None) for axis in "xyz"], attrgetter(*_paths("vector"))
    ),
}
MESSAGE_TYPES = {
    IMU: MessageType(0, "force", FORCE + SPIN, _imu),
    "nav_msgs/msg/Odometry": _odometry("pose.pose.", "twist.twist.linear", "twist.twist.angular"),
    "sensor_msgs/msg/NavSatFix": _FIX,
    TRANSFORMS: _pose(7, _STAMPED_TRANSFORM, is_tree=True),
    **{f"geometry_msgs/msg/{name}": kind for name, kind in _GEOMETRY.items()},
}
"""Those that are decoded by ROS's own definitions."""
DEFINED_TYPES = {
    "foxglove.Odometry": _odometry("pose.", "linear_velocity", "angular_velocity"),
    "foxglove.PoseInFrame": _pose(3, _pose_paths("pose.")),
    "foxglove.Pose": _pose(4, _pose_paths("")),
    "foxglove.LocationFix": _FIX,
    "foxglove.FrameTransform": _pose(7, _TRANSFORM, is_tree=True),
    "foxglove.FrameTransforms": _pose(7, _TRANSFORM, is_tree=True),
}
"""Those that are decoded by the definition in the file."""
INNER_TYPES = {
    **{name: kind for name, kind in (MESSAGE_TYPES | DEFINED_TYPES).items() if kind.rank < 7},
    "geometry_msgs/msg/Accel": _force(""),
    "geometry_msgs/msg/Twist": _twist(""),
    "geometry_msgs/msg/Transform": _pose(4, _TRANSFORM),
}
"""Those that are looked for inside a custom message."""


def standard_name(name: str) -> str:
    """As ROS 2 spells it."""
    package, kind = name.partition("/")[0], name.rpartition("/")[2]
    return TRANSFORMS if name == "tf/tfMessage" else f"{package}/msg/{kind}"


@cache
def decoder(encoding: str) -> Callable[[bytes, str], Any]:
    """By the standard definitions, since rosbags would make code from those in the file."""
    from rosbags.typesys import Stores, get_types_from_msg, get_typestore

    if encoding == "cdr":
        return get_typestore(Stores.LATEST).deserialize_cdr
    store = get_typestore(Stores.ROS1_NOETIC)
    store.register(get_types_from_msg("geometry_msgs/TransformStamped[] transforms", TRANSFORMS))
    return store.deserialize_ros1
