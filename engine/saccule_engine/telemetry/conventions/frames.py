"""The axes of each frame, and how they map to `ros` ones."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.telemetry.declared import Frame
from saccule_engine.telemetry.recording import AXES, LARGEST_VALUE

_PHONE = [[0, 1, 0], [-1, 0, 0], [0, 0, 1]]  # lying face up, its top forward
_OPENXR = [[0, 0, -1], [-1, 0, 0], [0, 1, 0]]
# Each row gives a `ros` axis (forward, left, up) in the frame's own x, y and z.
_TO_ROS: dict[Frame, list[list[int]]] = {
    "ros": [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    "ned": [[1, 0, 0], [0, -1, 0], [0, 0, -1]],
    "android": _PHONE,
    "ios": _PHONE,
    "unity": [[0, 0, 1], [-1, 0, 0], [0, 1, 0]],
    "unreal": [[1, 0, 0], [0, -1, 0], [0, 0, 1]],
    "openxr": _OPENXR,
    "godot": _OPENXR,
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
    "godot": (3, 1, 2),
}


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


def up_axis(frame: Frame | None) -> str:
    """Return the name of the frame's vertical axis."""
    return AXES[int(np.abs(_TO_ROS[frame or "ros"][2]).argmax())]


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
            value = min(max(vectors[i, own], -LARGEST_VALUE), LARGEST_VALUE)
            for axis in range(3):
                rows[i, column + axis] += matrix[axis, own] * value
