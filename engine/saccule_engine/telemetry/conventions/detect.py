"""Detect a motion's form, units and axes, as far as the user and the file leave them open."""

from collections.abc import Mapping, Set

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, choice
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import paths, velocities
from saccule_engine.telemetry.conventions.form import (
    Form,
    Rotation,
    Translation,
    form_with,
    shows_turning,
    used_roles,
)
from saccule_engine.telemetry.conventions.frames import plain_axes, up_axis
from saccule_engine.telemetry.conventions.gravity import find_scale, some_samples
from saccule_engine.telemetry.conventions.gyroscope import find_gyro_unit
from saccule_engine.telemetry.conventions.levelling import axes_from_gravity
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.declared import Declared, Frame
from saccule_engine.telemetry.recording import AXES, LARGEST_VALUE, ROLES
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import M_S_PER_UNIT, RAD_S_PER_UNIT

_STANDING_SPEED = 0.5  # in any unit of speed; a receiver at rest reads less
_NO_VERTICAL = (Translation.SPEED, Translation.COORDINATES)


def find_conventions(
    track: Track,
    roles: Set[str],
    declared: Declared,
    named_units: Mapping[str, str | None],
    notices: Notices,
    *,
    is_virtual: bool = False,
    is_paired: bool = False,
) -> Conventions:
    """`roles` are the axes that were given, and `named_units` a file's units by quantity."""
    if declared.includes_head and not is_virtual:
        raise InputError(
            "invalid_request",
            "includes_head belongs to a game's camera. Send this path as virtual_motion "
            "(--virtual).",
        )
    frame = declared.frame or _frame_of_travel_along_z(track, notices)
    form = form_with(_translation(track, roles, frame), roles, up_axis(frame))
    track = _without_spare_quantities(track, form, roles, notices)
    values = track.values
    acceleration_unit, includes_gravity = None, False
    if "acceleration" in values:
        scale = find_scale(
            some_samples(values["acceleration"]),
            declared.acceleration_unit or named_units.get("acceleration"),
            declared.includes_gravity,
            notices,
            is_unreal=frame == "unreal",
            has_vertical=f"acceleration.{up_axis(frame)}" in roles,
        )
        acceleration_unit, includes_gravity = scale.unit, scale.includes_gravity
    if includes_gravity:
        axes = axes_from_gravity(track, scale.unit, frame, notices)
    elif form.has_coordinates:
        axes = plain_axes("ned" if frame == "ned" else "ros")
    else:
        axes = plain_axes(frame or _frame_without_gravity(track, notices))
    position_unit = speed_unit = gyro_unit = speeds = None
    if "position" in values:
        position_unit = declared.position_unit or named_units.get("position")
        position_unit = position_unit or _assumed_position_unit(track, axes.frame, notices)
    if name := next((name for name in ("speed", "velocity") if name in values), None):
        usual = "cm/s" if name == "velocity" and frame == "unreal" else "m/s"
        speed_unit = declared.speed_unit or named_units.get(name) or usual
        speeds = np.linalg.norm(values[name].clip(-LARGEST_VALUE, LARGEST_VALUE), axis=1)
        speeds *= M_S_PER_UNIT[speed_unit]
    if "angular_velocity" in values:
        gyro_unit = find_gyro_unit(
            track.time_s,
            values["angular_velocity"],
            values["acceleration"] if includes_gravity else None,
            speeds,
            declared.angular_velocity_unit or named_units.get("angular_velocity"),
            notices,
        )
    if form.has_velocity:
        rad_s = RAD_S_PER_UNIT[gyro_unit or "rad/s"]
        if velocities.is_on_the_body(track, axes, rad_s, declared.velocity_axes, notices):
            form = form_with(Translation.BODY_VELOCITY, roles, up_axis(frame))
    conventions = Conventions(
        form=form,
        acceleration_unit=acceleration_unit,
        angular_velocity_unit=gyro_unit,
        position_unit=position_unit,
        speed_unit=speed_unit,
        includes_gravity=includes_gravity,
        frame=axes.frame,
        levelling=axes.levelling.tolist(),
        levelled_deg=round(axes.tilt_deg, 1),
        is_virtual=is_virtual,
        is_paired=is_paired,
        includes_head=declared.includes_head,
    )
    _notice_missing_motion(conventions, roles, notices)
    _notice_unused_travel(conventions, roles, notices)
    return conventions


def _translation(track: Track, roles: Set[str], frame: Frame | None) -> Translation:
    """Of several sources of one motion, take the one that needs the least differentiating."""
    given = track.values.keys()
    if "acceleration" in given:
        return Translation.ACCELERATION
    if "position" in given and not _is_heave(track, roles, frame):
        return Translation.POSITION
    if "velocity" in given:
        return Translation.WORLD_VELOCITY  # until its unit and axes are known
    has_height = bool(given & {"position", "altitude_m"})
    if "speed" in given and (shows_turning(roles) or "coordinates" not in given):
        return Translation.SPEED_AND_HEIGHT if has_height else Translation.SPEED
    if "coordinates" in given:
        return Translation.COORDINATES_AND_HEIGHT if has_height else Translation.COORDINATES
    return Translation.POSITION if "position" in given else Translation.NONE


