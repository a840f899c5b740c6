"""The units and axes of a recording: declared, named in the file, or worked out from the data."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.frames import Axes, find_axes, notice_turning, plain_axes
from saccule_engine.telemetry.conventions.gravity import find_scale, some_samples
from saccule_engine.telemetry.conventions.gyroscope import find_gyro_unit
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.declared import Declared, Frame
from saccule_engine.telemetry.recording import ANGLES
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import M_S2_PER_UNIT, M_S_PER_UNIT


def find_conventions(
    track: Track,
    declared: Declared,
    named_units: dict[str, str | None],
    notices: Notices,
    *,
    is_virtual: bool = False,
) -> Conventions:
    """`named_units` are those that a file gives for each quantity."""
    track = _needed(track, notices)
    values = track.values
    acceleration_unit, includes_gravity = None, False
    if "acceleration" in values:
        scale = find_scale(
            some_samples(values["acceleration"]),
            declared.acceleration_unit or named_units.get("acceleration"),
            declared.includes_gravity,
            notices,
            is_unreal=declared.frame == "unreal",
        )
        acceleration_unit, includes_gravity = scale.unit, scale.includes_gravity
    if includes_gravity:
        axes = _axes_from_gravity(track, scale.unit, declared.frame, notices)
    elif "coordinates" in values:
        axes = plain_axes("ros")
    else:
        axes = plain_axes(declared.frame or _frame_without_gravity(track, notices))
    position_unit = speed_unit = gyro_unit = None
    if "position" in values:
        position_unit = declared.position_unit or named_units.get("position")
        position_unit = position_unit or _assumed_position_unit(track, axes.frame, notices)
    if "speed" in values:
        speed_unit = declared.speed_unit or named_units.get("speed") or "m/s"
    if "angular_velocity" in values:
        gyro_unit = find_gyro_unit(
            track.time_s,
            values["angular_velocity"],
            values["acceleration"] if includes_gravity else None,
            values["speed"][:, 0].clip(-1e15, 1e15) * M_S_PER_UNIT[speed_unit]
            if speed_unit
            else None,
            declared.angular_velocity_unit or named_units.get("angular_velocity"),
            notices,
        )
    _notice_missing_rotation(set(values), includes_gravity, notices)
    return Conventions(
        acceleration_unit=acceleration_unit,
        angular_velocity_unit=gyro_unit,
        position_unit=position_unit,
        speed_unit=speed_unit,
        has_orientation=any(name in values for name in ANGLES),
        has_coordinates="coordinates" in values,
        has_compass="heading_deg" in values,
        includes_gravity=includes_gravity,
        frame=axes.frame,
        levelling=axes.levelling.tolist(),
        levelled_deg=round(axes.tilt_deg, 1),
        is_virtual=is_virtual,
    )


def _needed(track: Track, notices: Notices) -> Track:
    """Of several accounts of one motion, the one that takes the least differentiating."""
    given, spare = set(track.values), set()
    turns = given & {*ANGLES, "angular_velocity"}
    if "acceleration" in given or ("position" in given and track.values["position"][:, :2].any()):
        spare = {"speed", "coordinates"}
    elif "position" in given or ("speed" in given and turns):  # a heave goes with a speed
        spare = {"coordinates"}
    elif "coordinates" in given:
        spare = {"speed", *turns}
    if spare := spare & given:
        unused = " and ".join(sorted(spare)).replace("coordinates", "latitude and longitude")
        notices.add("not_needed", f"The rest gives the motion, so {unused} went unused.")
    return Track(track.time_s, {name: track.values[name] for name in given - spare})


def _axes_from_gravity(track: Track, unit: str, frame: Frame | None, notices: Notices) -> Axes:
    force = track.values["acceleration"]
    starts = np.unique(
        np.searchsorted(track.time_s, np.arange(0, track.time_s[-1], 2.0) + track.time_s[0])
    )
    starts = starts[starts < len(force)]
    with np.errstate(over="ignore", invalid="ignore"):
        sums, sizes = np.add.reduceat(force, starts), np.diff(starts, append=len(force))
        in_g = np.linalg.norm(sums, axis=1) / sizes * (M_S2_PER_UNIT[unit] / G)
    # A spike, a code or a dropout spoils its block.
    is_sound = (in_g > 0.1) & (in_g < 3)
    if is_sound.any():
        is_sound &= in_g < 1.3 * np.median(in_g[is_sound])
        sums, sizes = sums[is_sound], sizes[is_sound]
        mean = sums.sum(axis=0) / sizes.sum()
        notice_turning(sums, notices)
    else:
        mean = np.median(force, axis=0)
    duration_s = float(track.time_s[-1] - track.time_s[0])
    return find_axes(mean * M_S2_PER_UNIT[unit], duration_s, frame, unit != "m/s^2", notices)


def frame_of_path(values: dict[str, Floats]) -> Frame:
    """Where y is up, quaternions suggest OpenXR and Euler angles Unity. They differ by a mirror."""
    if not paths.is_y_up(values.get("position"), values.get("orientation")):
        return "ros"
    return "unity" if "euler_deg" in values else "openxr"


def _frame_without_gravity(track: Track, notices: Notices) -> Frame:
    values = track.values
    is_posed = "orientation" in values or {"position", "euler_deg"} <= values.keys()
    is_vertical = not is_posed and not any(each[:, :2].any() for each in values.values())
    if is_vertical or "speed" in values:
        return "ros"  # z alone is plainly meant as the vertical, and a speed runs along x
    frame = frame_of_path(values)
    notices.add(
        "frame_assumed",
        f"With no gravity to show it, up was taken to be {'z' if frame == 'ros' else 'y'} (frame "
        f"{frame}). Set frame if that is wrong.",
    )
    return frame


def _assumed_position_unit(track: Track, frame: Frame, notices: Notices) -> str:
    unit = "cm" if frame == "unreal" else "m"
    if unit == "m" and paths.is_too_wild_for_metres(track.time_s, track.values["position"]):
        raise InputError(
            "ambiguous_unit",
            "In metres, this path would be faster than 100 m/s and rougher than any flight. If it "
            "is from Unreal, which counts in cm, set frame to unreal (--frame unreal). Otherwise "
            "set position_unit (--position-unit) to cm, mm, ft or m.",
        )
    notices.add(
        "position_unit_assumed", f"position was read in {unit}. Set position_unit if that is wrong."
    )
    return unit


def _notice_missing_rotation(given: set[str], includes_gravity: bool, notices: Notices) -> None:
    if given & {"speed", "coordinates"} and "position" not in given:
        notices.add(
            "no_vertical",
            "A speed or a place on the map shows no vertical motion, so bumps and hills are "
            "missing from the result. Send an accelerometer's data to have them count.",
        )
    if given & {*ANGLES, "coordinates"}:
        return
    if "speed" in given:
        if "angular_velocity" not in given:
            notices.add(
                "no_turning",
                "With no yaw rate or heading beside the speed, bends are missing, so the result is "
                "too low. Add angular_velocity.z or heading_deg.",
            )
    elif "position" in given:
        unused = ", and angular_velocity was not used" if "angular_velocity" in given else ""
        notices.add(
            "no_orientation",
            f"With no orientation, the axes are the world's and not the rider's{unused}.",
        )
    elif "angular_velocity" not in given:
        notices.add(
            "no_gyro",
            "With no angular velocity, any tilt of the sensor counts as acceleration. Add a "
            "gyroscope's data to tell them apart.",
        )
    elif not includes_gravity:
        notices.add(
            "tilt_ignored",
            "The acceleration has no gravity in it, so tilt does not show there. Only the yaw "
            "rate was used. Send the raw accelerometer to have roll and pitch count.",
        )
