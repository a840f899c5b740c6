"""Every way to give a path, brought to one: rows of time, position, quaternion and speed.

They are in SI units on `ros` axes. A zero quaternion marks a row that has no pose. A force and a
spin that were measured along the path follow in six more columns. A velocity stands where the force
would, since no form has both.
"""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.triples import Triple, cross, dot, plus, scaled
from saccule_engine.telemetry.conventions.codes import is_code
from saccule_engine.telemetry.conventions.form import Translation
from saccule_engine.telemetry.conventions.frames import euler_axes, put_mapped
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.recording import LARGEST_VALUE
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import (
    EARTH_RADIUS_M,
    M_PER_UNIT,
    M_S2_PER_UNIT,
    M_S_PER_UNIT,
    RAD_S_PER_UNIT,
)

POSITION, TURN, SPEED, FORCE, SPIN = 1, 4, 8, 9, 12
VELOCITY = FORCE
_FASTEST_CAR = 90.0  # m/s
_LOST_LENGTH, _LENGTH_TOLERANCE = 0.01, 0.1  # of a quaternion: zeros, and one printed coarsely

Quaternion = tuple[float, Triple]


class PoseRows:
    def __init__(self, conventions: Conventions) -> None:
        self._conventions, axes = conventions, conventions.axes
        self._for_turn, self._euler_axes = axes.for_spin, euler_axes(axes)
        self._mapped: list[tuple[str, int, Floats]] = []
        form = conventions.form
        if unit := conventions.position_unit:
            matrix = axes.for_position * M_PER_UNIT[unit]
            matrix[:2] *= not form.has_height
            self._mapped.append(("position", POSITION, matrix))
        if form.has_velocity and (unit := conventions.speed_unit):
            self._mapped.append(("velocity", VELOCITY, axes.for_position * M_S_PER_UNIT[unit]))
        if unit := conventions.acceleration_unit:
            self._mapped.append(("acceleration", FORCE, axes.for_force * M_S2_PER_UNIT[unit]))
        if form.has_rates and (unit := conventions.angular_velocity_unit):
            self._mapped.append(("angular_velocity", SPIN, axes.for_spin * RAD_S_PER_UNIT[unit]))
        has_sensors = any(column >= FORCE for _, column, _ in self._mapped)
        self.width = SPIN + 3 if has_sensors else FORCE

    def of(self, track: Track, origin: Floats) -> Floats:
        """`origin` remembers the first fix on the Earth."""
        conventions, form, values = self._conventions, self._conventions.form, track.values
        rows = np.zeros((len(track), self.width))
        rows[:, 0] = track.time_s
        for quantity, column, matrix in self._mapped:
            put_mapped(_plain(values[quantity]), matrix, rows, column)
        if form.has_height and not conventions.position_unit:
            rows[:, POSITION + 2] = values["altitude_m"][:, 0].clip(-LARGEST_VALUE, LARGEST_VALUE)
        self._put_angles(values, rows)
        if form.has_speed and (unit := conventions.speed_unit):
            _put_speed(_plain(values["speed"]), M_S_PER_UNIT[unit], rows)
        elif form.translation is Translation.BODY_VELOCITY:
            rows[:, SPEED] = rows[:, VELOCITY]
        elif form.translation is Translation.WORLD_VELOCITY:
            rows[:, SPEED] = np.hypot(rows[:, VELOCITY], rows[:, VELOCITY + 1])
        if form.has_coordinates and not _put_fixes(_plain(values["coordinates"]), origin, rows):
            raise InputError(
                "bad_coordinates",
                "latitude_deg must be within 90 degrees and longitude_deg within 360. Give decimal "
                "degrees, and check that the two are not swapped.",
            )
        return rows

    def _put_angles(self, values: dict[str, Floats], rows: Floats) -> None:
        form = self._conventions.form
        if not form.has_angles:
            rows[:, TURN] = 1
        elif "orientation" in values:
            if length := _put_quaternions(_plain(values["orientation"]), self._for_turn, rows):
                raise no_unit_quaternion(length)
        elif form.has_coordinates:  # the path gives the yaw
            _put_euler(_plain(values["euler_deg"] * (1, 1, 0)), self._euler_axes, rows)
        elif "heading_deg" not in values:
            _put_euler(_plain(values["euler_deg"]), self._euler_axes, rows)
        else:  # a heading runs clockwise from north, which is y in `ros` and else forward
            angles = np.array(values.get("euler_deg", np.zeros((len(rows), 3))), order="C")
            north_deg = 90 if self._conventions.frame == "ros" else 0
            angles[:, 2] = north_deg - values["heading_deg"][:, 0]
            _put_euler(angles, np.vstack([self._euler_axes[:2], (0, 0, 1)]), rows)


