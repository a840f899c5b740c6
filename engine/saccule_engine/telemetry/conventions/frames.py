"""Axis conventions, and finding up from gravity."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import Frame

_PHONE = [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]  # lying face up, its top forward
# Each row gives a `ros` axis (forward, left, up) in the frame's own x, y and z.
_TO_ROS: dict[Frame, list[list[int]]] = {
    "ros": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    "ned": [[1, 0, 0], [0, -1, 0], [0, 0, -1]],
    "android": _PHONE,
    "ios": _PHONE,
    "unity": [[0, 0, 1], [-1, 0, 0], [0, 1, 0]],
    "unreal": [[1, 0, 0], [0, -1, 0], [0, 0, 1]],
    "openxr": [[0, 0, -1], [-1, 0, 0], [0, 1, 0]],
}
# The axis of the frame's own that roll, pitch and yaw each turn about, from 1, with its sign.
_EULER: dict[Frame, tuple[int, int, int]] = {
    "ros": (1, 2, 3),
    "ned": (1, 2, 3),
    "android": (2, -1, -3),
    "ios": (2, 1, 3),
    "unity": (3, 1, 2),
    "unreal": (-1, -2, 3),
    "openxr": (3, 1, 2),
}
# A mean sideways force that would change the speed by more than this is a tilt, not the ride.
_LARGEST_SPEED_CHANGE = 40.0  # m/s
_PLAIN_TILT_DEG = 25.0
_TURNED_DEG = 35.0


@dataclass(frozen=True)
class Axes:
    """How the user's axes map to `ros` ones."""

    frame: Frame
    levelling: Floats  # a rotation after the frame's own
    tilt_deg: float = 0.0

    @property
    def for_position(self) -> Floats:
        return np.asarray(self.levelling @ np.array(_TO_ROS[self.frame]), np.float64)

    @property
    def for_force(self) -> Floats:
        """iOS reports the opposite of specific force."""
        return -self.for_position if self.frame == "ios" else self.for_position

    @property
    def for_spin(self) -> Floats:
        """A left-handed frame turns by the left-hand rule."""
        return np.asarray(np.sign(np.linalg.det(self.for_position)) * self.for_position, np.float64)


def plain_axes(frame: Frame) -> Axes:
    return Axes(frame, np.eye(3))


def euler_axes(axes: Axes) -> Floats:
    """Rows of the `ros` axes that roll, pitch and yaw turn about."""
    return np.array([np.sign(at) * axes.for_spin[:, abs(at) - 1] for at in _EULER[axes.frame]])


def roll_pitch_yaw_order(frame: Frame) -> list[int]:
    """For Euler angles that are named x, y and z after the axes that they turn about."""
    return [abs(at) - 1 for at in _EULER[frame]]


@kernel
def put_mapped(vectors: Floats, matrix: Floats, rows: Floats, column: int) -> None:
    """Bounded, so that a wild sample cannot overflow before it is found."""
    for i in range(len(vectors)):
        for own in range(3):
            value = min(max(vectors[i, own], -1e15), 1e15)
            for axis in range(3):
                rows[i, column + axis] += matrix[axis, own] * value


def find_axes(
    mean_force: Floats, duration_s: float, frame: Frame | None, in_g: bool, notices: Notices
) -> Axes:
    """Axes for a force that includes gravity. A declared frame is kept as it is."""
    if frame is not None:
        tilt_deg = _tilt_deg(plain_axes(frame).for_force @ mean_force)
        if tilt_deg > _PLAIN_TILT_DEG:
            notices.add(
                "frame_tilted",
                f"Gravity is {tilt_deg:.0f} degrees from where frame {frame} has it, so figures by "
                "axis are along the device's axes. Leave frame out to have up found from gravity.",
            )
        return plain_axes(frame)
    candidates: list[Frame] = ["ros", "ios" if in_g else "ned", "openxr"]
    frame = min(candidates, key=lambda name: _tilt_deg(plain_axes(name).for_force @ mean_force))
    up = plain_axes(frame).for_force @ mean_force
    tilt_deg = _tilt_deg(up)
    is_mount = np.hypot(up[0], up[1]) * duration_s > _LARGEST_SPEED_CHANGE
    axes = plain_axes(frame)
    if is_mount or tilt_deg > _PLAIN_TILT_DEG:
        axes = Axes(frame, _rotation_to_z(up / np.linalg.norm(up)), tilt_deg)
    if frame != "ros" or axes.tilt_deg > 5:
        notices.add(
            "forward_unknown",
            f"Up was found from gravity: frame {frame}, levelled by {axes.tilt_deg:.0f} degrees. "
            "The forward axis is unknown, so x and y may be mixed; the MSI does not depend on it.",
        )
    return axes


def notice_turning(forces: Floats, notices: Notices) -> None:
    """`forces` are means over a few seconds each, which point nearly along gravity."""
    ups = forces / np.maximum(np.linalg.norm(forces, axis=1, keepdims=True), 1e-9)
    usual = np.median(ups, axis=0)
    share = np.mean(ups @ usual <= np.cos(np.radians(_TURNED_DEG)) * np.linalg.norm(usual))
    if share > 0.02:
        notices.add(
            "device_turned",
            f"Gravity is over {_TURNED_DEG:g} degrees from its usual direction for "
            f"{100 * share:.0f} % of the ride, so the device was turned about. Handling it counts "
            "as motion, and figures by axis are mixed. Fix it in place if you can.",
        )


def _tilt_deg(force: Floats) -> float:
    return float(np.degrees(np.arctan2(np.hypot(force[0], force[1]), force[2])))


def _rotation_to_z(up: Floats) -> Floats:
    """The shortest turn that takes a unit vector to z (Rodrigues' formula)."""
    cross = np.array([[0, 0, -up[0]], [0, 0, -up[1]], [up[0], up[1], 0]])
    return np.asarray(np.eye(3) + cross + cross @ cross / (1 + up[2]), np.float64)
