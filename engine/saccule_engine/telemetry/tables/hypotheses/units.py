"""The units and signs that a file left open, from how its columns agree with each other."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import frame_of_path
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.frames import roll_pitch_yaw_order
from saccule_engine.telemetry.physics import paths
from saccule_engine.telemetry.recording import QUANTITIES, Channel
from saccule_engine.telemetry.tables.hypotheses.witnesses import (
    all_rows,
    speed_gains,
    speed_ratio,
    times_s,
)
from saccule_engine.telemetry.tables.vectors import TURNS, Vector
from saccule_engine.telemetry.tables.vehicle_names import ON_THE_ROAD
from saccule_engine.telemetry.units import (
    DEG_PER_UNIT,
    EARTH_RADIUS_M,
    M_PER_UNIT,
    M_S2_PER_UNIT,
    M_S_PER_UNIT,
)

_FASTEST_CAR = 75.0  # m/s


@dataclass
class Findings:
    declared: DeclaredForFiles  # by the user or the file
    notices: Notices
    facts: dict[str, Any] = field(default_factory=dict)  # as if the file had declared them
    evidence: dict[str, str] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)  # those that turned out to be others


def complete(
    channels: dict[str, Channel], chosen: dict[str, Vector], found: list[Vector], out: Findings
) -> None:
    """It changes `channels` in place. `found` are all the file's vectors, as witnesses."""
    declared = out.declared

    def witness(*quantities: str) -> Channel | None:
        return all_rows(next((v for v in found if v.quantity in quantities), None), declared)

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
        factor = speed_ratio(replace(fixes, values=metres), speed, out.declared)
        if unit := paths.nearest_unit(factor, M_S_PER_UNIT, 0.07):
            out.facts["speed_unit"] = unit
            out.evidence["speed_unit"] = "In this unit, it matches the latitude and longitude."
            return
    _, gains = paths.strides(times_s(speed, out.declared), speed.values)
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
        gained, measured = speed_gains(speed, force, 0, out.declared)
        factor = paths.ratio(gained * M_S_PER_UNIT[speed.unit or "m/s"], measured)
        units = {name: M_S2_PER_UNIT[name] for name in ("m/s^2", "g", "cm/s^2")}
        if unit := paths.nearest_unit(factor, units, 0.25):
            out.facts["acceleration_unit"] = unit
            out.evidence["acceleration_unit"] = "In this unit, it matches the changes of speed."


def _find_path_unit(path: Channel, speed: Channel | None, out: Findings) -> None:
    if speed and speed.unit and (factor := speed_ratio(path, speed, out.declared)):
        metres = M_S_PER_UNIT[speed.unit] / factor
        if unit := paths.nearest_unit(metres, M_PER_UNIT, 0.1):
            out.facts["position_unit"] = unit
            out.evidence["position_unit"] = "In this unit, the path matches the column of speed."


def _settle_angles(name: str, channels: dict[str, Channel], vector: Vector, out: Findings) -> None:
    """To degrees, as roll, pitch and yaw or as a compass heading."""
    angles, path, frame = channels.pop(name), channels.get("position"), out.declared.frame
    largest = float(np.abs(angles.values).max())
    is_small = largest <= 2 * np.pi + 0.01
    is_known = bool(
        angles.unit or frame in ("unity", "unreal") or (vector.is_chosen and not is_small)
    )
    unit = angles.unit or ("rad" if is_small and not (is_known or vector.is_chosen) else "deg")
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
        and not (vector.is_chosen and is_known)
    ):
        units = [unit] if is_known else [unit, *DEG_PER_UNIT]
        if fitting := _along_the_path(name, angles, path, units, out.declared):
            (name, unit), is_known = fitting, True
            out.roles[vector.roles[-1]] = QUANTITIES[name][-1]
            yaw = angles.values[:, -1:]
            angles = replace(angles, values=yaw if name == "heading_deg" else yaw * [0, 0, 1])
            way = "clockwise from y" if name == "heading_deg" else "anticlockwise from x"
            out.evidence[name] = f"In {unit}, {way}, it points where the path goes."
    if not is_known and largest and (is_small or (largest < 45 and not path)):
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
    middles_s, velocity = paths.strides(times_s(path, declared), path.values)
    nearest = np.searchsorted(times_s(angles, declared), middles_s).clip(max=len(angles.values) - 1)
    fits = {}
    for kind in (name, "euler_deg", "heading_deg"):
        for unit in units:
            angle = np.radians(angles.values[nearest, -1] * DEG_PER_UNIT[unit])
            fit = paths.angle_fit(velocity, np.pi / 2 - angle if kind == "heading_deg" else angle)
            fits[kind, unit] = round(fit, 2)
    best = max(fits, key=fits.__getitem__)
    return best if fits[best] > 0.8 else None
