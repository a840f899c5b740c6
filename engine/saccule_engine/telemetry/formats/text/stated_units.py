"""Units that a file states apart from its columns' names. They are added to the names."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Mapping

from pydantic import ValidationError

from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.words import measured_in, unit_named

_SUBJECTS = {
    "acceleration": r"unit|acc|force|\b[xyz]\b",
    "angular_velocity": r"unit|gyr|angular|rotation|rate",
    "position": r"\bpos|coordinate|location|\b[xyz]\b|^\W*(length )?units?\b",
    "time": r"\btime|stamp",
}
_STATED = re.compile(r"(?:\bin|\band|[:=,\t(\[])[\s\"]*([^\s,;:=()\[\]\"]+)")
# A sensor's range or a step of time has a unit too, which need not be that of the samples.
_OF_SOMETHING_ELSE = re.compile(
    r"(?<![\w^/*-])\d|range|scale|resol|sensitiv|lsb|noise|bias|offset|interval|accuracy|thresh"
)


def with_unit(name: str, unit: str) -> str:
    """A unit in the name itself stays."""
    named = meaning(name)
    has_unit = name.endswith((f"({unit})", f"[{unit}]")) or (named and named.unit)
    return name if has_unit or not unit else f"{name} ({unit})"


def quantity_measured_in(unit: str) -> str | None:
    measured = measured_in(unit_named(unit))
    return measured if measured in _SUBJECTS else None


def units_in(preamble: str) -> dict[str, str]:
    """By quantity, from lines such as `Units: g, deg/s` and `# time in ms`."""
    found: dict[str, set[str]] = defaultdict(set)
    for line in preamble.lower().split("\n"):
        for word in () if _OF_SOMETHING_ELSE.search(line) else _STATED.findall(line):
            quantity, unit = quantity_measured_in(word), unit_named(word)
            if unit and quantity in _SUBJECTS and re.search(_SUBJECTS[quantity], line):
                found[quantity].add(unit)
    return {quantity: units.pop() for quantity, units in found.items() if len(units) == 1}


def apply_units(table: Table, units: Mapping[str, str]) -> None:
    """To the columns of each quantity. With no header, it is what the file declares."""
    if not table.has_header:
        for quantity, unit in units.items():
            with contextlib.suppress(ValidationError):
                stated = Declared.model_validate({f"{quantity}_unit": unit})
                table.declared |= stated.model_dump(exclude_none=True)
        return
    meanings = [meaning(name) for name in table.names]
    unclaimed = set(units) - {"time"} - {named.quantity for named in meanings if named}
    bare = unclaimed.pop() if len(unclaimed) == 1 else None  # what x, y and z alone must then be
    for at, named in enumerate(meanings):
        own = named and named.quantity
        is_bare = own is None or (own == "gyro_or_gravity" and bare == "angular_velocity")
        if named and (stated_unit := units.get((bare if is_bare else own) or "")):
            table.names[at] = with_unit(table.names[at], stated_unit)
