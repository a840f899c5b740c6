"""A speed from the wheels' speeds, and a yaw rate from a curvature, for tables that lack them."""

import re
from typing import NamedTuple

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.tables.cells import has_numbers, read_numbers
from saccule_engine.telemetry.tables.names import is_no_motion, is_not_measured
from saccule_engine.telemetry.tables.table import Stated, Table
from saccule_engine.telemetry.tables.words import glue, split_name
from saccule_engine.telemetry.units import M_S_PER_UNIT

_CORNER = r"[fr][lr]|[lr]f|[vh][lr]|(front|rear)(left|right)|(left|right)(front|rear)?"
_WHEEL, _SPEED = "wheels?|whl", "speeds?|spd|vel(ocity)?"
_WHEEL_SPEED = re.compile(
    rf".{{0,30}}?(({_WHEEL})({_SPEED})({_CORNER})|({_CORNER})({_WHEEL})({_SPEED})"
    rf"|({_WHEEL})({_CORNER})({_SPEED})|({_SPEED})({_WHEEL})({_CORNER}))"
)
_CURVATURE = re.compile(r"(path|road|ego|vehicle|actual)?(curvature|kappa)(1p?m|radp?m|m1)?")
_TRAVEL = {"speed", "velocity", "position", "coordinates", None}
_TURNING = {"angular_velocity", "heading_deg", "euler_deg", "euler_xyz", "orientation"}


class Signal(NamedTuple):
    sources: list[int]
    column: Stated
    values: Floats


def speed_of_wheels(table: Table) -> Signal | None:
    names = [split_name(name) for name in table.names]
    wheels = [
        at
        for at, name in enumerate(names)
        if _WHEEL_SPEED.fullmatch(name.glued) and not (is_no_motion(name) or is_not_measured(name))
    ]
    if len(wheels) not in (2, 4) or _quantities(table, besides=wheels) & _TRAVEL:
        return None
    (unit, *other_units) = {names[at].unit or names[at].doubtful_unit for at in wheels}
    if other_units or unit not in (None, *M_S_PER_UNIT):  # a rate of spin needs the wheel's radius
        return None
    if not all(has_numbers(table, at) for at in wheels):
        return None
    return Signal(wheels, Stated("speed", "speed", unit), read_numbers(table, wheels).mean(axis=1))


def _quantities(table: Table, besides: list[int]) -> set[str | None]:
    """An axis with no quantity may be a position. One that its name only hints at is left out."""
    named = (each for at, each in enumerate(table.meanings()) if each and at not in besides)
    return {each.quantity for each in named if each.quantity or not each.is_loose}


def yaw_rate_of_curvature(table: Table, declared: DeclaredForFiles) -> Signal | None:
    meanings = {at: named for at, named in enumerate(table.meanings()) if named}
    speeds = [at for at, named in meanings.items() if named.quantity == "speed"]
    curvatures = [at for at, name in enumerate(table.names) if _CURVATURE.fullmatch(glue(name))]
    shown = _quantities(table, besides=speeds + curvatures)
    if len(speeds) != 1 or len(curvatures) != 1 or shown & (_TRAVEL | _TURNING):
        return None
    if not all(has_numbers(table, at) for at in speeds + curvatures):
        return None
    named = meanings[speeds[0]]
    m_s = named.scale * M_S_PER_UNIT[declared.speed_unit or named.unit or "m/s"]
    rates = m_s * read_numbers(table, speeds + curvatures).prod(axis=1)
    return Signal(curvatures, Stated("yaw rate", "angular_velocity.z", "rad/s"), rates)
