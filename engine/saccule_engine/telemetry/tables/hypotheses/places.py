"""Places on the Earth that are not written as plain degrees, or not named as such."""

import re
from dataclasses import replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Channel
from saccule_engine.telemetry.tables import rotations
from saccule_engine.telemetry.tables.hypotheses.findings import Findings, Guess
from saccule_engine.telemetry.tables.hypotheses.witnesses import all_rows, in_metres, times_s
from saccule_engine.telemetry.tables.unnamed import are_coordinates
from saccule_engine.telemetry.tables.vectors import Vector
from saccule_engine.telemetry.units import EARTH_RADIUS_M, M_PER_UNIT

_EARTH_DEG = np.array([90, 360])
_WHOLE_UNITS_A_DEGREE = 1e7  # as MAVLink, u-blox and others count
_SHORT_STEP_MIN = 0.2  # minutes of arc between fixes: 370 m
_RIDE_SPEEDS = (1.0, 100.0)  # m/s. A head that moves at 1 mm/s would pass the second, in degrees
_FASTEST_RESCALED_M_S, _LEAST_TRAVEL_S = 50.0, 10.0
_NEAR_ZERO_DEG = 0.01  # a simulator's map often starts at zero
_IN_SEMICIRCLES = re.compile(r"(?i)semicircle|position.?lat")  # Garmin's unit, and its name
_NEAR_THE_SURFACE = 0.005  # of the Earth's radius, which varies by 0.002 either way
_HIGHEST_M = 15_000.0  # above any airliner. A larger altitude with no unit is in mm


def in_degrees(fixes: Floats) -> Floats | None:
    """From degrees, whole ten-millionths of one, or NMEA's DDMM.MMM. None if they are no places."""
    largest = np.maximum(fixes.max(axis=0, initial=0), -fixes.min(axis=0, initial=0))
    if (largest <= _EARTH_DEG).all():
        return fixes
    sizes = np.abs(fixes)
    if sizes.max() > _WHOLE_UNITS_A_DEGREE and not (sizes % 1).any():
        fixes = fixes / _WHOLE_UNITS_A_DEGREE
    elif (sizes % 100 < 60).all() and np.abs(np.diff(fixes, axis=0)).sum() < _SHORT_STEP_MIN * len(
        fixes
    ):
        fixes = np.sign(fixes) * (sizes // 100 + sizes % 100 / 60)
    return fixes if (np.abs(fixes) <= _EARTH_DEG).all() else None


def as_coordinates(vector: Vector, declared: DeclaredForFiles) -> Guess | None:
    """Map software calls longitude x and latitude y. The value is the vector's axes, if so."""
    if vector.unit or declared.position_unit or not {"x", "y"} <= vector.axes.keys():
        return None
    if not are_coordinates(vector.first_rows[:, 1::-1]):
        return None
    axes = {"latitude_deg": vector.axes["y"], "longitude_deg": vector.axes["x"]}
    if (fixes := all_rows(Vector(vector.table, "coordinates", axes=axes), declared)) is None:
        return None
    is_a_ride = _RIDE_SPEEDS[0] < _top_speed(fixes, declared) < _RIDE_SPEEDS[1]
    return (
        Guess(axes, "As metres they would barely move. As degrees they are a ride.")
        if is_a_ride
        else None
    )


def _top_speed(fixes: Channel, declared: DeclaredForFiles) -> float:
    _, velocity = paths.strides(times_s(fixes, declared), in_metres(fixes).values)
    return float(np.quantile(np.linalg.norm(velocity, axis=1), 0.9)) if len(velocity) else 0.0


def _with_degrees(fixes: Channel, out: Findings) -> Channel:
    given, names = fixes.values, " ".join(fixes.columns.values())
    if fixes.unit == "rad":
        return replace(fixes, values=np.degrees(given), unit=None)
    degrees = in_degrees(given)
    is_whole = degrees is not given and not (given % 1).any()
    if is_whole and _IN_SEMICIRCLES.search(names):
        degrees = given * (180 / 2**31)
    read = replace(fixes, values=given if degrees is None else degrees, unit=None)
    is_stated = fixes.unit or _IN_SEMICIRCLES.search(names) or re.search("(?i)deg|e7", names)
    is_timed = fixes.clock or out.declared.sample_rate_hz
    if is_timed and not is_stated and (is_whole or degrees is given):
        return _rescaled(read, is_whole, out)
    return read


def _rescaled(read: Channel, is_whole: bool, out: Findings) -> Channel:
    """Radians, or millionths of a degree, read as a slow ride in or near the Gulf of Guinea."""
    factor, unit = (10.0, "millionths of a degree") if is_whole else (180 / np.pi, "radians")
    last = np.abs(read.values[-1])
    if last.min() < _NEAR_ZERO_DEG or (factor * last > _EARTH_DEG).any():
        return read
    other = replace(read, values=read.values * factor)
    speed = _top_speed(other, out.declared)
    # A parked receiver's noise has a speed too, but goes nowhere.
    travels = np.ptp(in_metres(other).values, axis=0).max() > _LEAST_TRAVEL_S * speed
    if not (travels and _RIDE_SPEEDS[0] < speed < _FASTEST_RESCALED_M_S):
        return read
    out.notices.add(
        "coordinate_unit_assumed",
        f"The latitude and longitude were read in {unit}, since otherwise they creep along near "
        "the equator. If that is wrong, write them in degrees, with (deg) after their names.",
        is_doubt=is_whole,  # part of that region is land
    )
    return other


def settle_places(channels: dict[str, Channel], out: Findings) -> None:
    """It changes `channels` in place."""
    if fixes := channels.get("coordinates"):
        channels["coordinates"] = _with_degrees(fixes, out)
    if height := channels.get("altitude_m"):
        is_in_mm = np.median(np.abs(height.values)) > _HIGHEST_M
        size = M_PER_UNIT[height.unit or ("mm" if is_in_mm else "m")]
        channels["altitude_m"] = replace(height, values=height.values * size, unit=None)
    path = channels.get("position")
    if path and not out.declared.frame and (local := _local_axes(path.values[0])) is not None:
        out.evidence["position"] = (
            "It is measured from the Earth's centre, so up is away from that."
        )
        channels["position"] = replace(path, values=_on_the_ground(path.values, local), unit="m")
        if velocity := channels.get("velocity"):
            channels["velocity"] = replace(velocity, values=velocity.values @ local.T)
        if turn := channels.get("orientation"):
            turns = local @ rotations.matrices(np.roll(turn.values, -1, axis=1))
            values = np.nan_to_num(np.roll(rotations.quaternions(turns), 1, axis=1))
            channels["orientation"] = replace(turn, values=values)


def _local_axes(place: Floats) -> Floats | None:
    """Rows of east, north and up, if this is a place on the Earth in ECEF."""
    radius = np.linalg.norm(place)
    # A northing in UTM can be as large, but then the height is small.
    if abs(radius / EARTH_RADIUS_M - 1) > _NEAR_THE_SURFACE or np.abs(place).min() < _HIGHEST_M:
        return None
    up = place / radius
    east = np.cross([0, 0, 1], up)
    east /= np.linalg.norm(east)
    return np.array([east, np.cross(up, east), up])


def _on_the_ground(position: Floats, local: Floats) -> Floats:
    """The height is measured from the centre, so that the Earth's curve is no hill."""
    placed = (position - position[0]) @ local.T
    radii = np.linalg.norm(position, axis=1)
    placed[:, 2] = radii - radii[0]
    return np.asarray(placed, np.float64)
