"""A column's name is a hypothesis. Here the data bear it out or not, by the tests in physics/.

`identify` settles what each set of columns is, before one is chosen. `complete` settles the units
and signs that the chosen ones left open. Where two readings stay possible and differ much, both
raise an error that names the field for each.
"""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import frame_of_path
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.frames import roll_pitch_yaw_order
from saccule_engine.telemetry.physics import paths
from saccule_engine.telemetry.physics.gravity import gravity_size, steady_length
from saccule_engine.telemetry.recording import QUANTITIES, Channel
from saccule_engine.telemetry.tables.channels import read_channels
from saccule_engine.telemetry.tables.names import is_other_sensor, quantities_in
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import Vector, find_vectors
from saccule_engine.telemetry.tables.vehicle_names import ON_THE_ROAD
from saccule_engine.telemetry.units import (
    DEG_PER_UNIT,
    EARTH_RADIUS_M,
    M_PER_UNIT,
    M_S2_PER_UNIT,
    M_S_PER_UNIT,
)

TURNS = ("orientation", "euler_deg", "euler_xyz", "heading_deg")
_FASTEST_CAR = 75.0  # m/s


@dataclass
class Findings:
    declared: DeclaredForFiles  # by the user or the file
    notices: Notices
    facts: dict[str, Any] = field(default_factory=dict)  # as if the file had declared them
    evidence: dict[str, str] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)  # those that turned out to be others


def identify(tables: list[Table], declared: DeclaredForFiles) -> list[Vector]:
    """Every quantity that the names, or failing them the data, point to."""
    vectors = []
    is_open = not any(role.startswith(("acc", "pos")) for role in declared.columns or ())
    for table in tables:
        own = [vector for vector in find_vectors(table) if _is_borne_out(vector)]
        hints = quantities_in(_file_word(table))
        forces = [vector for vector in own if vector.quantity == "acceleration"]
        for vector in forces:
            if vector.is_lone and not vector.gravity:
                _place_lone_acceleration(vector, own, declared)
        has_acceleration = any(vector.is_ample and not vector.is_lone for vector in forces)
        for vector in own:
            is_unnamed = vector.quantity in (None, "acceleration")
            if vector.quantity == "gyro_or_gravity":
                vector.quantity = _gyro_or_gravity(vector, forces, hints)
            elif len(tables) > 1 and hints == {"gravity"} and is_unnamed:
                vector.quantity = "gravity"
            elif vector.quantity is None and not has_acceleration:
                _name_by_file(vector, hints, is_alone=len(tables) == 1)
                if vector.quantity is None and is_open:
                    _path_or_acceleration(vector, own, hints, declared)
        vectors += [vector for vector in own if vector.axes]
    _guess_the_rest(vectors, len(tables))
    return vectors


def _file_word(table: Table) -> str:
    return re.sub(r"[\W_]", "", table.name.lower().rpartition("/")[2].rsplit(".", 1)[0])


def _is_borne_out(vector: Vector) -> bool:
    if vector.quantity == "coordinates":
        return bool(np.all(np.abs(vector.first_rows) <= (90, 360)))
    if vector.quantity == "acceleration" and vector.stem == "f" and len(vector.first_rows):
        return round(steady_length(vector.first_rows) or 0, 2) != 1  # a forward vector is no force
    return True


def _gyro_or_gravity(vector: Vector, forces: list[Vector], hints: set[str]) -> str:
    """gx, gy and gz. Gravity alone never changes its length, and comes in the force's unit."""
    if not forces:
        return (
            "acceleration"
            if vector.gravity or "angular_velocity" not in hints
            else "angular_velocity"
        )
    is_gravity = vector.gravity and steady_length(vector.first_rows)
    if is_gravity and all(force.gravity in (None, vector.gravity) for force in forces):
        return "gravity"
    return "angular_velocity"


def _name_by_file(vector: Vector, hints: set[str], *, is_alone: bool) -> None:
    if "acceleration" in hints and (vector.gravity or len(hints) == 1):
        vector.quantity = "acceleration"
    elif "angular_velocity" in hints:
        vector.quantity = "angular_velocity"
    elif not is_alone and (hints - {"position"} or is_other_sensor(_file_word(vector.table))):
        vector.quantity = "other"


