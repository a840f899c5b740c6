"""The units and axes of a recording: declared, named in the file, or worked out from the data."""

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import Declared, Frame
from saccule_engine.telemetry.frames import Axes, find_axes, notice_turning, plain_axes
from saccule_engine.telemetry.gyro_units import find_gyro_unit
from saccule_engine.telemetry.motion import Layout
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import SI_PER_UNIT, find_scale, some_samples

M_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}


class Conventions(BaseModel, frozen=True):
    """A unit is None where its quantity was not given."""

    acceleration_unit: str | None
    angular_velocity_unit: str | None
    position_unit: str | None
    has_orientation: bool
    includes_gravity: bool
    frame: Frame
    levelling: list[list[float]]
    levelled_deg: float

    @property
    def axes(self) -> Axes:
        return Axes(self.frame, np.array(self.levelling), self.levelled_deg)

    @property
    def has_poses(self) -> bool:
        return self.has_orientation or self.position_unit is not None

    @property
    def layout(self) -> Layout:
        if self.has_orientation and not self.includes_gravity:
            return ("force", "spin", "gravity")
        return (
            ("force", "spin") if self.has_orientation or self.angular_velocity_unit else ("force",)
        )


def find_conventions(
    track: Track, declared: Declared, named_units: dict[str, str | None], notices: Notices
) -> Conventions:
    """`named_units` are those that a file gives for each quantity."""
    values = track.values
    acceleration_unit, includes_gravity = None, False
    if "acceleration" in values:
        some = some_samples(values["acceleration"])
        unit = declared.acceleration_unit or named_units.get("acceleration")
        scale = find_scale(some, unit, declared.includes_gravity, notices)
        acceleration_unit, includes_gravity = scale.unit, scale.includes_gravity
    if includes_gravity:
        axes = _axes_from_gravity(track, scale.unit, declared.frame, notices)
    else:
        axes = plain_axes(declared.frame or _frame_without_gravity(track, notices))
    position_unit = None
    if "position" in values:
        position_unit = declared.position_unit or named_units.get("position")
        if position_unit is None:
            position_unit = "cm" if axes.frame == "unreal" else "m"
            notices.add(
                "position_unit_assumed",
                f"position was read in {position_unit}. Set position_unit if that is wrong.",
            )
    gyro_unit = None
    if "angular_velocity" in values:
        gyro_unit = find_gyro_unit(
            track.time_s,
            values["angular_velocity"],
            values["acceleration"] if includes_gravity else None,
            declared.angular_velocity_unit or named_units.get("angular_velocity"),
            notices,
        )
    _notice_missing_rotation(set(values), includes_gravity, notices)
    return Conventions(
        acceleration_unit=acceleration_unit,
        angular_velocity_unit=gyro_unit,
        position_unit=position_unit,
        has_orientation="orientation" in values,
        includes_gravity=includes_gravity,
        frame=axes.frame,
        levelling=axes.levelling.tolist(),
        levelled_deg=round(axes.tilt_deg, 1),
    )


def _axes_from_gravity(track: Track, unit: str, frame: Frame | None, notices: Notices) -> Axes:
    force, limit = track.values["acceleration"], 10 * G / SI_PER_UNIT[unit]
    starts = np.unique(
        np.searchsorted(track.time_s, np.arange(0, track.time_s[-1], 2.0) + track.time_s[0])
    )
    starts = starts[starts < len(force)]
    sums, sizes = np.add.reduceat(force, starts), np.diff(starts, append=len(force))
    is_sound = np.abs(sums).max(axis=1) < 0.3 * limit * sizes  # a spike spoils its block
    if is_sound.any():
        sums, sizes = sums[is_sound], sizes[is_sound]
        mean = sums.sum(axis=0) / sizes.sum()
        notice_turning(sums, notices)
    else:
        mean = np.median(force, axis=0)
    duration_s = float(track.time_s[-1] - track.time_s[0])
    return find_axes(mean * SI_PER_UNIT[unit], duration_s, frame, unit != "m/s^2", notices)


def _frame_without_gravity(track: Track, notices: Notices) -> Frame:
    """Heads and vehicles turn mostly about the vertical, which tells y-up from z-up."""
    frame: Frame = "ros"
    if "orientation" in track.values:
        squares: Floats = np.mean(some_samples(track.values["orientation"]) ** 2, axis=0)
        if squares[2] > 2 * squares[3] + 1e-4:
            frame = "openxr"
    elif all(not values[:, :2].any() for values in track.values.values()):
        return frame  # z alone is plainly meant as the vertical
    notices.add(
        "frame_assumed",
        f"With no gravity to show it, up was taken to be {'z' if frame == 'ros' else 'y'} (frame "
        f"{frame}). Set frame if that is wrong.",
    )
    return frame


def _notice_missing_rotation(given: set[str], includes_gravity: bool, notices: Notices) -> None:
    if "orientation" in given:
        return
    if "position" in given:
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
