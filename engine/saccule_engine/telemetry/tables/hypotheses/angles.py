"""The unit of a file's angles, the axes that they turn about, and the way that a yaw runs."""

from dataclasses import replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.detect import frame_of_path
from saccule_engine.telemetry.conventions.frames import roll_pitch_yaw_order
from saccule_engine.telemetry.declared import DeclaredForFiles, Frame
from saccule_engine.telemetry.recording import QUANTITIES, Channel
from saccule_engine.telemetry.tables.hypotheses import quaternions
from saccule_engine.telemetry.tables.hypotheses.findings import Findings, Guess
from saccule_engine.telemetry.tables.hypotheses.witnesses import in_metres, times_s
from saccule_engine.telemetry.tables.vectors import Vector
from saccule_engine.telemetry.units import DEG_PER_UNIT, M_S_PER_UNIT

_FULL_TURN_RAD = 2 * np.pi + 0.01  # with room for rounding
_WRAP_RAD = 6.0  # a step of nearly a whole turn
_SMALL_FOR_DEGREES = 45.0  # angles that stay under this might be unwrapped radians
_STEEPEST_RAD = 0.7  # a roll or a pitch of 40 degrees, which no ship or platform keeps reaching
_PLAIN_TILT_RAD = 0.2  # under this, degrees would be too slight to have been worth logging
_TIGHTEST_BENDS = 0.7 * G  # what 95 % of a vehicle's lateral acceleration stays under
_SLIGHTEST_BENDS = 0.1  # m/s^2: what a car on a straight road still passes
_POINTS_ALONG = 0.8  # the mean cosine between a yaw and the direction of travel
_MOSTLY_ABOUT_Y = 10.0  # times the turning about z
_DEGREES = DEG_PER_UNIT | {"cdeg": 0.01}  # MAVLink and some lap timers count hundredths
_STATED, _USUAL, _ENGINES = "stated", "usual", "that is the engine's unit"


def settle_angles(
    name: str, channels: dict[str, Channel], vector: Vector, out: Findings
) -> tuple[str, Channel]:
    """As a quaternion with w first, as roll, pitch and yaw, or as a heading, in degrees."""
    angles, declared = channels[name], out.declared
    if name == "orientation":
        return name, quaternions.settle_quaternion(angles, vector, out)
    path, frame = channels.get("position"), declared.frame
    path = path if path and path.values[:, :2].any() else None
    unit = _unit(angles, vector, channels.get("speed"), declared)
    if path and frame in ("unity", "unreal") and unit.evidence == _ENGINES and vector.has_yaw:
        unit = _unit_in_a_game(angles, vector, path, declared) or unit
    if frame is None and (path or name == "euler_xyz"):
        place = {"position": path.values} if path else {}
        frame = frame_of_path({"euler_deg": angles.values} | place)
    if name == "euler_xyz":
        frame = declared.frame or _frame_of_euler(angles.values * _DEGREES[unit.value], frame)
        is_unity = declared.frame == "unity"
        if whole := quaternions.as_part_of_a_quaternion(angles, vector, is_unity, out):
            return "orientation", whole
        name, angles = "euler_deg", _by_axis(angles, frame, out)
    elif vector.has_yaw:
        yaw = vector.table.meaning(vector.axes["yaw"]) if "yaw" in vector.axes else None
        is_compass = name == "heading_deg" or bool(yaw and yaw.quantity == "heading_deg")
        if not path and "coordinates" in channels:
            path = in_metres(channels["coordinates"])
        is_known = unit.evidence == _STATED
        if path and frame in ("ros", None) and not (vector.is_chosen and is_known):
            units = [unit.value] if is_known else [unit.value, *DEG_PER_UNIT]
            if fit := _along_the_path(angles, path, is_compass, units, declared):
                is_compass, unit = fit.value[0], Guess(fit.value[1], _STATED)
                out.is_yaw_along_path = True
                is_lone = len(vector.axes) == 1
                out.evidence["heading_deg" if is_compass and is_lone else "euler_deg"] = (
                    fit.evidence
                )
        name, angles = _with_yaw(angles, _DEGREES[unit.value], is_compass, frame)
    _notice_unit(unit, angles.values, bool(path), out)
    return name, replace(angles, values=angles.values * _DEGREES[unit.value], unit=None)


def _unit(
    angles: Channel, vector: Vector, speed: Channel | None, declared: DeclaredForFiles
) -> Guess:
    """The evidence is `_STATED`, `_USUAL`, or the reason for a choice that stays in doubt."""
    values = angles.values
    is_small = np.abs(values).max() <= _FULL_TURN_RAD
    if angles.unit:
        return Guess(angles.unit, _STATED)
    if declared.frame in ("unity", "unreal"):
        if is_small and (np.abs(np.diff(values, axis=0)) > _WRAP_RAD).any():
            return Guess("rad", _USUAL)
        is_open = is_small and np.ptp(values, axis=0).max() > _STEEPEST_RAD
        return Guess("deg", _ENGINES if is_open else _STATED)
    if vector.is_chosen:
        return Guess("deg", "their role is in degrees" if is_small else _STATED)
    if not vector.has_yaw:
        tilt = float(np.quantile(np.abs(values - np.median(values, axis=0)).max(axis=1), 0.95))
        if tilt > _STEEPEST_RAD or not is_small:
            return Guess("deg", _USUAL)
        return Guess("rad", "they are small for degrees" if tilt > _PLAIN_TILT_RAD else _USUAL)
    bends = _bends(angles, speed, declared) if speed and vector.quantity != "euler_xyz" else None
    if is_small:
        is_over_the_top = (
            vector.quantity == "euler_deg" and np.mean(np.cos(values[:, 1]) < 0) > 0.05
        )
        if is_over_the_top or (bends or 0) > 3 * _TIGHTEST_BENDS:
            return Guess("deg", "in radians no vehicle could turn so")
        return Guess("rad", _USUAL)
    if len(vector.axes) == 1 and abs(values[0, -1]) > 720 and np.abs(values).max() <= 36_000:
        return Guess("cdeg", "hundredths of a degree, since they start beyond two turns")
    starts_small = abs(values[0, -1]) <= _FULL_TURN_RAD
    if starts_small and bends and bends < min(_TIGHTEST_BENDS, _SLIGHTEST_BENDS / np.radians(1)):
        return Guess("rad", "they start within one turn, and in degrees there would be no bends")
    return Guess("deg", _USUAL)