def _is_heave(track: Track, roles: Set[str], frame: Frame | None) -> bool:
    """Whether the position gives only a height. A path that rests at the origin is still a path."""
    level = [at for at, axis in enumerate(AXES) if axis != up_axis(frame)]
    if not any(f"position.{AXES[at]}" in roles for at in level):
        return True
    values = track.values
    is_under_way = "speed" in values and np.abs(values["speed"]).max() > _STANDING_SPEED
    return (is_under_way or "coordinates" in values) and not values["position"][:, level].any()


def _frame_of_travel_along_z(track: Track, notices: Notices) -> Frame | None:
    """A position on z alone is a height, unless the speed shows that it is the way ahead."""
    values = track.values
    if not {"position", "speed"} <= values.keys() or values["position"][:, :2].any():
        return None
    if "acceleration" in values or not paths.follows_speed(
        track.time_s, values["position"][:, 2], values["speed"][:, 0]
    ):
        return None
    notices.add(
        "frame_assumed",
        "position.z follows the speed, so up was taken to be y (frame unity). Set frame if that "
        "is wrong.",
    )
    return "unity"


def _without_spare_quantities(track: Track, form: Form, roles: Set[str], notices: Notices) -> Track:
    used = {ROLES[role][0] for role in used_roles(form, roles)}
    if not form.has_coordinates:  # a gyroscope that a path cannot use has a warning of its own
        used |= track.values.keys() & {"angular_velocity"}
    if spare := track.values.keys() - used:
        unused = " and ".join(sorted(spare)).replace("coordinates", "latitude and longitude")
        notices.add("not_needed", f"The rest gives the motion, so {unused} went unused.")
    return Track(track.time_s, {name: each for name, each in track.values.items() if name in used})


def frame_of_path(values: dict[str, Floats]) -> Frame:
    """Where y is up, quaternions suggest OpenXR and Euler angles Unity. They differ by a mirror."""
    if not paths.is_y_up(values.get("position"), values.get("orientation")):
        return "ros"
    return "unity" if "euler_deg" in values else "openxr"


def _frame_without_gravity(track: Track, notices: Notices) -> Frame:
    values = track.values
    if "velocity" in values:
        values = values | {"position": velocities.integrated(track.time_s, values["velocity"])}
    is_posed = "orientation" in values or {"position", "euler_deg"} <= values.keys()
    is_vertical = not is_posed and not any(each[:, :2].any() for each in values.values())
    if is_vertical or "speed" in values:
        return "ros"  # z alone is plainly meant as the vertical, and a speed runs along x
    frame = frame_of_path(values)
    notices.add(
        "frame_assumed",
        f"With no gravity to show it, up was taken to be {up_axis(frame)} (frame {frame}). Set "
        "frame if that is wrong.",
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
            choices=[
                choice("From Unreal, in cm", frame="unreal"),
                *(
                    choice(f"In {u}", position_unit=u)
                    for u in paths.bearable_units(track.time_s, track.values["position"])
                ),
            ],
        )
    notices.add(
        "position_unit_assumed", f"position was read in {unit}. Set position_unit if that is wrong."
    )
    return unit


def _notice_unused_travel(conventions: Conventions, roles: Set[str], notices: Notices) -> None:
    """A whole recording has such axes filled, and a stream does not."""
    level = {f"acceleration.{axis}" for axis in AXES if axis != up_axis(conventions.frame)}
    travels = roles & {"speed", "velocity.x", "latitude_deg"}
    if conventions.acceleration_unit and travels and not level <= roles:
        notices.add(
            "motion_unused",
            "The acceleration lacks a level axis, and the speed or path beside it was not used. "
            "Send both level axes of acceleration, or leave it out.",
            is_doubt=True,
        )


def _notice_missing_motion(conventions: Conventions, roles: Set[str], notices: Notices) -> None:
    translation, rotation = form = conventions.form
    if translation in _NO_VERTICAL:
        notices.add(
            "no_vertical",
            "A speed or a place on the map shows no vertical motion, so bumps and hills are "
            "missing from the result. Send an accelerometer's data to have them count.",
        )
    if form.has_speed or translation is Translation.BODY_VELOCITY:
        if not shows_turning(roles):
            notices.add(
                "no_turning",
                "With no yaw rate or heading beside the speed, bends are missing, so the result is "
                "too low. Add angular_velocity.z or heading_deg.",
                is_doubt=translation is not Translation.SPEED_AND_HEIGHT,  # a heave outweighs them
            )
    elif rotation is Rotation.NONE and translation is not Translation.ACCELERATION:
        unused = ", and angular_velocity was not used" if conventions.angular_velocity_unit else ""
        lost = " The camera's turning is missing from the result." * conventions.is_virtual
        notices.add(
            "no_orientation",
            f"With no orientation, the axes are the world's and not the rider's{unused}.{lost}",
            is_doubt=conventions.is_virtual,
        )
    elif rotation is Rotation.NONE:
        notices.add(
            "no_gyro",
            "With no angular velocity, any tilt of the sensor counts as acceleration. Add a "
            "gyroscope's data to tell them apart.",
            is_doubt=conventions.is_virtual,
        )
    elif rotation is Rotation.RATES and not conventions.includes_gravity:
        notices.add(
            "tilt_ignored",
            "The acceleration has no gravity in it, so tilt does not show there. Only the yaw "
            "rate was used. Send the raw accelerometer to have roll and pitch count.",
        )
