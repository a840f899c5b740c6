"""Acceleration and angular velocity from a path's rows, on the body's axes.

Every value depends only on the samples near it, so a stream can work it out piece by piece.
"""

import math
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats, Integers, Mask
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.triples import Triple, cross, dot, minus, plus, row, scaled, set_row
from saccule_engine.telemetry.convert.pose_rows import (
    SPEED,
    SPIN,
    Quaternion,
    position_of,
    product,
    turn_of,
)

SMOOTHING_S = 0.25  # either side; it passes 97 % at 0.5 Hz
SMOOTHING_GRID_S = 0.005  # denser samples share one smoothed value
_REACH_SAMPLES = 7

# A step is an event if it differs from its neighbours' by more than a floor, plus what the largest
# likely acceleration explains, plus what a dropped or doubled frame explains.
_JUMP_M, _LIKELY_M_S2 = 0.1, 30.0
_SNAP_RAD, _LIKELY_RAD_S2 = math.radians(8), 20.0
_FRAME_SLIP = 1.5
_CREEPING = 2.0  # m/s; below it the direction of travel is mostly noise


class Given(NamedTuple):
    """What the rows hold."""

    has_position: bool
    has_speed: bool
    has_gyro: bool
    faces_its_course: bool  # there is no orientation, and the body points where it goes
    is_measured: bool


class Kinematics(NamedTuple):
    """[sample, axis]. An event gives neither acceleration nor spin."""

    acceleration: Floats
    spin: Floats
    up: Floats
    snaps_rad: Floats  # the rotation vector of the snap turn that led to this sample
    events: Integers  # teleports, snap turns and recentrings


def settled_samples(time_s: Floats) -> int:
    """How many of these samples have values that later ones cannot change."""
    if len(time_s) <= _REACH_SAMPLES or time_s[-_REACH_SAMPLES] - time_s[0] < 2.1 * SMOOTHING_S:
        return 0
    return max(0, int(time_s.searchsorted(time_s[-_REACH_SAMPLES] - SMOOTHING_S)) - 1)


def first_needed(time_s: Floats, sample: int) -> int:
    """The earliest sample on which the values from `sample` on depend."""
    reach_s = time_s[max(0, sample - 2)] - 2.1 * SMOOTHING_S
    return max(0, int(time_s.searchsorted(reach_s)) - _REACH_SAMPLES)


def differentiate(rows: Floats, given: Given, begin: int, end: int) -> Kinematics:
    """For the samples from `begin` to `end`, of three rows or more."""
    time_s = rows[:, 0].copy()
    velocity, rates = _steps(rows)
    jumps = snaps = np.zeros(len(rates), bool)
    snaps_rad = np.zeros((len(rows), 3))
    if given.is_measured:
        snaps = _remove_events(time_s, rates, _SNAP_RAD, _LIKELY_RAD_S2, snaps_rad)
        jumps = _remove_events(time_s, velocity, _JUMP_M, _LIKELY_M_S2, np.empty_like(snaps_rad))
    spin = rows[:, SPIN:].copy() if given.has_gyro else _sharpened(_between(time_s, rates), 1 / 6)
    acceleration = np.zeros((len(rows), 3))
    if given.has_position:
        rough = _from_velocity(rows, velocity, jumps | snaps)  # a snap turns the velocity too
        acceleration = _sharpened(_smoothed(time_s, rough, begin, end, given.is_measured), 1 / 12)
    if given.has_speed:
        driven = _smoothed(time_s, _from_speed(rows, spin), begin, end, given.is_measured)
        driven[:, 0] = _sharpened(driven, 1 / 6)[:, 0]
        acceleration += driven
    if given.faces_its_course:
        _face(
            _smoothed(time_s, _between(time_s, velocity), begin, end, given.is_measured),
            acceleration,
            spin,
        )
    return Kinematics(
        acceleration[begin:end],
        spin[begin:end],
        _ups(rows[begin:end]),
        snaps_rad[begin:end],
        _counted(jumps, snaps, begin, end),
    )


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


@inline
def _median(rates: Floats, i: int, axis: int) -> float:
    """Of five neighbours, mirrored at the ends."""
    last = len(rates) - 1
    a, b = rates[min(abs(i - 2), last), axis], rates[abs(i - 1), axis]
    c, d = rates[last - abs(last - i - 1), axis], rates[max(last - abs(last - i - 2), 0), axis]
    low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
    return float(max(min(low, high), min(max(low, high), rates[i, axis])))


@kernel
def _remove_events(
    time_s: Floats, rates: Floats, floor: float, likely: float, removed: Floats
) -> Mask:
    """An event's step takes its neighbours' rate, in place. `removed` gets what it had beyond."""
    is_event, given = np.zeros(len(rates), np.bool_), rates.copy()
    for i in range(len(rates)):
        step_s = time_s[i + 1] - time_s[i]
        usual = _median(given, i, 0), _median(given, i, 1), _median(given, i, 2)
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
def _from_velocity(rows: Floats, velocity: Floats, is_event: Mask) -> Floats:
    rough = np.zeros((len(rows), 3))
    for sample in range(len(rows)):
        i = min(max(sample, 1), len(rows) - 2)
        if not (is_event[i - 1] or is_event[i]):
            change = minus(row(velocity, i), row(velocity, i - 1))
            in_world = scaled(change, 2 / (rows[i + 1, 0] - rows[i - 1, 0]))
            set_row(rough, sample, to_body(turn_of(rows, sample), in_world))
    return rough


@kernel
def _from_speed(rows: Floats, spin: Floats) -> Floats:
    """The body goes where it points."""
    rough = np.empty((len(rows), 3))
    for i in range(len(rows)):
        early, late, speed = max(i - 1, 0), min(i + 1, len(rows) - 1), rows[i, SPEED]
        forward = (rows[late, SPEED] - rows[early, SPEED]) / (rows[late, 0] - rows[early, 0])
        set_row(rough, i, (forward, speed * spin[i, 2], -speed * spin[i, 1]))
    return rough


@kernel
def _face(velocity: Floats, acceleration: Floats, spin: Floats) -> None:
    """From the world's axes to those of the direction of travel, in place."""
    for i in range(len(velocity)):
        east, north = velocity[i, 0], velocity[i, 1]
        speed = math.hypot(east, north)
        if speed > 1e-6:
            x, y = acceleration[i, 0], acceleration[i, 1]
            left = (east * y - north * x) / speed
            acceleration[i, 0], acceleration[i, 1] = (east * x + north * y) / speed, left
            spin[i, 2] = left * speed / max(speed, _CREEPING) ** 2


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
