"""Acceleration and angular velocity from a path's rows, on the body's axes.

Every value depends only on the samples near it, so a stream can work it out piece by piece.
"""

import math
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats, Integers, Mask
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.triples import Triple, cross, dot, minus, plus, row, scaled, set_row
from saccule_engine.telemetry.conventions.form import Form, Rotation, Translation
from saccule_engine.telemetry.convert.health import live_noise
from saccule_engine.telemetry.convert.neighbours import median_of_five
from saccule_engine.telemetry.convert.pose_rows import (
    SPEED,
    SPIN,
    VELOCITY,
    Quaternion,
    position_of,
    product,
    turn_of,
)

SMOOTHING_S = 0.25  # either side; it passes 97 % at 0.5 Hz
SMOOTHING_GRID_S = 0.005  # denser samples share one smoothed value
_WINDOW_S = 2.1 * SMOOTHING_S  # both sides, and a little for rounding
_REACH_SAMPLES = 7  # of the medians and the differences together

# A step is an event if it differs from its neighbours' by more than a floor, plus what the largest
# likely acceleration explains, plus what a dropped or doubled frame explains.
_JUMP_M, _LIKELY_M_S2 = 0.1, 30.0
_SNAP_RAD, _LIKELY_RAD_S2 = math.radians(8), 20.0
_FRAME_SLIP = 1.5
_LEAST_UPRIGHT = 0.3  # the cosine of a tilt beyond which a yaw rate says little of the heading
_CREEPING = 2.0  # m/s; below it the direction of travel is mostly noise


class Kinematics(NamedTuple):
    """[sample, axis]. An event gives neither acceleration nor spin."""

    acceleration: Floats
    spin: Floats
    up: Floats
    snaps_rad: Floats  # the rotation vector of the snap turn that led to this sample
    events: Integers  # teleports, snap turns and recentrings
    velocity: Floats | None = None  # with no events in it, and not smoothed


def settled_samples(time_s: Floats) -> int:
    """How many of these samples have values that later ones cannot change."""
    if len(time_s) <= _REACH_SAMPLES or time_s[-_REACH_SAMPLES] - time_s[0] < _WINDOW_S:
        return 0
    return max(0, int(time_s.searchsorted(time_s[-_REACH_SAMPLES] - SMOOTHING_S)) - 1)


def first_needed(time_s: Floats, sample: int) -> int:
    """The earliest sample on which the values from `sample` on depend."""
    reach_s = time_s[max(0, sample - 2)] - _WINDOW_S
    return max(0, int(time_s.searchsorted(reach_s)) - _REACH_SAMPLES)