def _path_or_acceleration(
    vector: Vector, own: list[Vector], hints: set[str], declared: DeclaredForFiles
) -> None:
    """Bare x, y and z. What shows neither gravity nor a path is left to `_guess_the_rest`."""
    if not len(first := vector.first_rows):
        return
    others = {each.quantity for each in own}
    is_posed = "orientation" in others or "position" in hints or bool(declared.position_unit)
    is_told = bool(declared.acceleration_unit or declared.includes_gravity is not None)
    has_context = bool(others & {*TURNS, "speed"})
    is_rough = not paths.is_smooth(first)
    if is_told and not is_posed:
        vector.quantity = "acceleration" if vector.gravity else None
    elif is_posed and (vector.gravity != G or not (is_rough or gravity_size(first, 0.03))):
        _take_as_path(vector, "It goes with an orientation, or is said to be a position.")
    elif vector.gravity and (is_rough or (gravity_size(first, 0.07) and not has_context)):
        vector.quantity, vector.evidence = "acceleration", "It has the size of gravity."
    elif has_context or not is_rough:
        _judge_whole(vector, own, declared)


def _judge_whole(vector: Vector, own: list[Vector], declared: DeclaredForFiles) -> None:
    """The first rows may be a standstill, or one long braking."""
    if (whole := _witness(vector, declared)) is None:
        return
    values = np.clip(whole.values, -1e15, 1e15)
    level, spread = float(np.linalg.norm(values.mean(axis=0))), paths.spread(values)
    speed = _witness(next((each for each in own if each.quantity == "speed"), None), declared)
    sizes = np.linalg.norm(paths.thinned(values), axis=1)
    has_gravity = gravity_size(values, 0.07) and sizes.std() < 0.3 * sizes.mean()
    is_a_head = len(vector.axes) == 3 and paths.is_at_head_height(values)
    if speed and _speed_ratio(whole, speed, declared):
        _take_as_path(vector, "Its rate of change matches the column of speed.")
    elif not paths.is_smooth(values) or (has_gravity and not (is_a_head and own[1:])):
        vector.quantity = "acceleration" if gravity_size(values) else None
    elif not has_gravity and (is_a_head or spread > G / 2 or level > 2 * G):
        _take_as_path(vector, "It is smooth, and has neither gravity's size nor a mean of zero.")
    elif has_gravity or level > max(0.5, spread) or any(v.quantity in TURNS for v in own):
        names = vector.names(with_table=False)
        flag = f".{''.join(vector.axes)}={','.join(names)}"
        raise InputError(
            "ambiguous_columns",
            f"{listed(names)} are as smooth as a path, but could be an acceleration too. Name them "
            f"in `columns` as position (--column {quoted('position' + flag, 200)}) or as "
            f"acceleration (--column {quoted('acceleration' + flag, 200)}).",
        )


def _take_as_path(vector: Vector, evidence: str) -> None:
    vector.quantity, vector.is_guess, vector.evidence = "position", True, evidence


def _place_lone_acceleration(vector: Vector, own: list[Vector], declared: DeclaredForFiles) -> None:
    """With no axis in its name it is vertical, unless it goes with a lateral one or a speed."""
    column = vector.axes["z"]
    for other in own:
        if other.quantity == "acceleration" and "y" in other.axes and "x" not in other.axes:
            other.axes["x"], vector.axes = column, {}
            other.evidence = "The acceleration with no axis in its name completes the lateral one."
            return
    speed = _witness(next((each for each in own if each.quantity == "speed"), None), declared)
    if speed and (whole := _witness(vector, declared)):
        gained, measured = _gains(speed, whole, 2, declared)
        if gained @ measured > 0.4 * np.linalg.norm(gained) * np.linalg.norm(measured):
            vector.axes, vector.evidence = {"x": column}, "It follows the changes of speed."


def _guess_the_rest(vectors: list[Vector], table_count: int) -> None:
    known = [v for v in vectors if v.quantity in ("acceleration", "position")]
    has_gyro = any(vector.quantity == "angular_velocity" for vector in vectors)
    for vector in vectors:
        if vector.quantity is None and not known:
            vector.quantity, vector.is_guess = "acceleration", True
            vector.evidence = "It does not wander as a path does."
        elif vector.quantity is None and table_count == 2 and not has_gyro:
            is_pair = known[0].table is not vector.table and known[0].gravity
            vector.quantity, vector.is_guess = ("angular_velocity" if is_pair else None), True