def _unit_in_a_game(
    angles: Channel, vector: Vector, path: Channel, declared: DeclaredForFiles
) -> Guess | None:
    """Radians, if only so does the yaw point where the path goes."""
    is_unity = declared.frame == "unity"
    ground = replace(path, values=path.values[:, [2, 0]]) if is_unity else path
    yaw = angles.values[:, 1 if is_unity and vector.quantity == "euler_xyz" else -1, None]
    fit = _along_the_path(replace(angles, values=yaw), ground, False, [*DEG_PER_UNIT], declared)
    return Guess("rad", _USUAL) if fit and fit.value == (False, "rad") else None


def _bends(angles: Channel, speed: Channel, declared: DeclaredForFiles) -> float | None:
    """The strong lateral acceleration, if the yaw is in radians."""
    yaw = angles.values[:, -1:]
    yaw = np.unwrap(yaw, axis=0) if np.abs(yaw).max() <= _FULL_TURN_RAD else yaw
    middles_s, rates = paths.strides(times_s(angles, declared), yaw)
    size = M_S_PER_UNIT[declared.speed_unit or speed.unit or "m/s"]
    lateral = (
        rates[:, 0] * size * np.interp(middles_s, times_s(speed, declared), speed.values[:, 0])
    )
    return float(np.quantile(np.abs(lateral), 0.95)) if len(lateral) else None


def _notice_unit(unit: Guess, values: Floats, has_path: bool, out: Findings) -> None:
    largest, is_doubt = float(np.abs(values).max()), unit.evidence not in (_STATED, _USUAL)
    is_open = largest <= _FULL_TURN_RAD or (largest < _SMALL_FOR_DEGREES and not has_path)
    if largest and (is_doubt or (unit.evidence == _USUAL and is_open)):
        out.notices.add(
            "angle_unit_assumed",
            f"The angles name no unit and reach {largest:.3g}, so they were read in {unit.value}"
            f"{f': {unit.evidence}' if is_doubt else ''}. If that is wrong, put (deg) or (rad) "
            "after their names in the header.",
            is_doubt=is_doubt,
        )


def _frame_of_euler(angles_deg: Floats, of_the_path: Frame | None) -> Frame:
    _, y, z = 1 - np.abs(np.exp(1j * np.radians(angles_deg)).mean(axis=0))
    return "unity" if y > _MOSTLY_ABOUT_Y * z else of_the_path or "ros"


def _by_axis(angles: Channel, frame: Frame, out: Findings) -> Channel:
    """From angles about x, y and z to roll, pitch and yaw."""
    if out.declared.frame is None:
        out.adopt(
            "frame", Guess(frame, "The path spreads least along up, and turns most about it.")
        )
        out.notices.add(
            "frame_assumed",
            f"The Euler angles were read as in frame {frame}. Set frame if that is wrong.",
        )
    order = roll_pitch_yaw_order(frame)
    roles = {
        f"euler_xyz.{'xyz'[at]}": r for at, r in zip(order, QUANTITIES["euler_deg"], strict=True)
    }
    columns = {roles[role]: name for role, name in angles.columns.items()}
    return replace(angles, values=angles.values[:, order], columns=columns)


def _with_yaw(
    angles: Channel, degrees_per_unit: float, is_compass: bool, frame: Frame | None
) -> tuple[str, Channel]:
    """A lone compass angle is a heading. With roll and pitch it is a ship's or a plane's yaw."""
    yaw = angles.values[:, -1:]
    if len(angles.columns) == 1:
        name, values = ("heading_deg", yaw) if is_compass else ("euler_deg", yaw * [0, 0, 1])
        columns = dict.fromkeys(QUANTITIES[name][-1:], *angles.columns.values())
        return name, replace(angles, values=values, columns=columns)
    if is_compass and frame in ("ros", None):  # their pitch is positive nose up, too
        east = 90 / degrees_per_unit
        return "euler_deg", replace(angles, values=angles.values * [1, -1, -1] + [0, 0, east])
    return "euler_deg", angles


def _along_the_path(
    angles: Channel, path: Channel, is_compass: bool, units: list[str], declared: DeclaredForFiles
) -> Guess | None:
    """Whether the yaw is a compass angle, and its unit, so that it is the direction of travel."""
    middles_s, velocity = paths.strides(times_s(path, declared), path.values)
    nearest = np.searchsorted(times_s(angles, declared), middles_s).clip(max=len(angles.values) - 1)
    fits = {}
    for is_clockwise in (is_compass, not is_compass):  # a tie goes by the name
        for unit in units:
            angle = np.radians(angles.values[nearest, -1] * _DEGREES[unit])
            fit = paths.angle_fit(velocity, np.pi / 2 - angle if is_clockwise else angle)
            fits[is_clockwise, unit] = round(fit, 2)
    best = max(fits, key=fits.__getitem__)
    way = "clockwise from y" if best[0] else "anticlockwise from x"
    evidence = f"In {best[1]}, {way}, it points where the path goes."
    return Guess(best, evidence) if fits[best] > _POINTS_ALONG else None
