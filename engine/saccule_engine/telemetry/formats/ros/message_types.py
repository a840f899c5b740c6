"""The ROS messages that tell motion, and the columns that each gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any

import numpy as np


@dataclass(frozen=True)
class MessageType:
    rank: int  # with no `topic`, the topics of the lowest rank are read
    names: list[str]
    values: Callable[[Any], tuple[float, ...]]


def _axes(name: str, unit: str = "", axes: str = "xyz") -> list[str]:
    return [f"{name}.{axis} ({unit})" if unit else f"{name}.{axis}" for axis in axes]


FORCE, SPIN = _axes("linear_acceleration", "m/s^2"), _axes("angular_velocity", "rad/s")
POSITION, ORIENTATION = _axes("position", "m"), _axes("orientation", axes="wxyz")
TWIST = ["speed (m/s)", *SPIN]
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
    has_fix = message.status.status >= 0
    return (message.latitude, message.longitude, message.altitude) if has_fix else _ABSENT


def _pose(path: str) -> list[str]:
    return _axes(f"{path}position") + _axes(f"{path}orientation", axes="wxyz")


def _twist(path: str) -> list[str]:
    return [f"{path}.linear.x", *_axes(f"{path}.angular")]


def _fields(rank: int, names: list[str], paths: list[str]) -> MessageType:
    return MessageType(rank, names, attrgetter(*paths))


_POSE = POSITION + ORIENTATION
_TRANSFORM = _axes("transform.translation") + _axes("transform.rotation", axes="wxyz")
_GEOMETRY = {
    "AccelStamped": _fields(1, FORCE, _axes("accel.linear")),
    "AccelWithCovarianceStamped": _fields(1, FORCE, _axes("accel.accel.linear")),
    "PoseStamped": _fields(3, _POSE, _pose("pose.")),
    "PoseWithCovarianceStamped": _fields(3, _POSE, _pose("pose.pose.")),
    "TransformStamped": _fields(3, _POSE, _TRANSFORM),
    "Pose": _fields(4, _POSE, _pose("")),
    "TwistStamped": _fields(5, TWIST, _twist("twist")),
    "TwistWithCovarianceStamped": _fields(5, TWIST, _twist("twist.twist")),
    "PointStamped": _fields(8, POSITION, _axes("point")),
    "Vector3Stamped": _fields(9, list("xyz"), _axes("vector")),  # the topic's name tells of what
}
MESSAGE_TYPES = {
    IMU: MessageType(0, FORCE + SPIN, _imu),
    "nav_msgs/msg/Odometry": _fields(2, _POSE + TWIST, _pose("pose.pose.") + _twist("twist.twist")),
    "sensor_msgs/msg/NavSatFix": MessageType(
        6, ["latitude (deg)", "longitude (deg)", "altitude (m)"], _fix
    ),
    TRANSFORMS: _fields(7, _POSE, _TRANSFORM),
    **{f"geometry_msgs/msg/{name}": kind for name, kind in _GEOMETRY.items()},
}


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