def differentiate(
    rows: Floats,
    form: Form,
    begin: int,
    end: int,
    *,
    is_measured: bool,
    with_travel: bool = False,
    noise: live_noise.LiveNoise | None = None,
) -> Kinematics:
    """For the samples from `begin` to `end`, of three rows or more.

    `noise` is the memory of live_noise.py, for a stream whose positions may be a localiser's.
    """
    time_s, up = rows[:, 0].copy(), _ups(rows)
    velocity, rates = _steps(rows)
    if form.translation is Translation.SPEED_AND_HEIGHT:
        velocity[:, :2] = 0  # a stream of format 2 may have stored a whole path
    jumps = snaps = np.zeros(len(rates), bool)
    snaps_rad = np.zeros((len(rows), 3))
    if noise is not None:
        denoised, is_noisy = live_noise.filtered(time_s, velocity, begin, end, noise)
    if is_measured:
        snaps = _remove_events(time_s, rates, _SNAP_RAD, _LIKELY_RAD_S2, snaps_rad)
        jumps = _remove_events(time_s, velocity, _JUMP_M, _LIKELY_M_S2, np.empty_like(snaps_rad))
    if noise is not None:
        live_noise.remove_corrections(time_s, velocity, begin, end, noise)
    spin = _spin(rows, form.rotation, time_s, rates, up)

    def smoothed(rough: Floats) -> Floats:
        return _smoothed(time_s, rough, begin, end, is_measured)

    acceleration = np.zeros((len(rows), 3))
    if form.has_track or form.has_height:
        is_event = jumps | snaps  # a snap turns the velocity too
        rough = _from_steps(rows, velocity, is_event, not form.has_coordinates)
        acceleration = _sharpened(smoothed(rough), 1 / 12)
        if noise is not None and is_noisy.any():
            denoised = denoised if form.has_coordinates else _on_the_body(rows, denoised)
            acceleration[is_noisy] = denoised[is_noisy]
            jumps = jumps & ~is_noisy[1:]
    if form.translation is Translation.WORLD_VELOCITY:
        acceleration = _sharpened(smoothed(_from_world_velocity(rows)), 1 / 6)
    elif form.has_speed or form.has_velocity:
        driven = smoothed(
            _from_level_speed(rows, spin, up)
            if form.has_height
            else _from_body_velocity(rows, spin, form.has_velocity)
        )
        driven[:, 0] = _sharpened(driven, 1 / 6)[:, 0]
        acceleration += driven
    if form.has_coordinates:
        _face(rows, smoothed(_between(time_s, velocity)), up, acceleration, spin)
    now = slice(begin, end)
    found = Kinematics(
        acceleration[now], spin[now], up[now], snaps_rad[now], _counted(jumps, snaps, begin, end)
    )
    if not with_travel:
        return found
    travel = _travel(rows, form, _between(time_s, velocity))
    return found._replace(velocity=travel[now])


def _spin(rows: Floats, rotation: Rotation, time_s: Floats, rates: Floats, up: Floats) -> Floats:
    if rotation in (Rotation.RATES, Rotation.ANGLES_AND_RATES):
        spin = rows[:, SPIN:].copy()
        if rotation is Rotation.RATES:
            spin[:, :2] = 0  # a tilt that does not move gravity would pass for sway
        return spin
    spin = _sharpened(_between(time_s, rates), 1 / 6)
    if rotation is Rotation.ANGLES_AND_YAW_RATE:  # turn about the vertical to match the gyroscope
        missing = (rows[:, SPIN + 2] - spin[:, 2]) / np.maximum(up[:, 2], _LEAST_UPRIGHT)
        spin += missing[:, None] * up
    return spin


def _travel(rows: Floats, form: Form, from_steps: Floats) -> Floats:
    """Return the velocity on the body's axes."""
    if form.translation is Translation.BODY_VELOCITY:
        return rows[:, VELOCITY:SPIN].copy()
    in_world = rows[:, VELOCITY:SPIN].copy() if form.has_velocity else from_steps
    travel = _on_the_body(rows, in_world)
    if form.has_speed:
        travel[:, 0] += rows[:, SPEED]
    return travel


@inline
def inverse(turn: Quaternion) -> Quaternion:
    return turn[0], scaled(turn[1], -1.0)


@inline
def to_body(turn: Quaternion, vector: Triple) -> Triple:
    across = cross(vector, turn[1])
    return plus(plus(vector, 2 * turn[0], across), 2.0, cross(across, turn[1]))


@kernel
def _steps(rows: Floats) -> tuple[Floats, Floats]:
    """From each row to the next: the velocity in the world, and the rate of turn in the body."""
    velocity, rates = np.empty((len(rows) - 1, 3)), np.zeros((len(rows) - 1, 3))
    for i in range(len(rates)):
        per_s = 1 / (rows[i + 1, 0] - rows[i, 0])
        set_row(velocity, i, scaled(minus(position_of(rows, i + 1), position_of(rows, i)), per_s))
        cosine, axis = product(inverse(turn_of(rows, i)), turn_of(rows, i + 1))
        sine = math.sqrt(dot(axis, axis))
        if sine > 1e-15:
            angle = 2 * math.atan2(sine, abs(cosine))  # q and -q are one turn
            set_row(rates, i, scaled(axis, math.copysign(angle, cosine) / sine * per_s))
    return velocity, rates