def complete(
    channels: dict[str, Channel], chosen: dict[str, Vector], found: list[Vector], out: Findings
) -> None:
    """It changes `channels` in place. `found` are all the file's vectors, as witnesses."""
    declared = out.declared

    def witness(*quantities: str) -> Channel | None:
        return _witness(next((v for v in found if v.quantity in quantities), None), declared)

    out.evidence |= {name: vector.evidence for name, vector in chosen.items() if vector.evidence}
    if (speed := channels.get("speed")) and not (speed.unit or declared.speed_unit):
        _find_speed_unit(speed, witness("coordinates"), chosen["speed"], out)
    if (force := channels.get("acceleration")) and "z" not in (axes := chosen["acceleration"].axes):
        names = " ".join(chosen["acceleration"].names(with_table=False))
        if ON_THE_ROAD.search(names) or chosen["acceleration"].evidence:
            out.facts |= {"includes_gravity": False, "frame": "ros"}
        if "x" in axes and not (force.unit or declared.acceleration_unit):
            _find_force_unit(force, witness("speed"), out)
    if (path := channels.get("position")) and not (path.unit or declared.position_unit):
        _find_path_unit(path, witness("speed"), out)
    for name in set(channels) & set(TURNS[1:]):
        _settle_angles(name, channels, chosen[name], out)
    if (fixes := channels.get("coordinates")) and fixes.unit == "rad":
        channels["coordinates"] = replace(fixes, values=np.degrees(fixes.values))


def _find_speed_unit(speed: Channel, fixes: Channel | None, vector: Vector, out: Findings) -> None:
    name = quoted(vector.names(with_table=False)[0])
    if fixes:
        latitude, longitude = np.radians(fixes.values).T
        metres = EARTH_RADIUS_M * np.stack([latitude, longitude * np.cos(latitude[0])], axis=1)
        factor = _speed_ratio(replace(fixes, values=metres), speed, out.declared)
        if unit := paths.nearest_unit(factor, M_S_PER_UNIT, 0.07):
            out.facts["speed_unit"] = unit
            out.evidence["speed_unit"] = "In this unit, it matches the latitude and longitude."
            return
    _, gains = paths.strides(_times(speed, out.declared), speed.values)
    top = float(np.quantile(np.abs(speed.values), 0.9))
    if top > _FASTEST_CAR or (len(gains) and np.quantile(np.abs(gains), 0.95) > 0.6 * G):
        raise InputError(
            "ambiguous_unit",
            f"{name} names no unit, and reaches {top:.3g} or changes too fast for a car in m/s. "
            "Set speed_unit (--speed-unit) to km/h, mph, kn or m/s.",
        )
    out.evidence["speed_unit"] = "Assumed, since a car could drive so in m/s."
    out.notices.add(
        "speed_unit_assumed",
        f"{name} names no unit, and was read in m/s, which makes {3.6 * top:.0f} km/h a usual top "
        "speed. Set speed_unit if that is wrong.",
    )


def _find_force_unit(force: Channel, speed: Channel | None, out: Findings) -> None:
    if speed:
        gained, measured = _gains(speed, force, 0, out.declared)
        factor = paths.ratio(gained * M_S_PER_UNIT[speed.unit or "m/s"], measured)
        units = {name: M_S2_PER_UNIT[name] for name in ("m/s^2", "g", "cm/s^2")}
        if unit := paths.nearest_unit(factor, units, 0.25):
            out.facts["acceleration_unit"] = unit
            out.evidence["acceleration_unit"] = "In this unit, it matches the changes of speed."


def _find_path_unit(path: Channel, speed: Channel | None, out: Findings) -> None:
    if speed and speed.unit and (factor := _speed_ratio(path, speed, out.declared)):
        metres = M_S_PER_UNIT[speed.unit] / factor
        if unit := paths.nearest_unit(metres, M_PER_UNIT, 0.1):
            out.facts["position_unit"] = unit
            out.evidence["position_unit"] = "In this unit, the path matches the column of speed."