def no_unit_quaternion(length: float) -> InputError:
    return InputError(
        "bad_orientation",
        f"An orientation has length {length:.3g}. Give unit quaternions, with all of w, x, y and "
        "z, or give euler_deg.",
    )


def _plain(values: Floats) -> Floats:
    """The one kind of array that the kernels are compiled for."""
    flags = values.flags
    return values if flags.c_contiguous and flags.writeable else np.array(values, order="C")


@inline
def position_of(rows: Floats, i: int) -> Triple:
    return rows[i, POSITION], rows[i, POSITION + 1], rows[i, POSITION + 2]


@inline
def turn_of(rows: Floats, i: int) -> Quaternion:
    return rows[i, TURN], (rows[i, TURN + 1], rows[i, TURN + 2], rows[i, TURN + 3])


@inline
def product(a: Quaternion, b: Quaternion) -> Quaternion:
    vector = plus(plus(cross(a[1], b[1]), a[0], b[1]), b[0], a[1])
    return a[0] * b[0] - dot(a[1], b[1]), vector


@kernel
def _put_quaternions(values: Floats, matrix: Floats, rows: Floats) -> float:
    """It returns the length of one that is neither a unit nor lost, or else 0."""
    for i in range(len(values)):
        square = 0.0
        for component in range(4):
            square += min(abs(values[i, component]), LARGEST_VALUE) ** 2
        length = math.sqrt(square)
        if length < _LOST_LENGTH:
            continue
        if abs(length - 1) > _LENGTH_TOLERANCE:
            return length
        rows[i, TURN] = values[i, 0] / length
        for axis in range(3):
            for own in range(3):
                rows[i, TURN + 1 + axis] += matrix[axis, own] * values[i, 1 + own] / length
    return 0.0


@kernel
def _put_euler(degrees: Floats, axes: Floats, rows: Floats) -> None:
    """Yaw, then pitch about the new side, then roll about the new forward."""
    for i in range(len(degrees)):
        turn = (1.0, (0.0, 0.0, 0.0))
        for angle in (2, 1, 0):
            half = math.radians(degrees[i, angle] % 360) / 2
            axis = (axes[angle, 0], axes[angle, 1], axes[angle, 2])
            turn = product(turn, (math.cos(half), scaled(axis, math.sin(half))))
        rows[i, TURN] = turn[0]
        rows[i, TURN + 1], rows[i, TURN + 2], rows[i, TURN + 3] = turn[1]


@kernel
def _put_speed(values: Floats, scale: float, rows: Floats) -> None:
    for i in range(len(values)):
        rows[i, SPEED] = min(max(values[i, 0], -LARGEST_VALUE), LARGEST_VALUE) * scale
        if abs(rows[i, SPEED]) > _FASTEST_CAR and is_code(values[i, 0]):
            rows[i, TURN:SPEED] = 0.0


@kernel
def _put_fixes(degrees: Floats, origin: Floats, rows: Floats) -> bool:
    """East and north of the first fix, by the stereographic map, which keeps angles."""
    for i in range(len(degrees)):
        if abs(degrees[i, 0]) > 90 or abs(degrees[i, 1]) > 360:
            return False
        latitude, longitude = math.radians(degrees[i, 0]), math.radians(degrees[i, 1])
        if not (origin[0] or origin[1]):
            origin[0], origin[1] = latitude, longitude
        if not (latitude or longitude):  # what receivers write until they have a fix
            rows[i, TURN] = 0.0
            continue
        sine, cosine = math.sin(origin[0]), math.cos(origin[0])
        across = math.cos(latitude) * math.cos(longitude - origin[1])
        scale = 2 * EARTH_RADIUS_M / max(1 + sine * math.sin(latitude) + cosine * across, 1e-6)
        rows[i, POSITION] = scale * math.cos(latitude) * math.sin(longitude - origin[1])
        rows[i, POSITION + 1] = scale * (cosine * math.sin(latitude) - sine * across)
    return True