@kernel
def _remove_events(
    time_s: Floats, rates: Floats, floor: float, likely: float, removed: Floats
) -> Mask:
    """An event's step takes its neighbours' rate, in place. `removed` gets what it had beyond."""
    is_event, given = np.zeros(len(rates), np.bool_), rates.copy()
    for i in range(len(rates)):
        step_s = time_s[i + 1] - time_s[i]
        usual = median_of_five(given, i)
        beyond = scaled(minus(row(given, i), usual), step_s)
        allowed = floor + likely * step_s**2 + _FRAME_SLIP * math.sqrt(dot(usual, usual)) * step_s
        if dot(beyond, beyond) > allowed**2:
            is_event[i] = True
            set_row(rates, i, usual)
            set_row(removed, i + 1, beyond)
    return is_event


@kernel
def _between(time_s: Floats, rates: Floats) -> Floats:
    """The steps' rates at the samples."""
    found = np.empty((len(time_s), 3))
    set_row(found, 0, row(rates, 0))
    set_row(found, len(rates), row(rates, len(rates) - 1))
    for i in range(1, len(rates)):
        share = (time_s[i] - time_s[i - 1]) / (time_s[i + 1] - time_s[i - 1])
        set_row(found, i, plus(scaled(row(rates, i - 1), 1 - share), share, row(rates, i)))
    return found


@kernel
def _from_steps(rows: Floats, velocity: Floats, is_event: Mask, on_the_body: bool) -> Floats:
    rough = np.zeros((len(rows), 3))
    for sample in range(len(rows)):
        i = min(max(sample, 1), len(rows) - 2)
        if not (is_event[i - 1] or is_event[i]):
            change = minus(row(velocity, i), row(velocity, i - 1))
            in_world = scaled(change, 2 / (rows[i + 1, 0] - rows[i - 1, 0]))
            set_row(
                rough, sample, to_body(turn_of(rows, sample), in_world) if on_the_body else in_world
            )
    return rough


@inline
def _rate_of(rows: Floats, i: int, column: int) -> float:
    early, late = max(i - 1, 0), min(i + 1, len(rows) - 1)
    return float((rows[late, column] - rows[early, column]) / (rows[late, 0] - rows[early, 0]))


@inline
def _rate_of_velocity(rows: Floats, i: int) -> Triple:
    x, y = _rate_of(rows, i, VELOCITY), _rate_of(rows, i, VELOCITY + 1)
    return x, y, _rate_of(rows, i, VELOCITY + 2)


@kernel
def _from_world_velocity(rows: Floats) -> Floats:
    rough = np.empty((len(rows), 3))
    for i in range(len(rows)):
        set_row(rough, i, to_body(turn_of(rows, i), _rate_of_velocity(rows, i)))
    return rough


@kernel
def _from_body_velocity(rows: Floats, spin: Floats, has_all_axes: bool) -> Floats:
    """With only a speed, the body goes where it points."""
    rough = np.empty((len(rows), 3))
    for i in range(len(rows)):
        velocity, change = (rows[i, SPEED], 0.0, 0.0), (_rate_of(rows, i, SPEED), 0.0, 0.0)
        if has_all_axes:
            velocity = rows[i, VELOCITY], rows[i, VELOCITY + 1], rows[i, VELOCITY + 2]
            change = _rate_of_velocity(rows, i)
        set_row(rough, i, plus(change, 1.0, cross(row(spin, i), velocity)))
    return rough


@kernel
def _from_level_speed(rows: Floats, spin: Floats, ups: Floats) -> Floats:
    """The speed is level however the body pitches, as a ship's is. A height gives the rest."""
    rough = np.empty((len(rows), 3))
    for i in range(len(rows)):
        up = row(ups, i)
        level = max(up[1] ** 2 + up[2] ** 2, _LEAST_UPRIGHT**2)
        left = scaled(cross(up, (1.0, 0.0, 0.0)), 1 / math.sqrt(level))
        heading_rate = (spin[i, 1] * up[1] + spin[i, 2] * up[2]) / level
        ahead = scaled(cross(left, up), _rate_of(rows, i, SPEED))
        set_row(rough, i, plus(ahead, rows[i, SPEED] * heading_rate, left))
    return rough