def _settle_angles(name: str, channels: dict[str, Channel], vector: Vector, out: Findings) -> None:
    """To degrees, as roll, pitch and yaw or as a compass heading."""
    angles, path, frame = channels.pop(name), channels.get("position"), out.declared.frame
    largest = float(np.abs(angles.values).max())
    is_known = bool(angles.unit or vector.is_chosen or frame in ("unity", "unreal"))
    unit = angles.unit or ("deg" if is_known or largest > 2 * np.pi + 0.01 else "rad")
    if frame is None and (path or name == "euler_xyz"):
        frame = frame_of_path(
            {"euler_deg": angles.values} | ({"position": path.values} if path else {})
        )
    if name == "euler_xyz":
        _, y, z = 1 - np.abs(np.exp(1j * np.radians(angles.values * DEG_PER_UNIT[unit])).mean(0))
        if out.declared.frame is None:
            frame = out.facts["frame"] = "unity" if y > 10 * z else frame
            out.evidence["frame"] = "The path spreads least along up, and turns most about it."
            out.notices.add(
                "frame_assumed",
                f"The Euler angles were read as in frame {frame}. Set frame if that is wrong.",
            )
        order = roll_pitch_yaw_order(frame or "ros")
        name, angles = "euler_deg", replace(angles, values=angles.values[:, order])
        out.roles |= dict(zip((vector.roles[at] for at in order), QUANTITIES[name], strict=True))
    elif (
        path
        and frame == "ros"
        and list(vector.axes) == vector.components[-1:]
        and not vector.is_chosen
    ):
        units = [unit] if is_known else [unit, *DEG_PER_UNIT]
        if fitting := _along_the_path(name, angles, path, units, out.declared):
            (name, unit), is_known = fitting, True
            out.roles[vector.roles[-1]] = QUANTITIES[name][-1]
            yaw = angles.values[:, -1:]
            angles = replace(angles, values=yaw if name == "heading_deg" else yaw * [0, 0, 1])
            way = "clockwise from y" if name == "heading_deg" else "anticlockwise from x"
            out.evidence[name] = f"In {unit}, {way}, it points where the path goes."
    if not is_known and largest and (unit == "rad" or (largest < 45 and not path)):
        out.notices.add(
            "angle_unit_assumed",
            f"The angles name no unit and reach {largest:.3g}, so they were read in {unit}. If "
            "that is wrong, put (deg) or (rad) after their names in the header.",
        )
    channels[name] = Channel(angles.values * DEG_PER_UNIT[unit], angles.clock)


def _along_the_path(
    name: str, angles: Channel, path: Channel, units: list[str], declared: DeclaredForFiles
) -> tuple[str, str] | None:
    """The kind of angle and the unit in which it is the direction of travel. Ties go by name."""
    middles_s, velocity = paths.strides(_times(path, declared), path.values)
    nearest = np.searchsorted(_times(angles, declared), middles_s).clip(max=len(angles.values) - 1)
    fits = {}
    for kind in (name, "euler_deg", "heading_deg"):
        for unit in units:
            angle = np.radians(angles.values[nearest, -1] * DEG_PER_UNIT[unit])
            fit = paths.angle_fit(velocity, np.pi / 2 - angle if kind == "heading_deg" else angle)
            fits[kind, unit] = round(fit, 2)
    best = max(fits, key=fits.__getitem__)
    return best if fits[best] > 0.8 else None


def _witness(vector: Vector | None, declared: DeclaredForFiles) -> Channel | None:
    """All of a vector's rows, to judge by. Its faults are reported only if it is chosen."""
    if vector is None:
        return None
    try:
        return read_channels({"": vector}, declared, Notices())[0][""]
    except InputError:
        return None


def _times(channel: Channel, declared: DeclaredForFiles) -> Floats:
    if channel.clock:
        return np.clip(channel.clock.time_s + channel.clock.origin_s, -1e15, 1e15)
    return np.arange(len(channel.values)) / (declared.sample_rate_hz or 1.0)


def _speed_ratio(path: Channel, speed: Channel, declared: DeclaredForFiles) -> float | None:
    middles_s, velocity = paths.strides(_times(path, declared), path.values)
    stated = np.interp(middles_s, _times(speed, declared), speed.values[:, 0])
    return paths.ratio(np.linalg.norm(velocity, axis=1), np.abs(stated))


def _gains(
    speed: Channel, force: Channel, axis: int, declared: DeclaredForFiles
) -> tuple[Floats, Floats]:
    """The speed's rate of change, and one axis of the force at the same times."""
    middles_s, gained = paths.strides(_times(speed, declared), speed.values)
    time_s = _times(force, declared)
    area = np.cumsum(force.values[:, axis] * np.diff(time_s, prepend=time_s[0]))
    late, early = (np.interp(middles_s + half_s, time_s, area) for half_s in (0.25, -0.25))
    return gained[:, 0], 2 * (late - early)