@kernel
def _face(rows: Floats, velocity: Floats, up: Floats, acceleration: Floats, spin: Floats) -> None:
    """From the world's axes to those of a body that faces its direction of travel, in place."""
    for i in range(len(velocity)):
        east, north = velocity[i, 0], velocity[i, 1]
        speed = math.hypot(east, north)
        x, y, z = row(acceleration, i)
        if speed > 1e-6:
            x, y = (east * x + north * y) / speed, (east * y - north * x) / speed
            yaw_rate = y * speed / max(speed, _CREEPING) ** 2
            set_row(spin, i, plus(row(spin, i), yaw_rate, row(up, i)))
        set_row(acceleration, i, to_body(turn_of(rows, i), (x, y, z)))


@kernel
def _on_the_body(rows: Floats, in_world: Floats) -> Floats:
    found = np.empty_like(in_world)
    for i in range(len(rows)):
        set_row(found, i, to_body(turn_of(rows, i), row(in_world, i)))
    return found


@kernel
def _ups(rows: Floats) -> Floats:
    up = np.empty((len(rows), 3))
    for i in range(len(rows)):
        set_row(up, i, to_body(turn_of(rows, i), (0.0, 0.0, 1.0)))
    return up


@kernel
def _counted(jumps: Mask, snaps: Mask, begin: int, end: int) -> Integers:
    """An event that takes two steps counts once."""
    counts = np.zeros(3, np.int64)
    for i in range(max(begin - 1, 0), end - 1):
        if (jumps[i] or snaps[i]) and not (i and (jumps[i - 1] or snaps[i - 1])):
            counts[int(jumps[i]) + 2 * int(snaps[i]) - 1] += 1
    return counts


@kernel
def _sharpened(values: Floats, share: float) -> Floats:
    """The fourth-order term of a finite difference, which matters for swell logged at 1 Hz."""
    sharp = values.copy()
    for i in range(1, len(values) - 1):
        for axis in range(3):
            bend = values[i - 1, axis] - 2 * values[i, axis] + values[i + 1, axis]
            sharp[i, axis] -= share * bend
    return sharp


@kernel
def _smoothed(time_s: Floats, rough: Floats, begin: int, end: int, is_measured: bool) -> Floats:
    """A triweight mean, from one sample before `begin` to one after `end`.

    At an end of a measured path the window slides inwards: a cut one would let noise through. A
    plan has no noise, and how it ends matters.
    """
    smooth, spans_s, count = rough.copy(), np.empty(len(time_s)), len(time_s)
    for sample in range(count):
        i = min(max(sample, 1), count - 2)
        spans_s[sample] = time_s[i + 1] - time_s[i - 1]
    cells = np.floor(time_s / SMOOTHING_GRID_S)
    first, begin = 0, max(begin - 1, 0)
    while begin and cells[begin] == cells[begin - 1]:
        begin -= 1
    for i in range(begin, min(end + 1, count)):
        if i and cells[i] == cells[i - 1]:
            set_row(smooth, i, row(smooth, i - 1))
            continue
        centre = time_s[i]
        if is_measured:
            centre = max(min(centre, time_s[-1] - SMOOTHING_S), time_s[0] + SMOOTHING_S)
        while first < count - 1 and time_s[first] < centre - SMOOTHING_S:
            first += 1
        x = y = z = total = 0.0
        for j in range(first, count):
            distance = (time_s[j] - centre) * (1 / SMOOTHING_S)
            if distance >= 1:
                break
            weight = max(0.0, 1 - distance * distance) ** 3 * spans_s[j]
            x, y, z = x + weight * rough[j, 0], y + weight * rough[j, 1], z + weight * rough[j, 2]
            total += weight
        if total > 1e-9:
            set_row(smooth, i, (x / total, y / total, z / total))
    return smooth
