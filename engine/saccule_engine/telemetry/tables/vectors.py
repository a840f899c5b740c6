"""Sets of columns that may hold one quantity's axes."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.recording import QUANTITIES
from saccule_engine.telemetry.tables.cells import number_column, previewed
from saccule_engine.telemetry.tables.names import is_other_sensor, meaning, quantities_in
from saccule_engine.telemetry.tables.numbers import is_blank, is_number
from saccule_engine.telemetry.tables.table import Table, as_text
from saccule_engine.telemetry.units import gravity_size


@dataclass(eq=False)
class Vector:
    table: Table
    quantity: str | None
    stem: str = ""
    axes: dict[str, int] = field(default_factory=dict)
    is_guess: bool = False

    @property
    def components(self) -> str:
        return QUANTITIES.get(self.quantity or "", "xyz")

    @cached_property
    def gravity(self) -> float | None:
        """Its size in the first rows, if they show it."""
        try:
            columns = [
                previewed(self.table, number_column(self.table, at)) for at in self.axes.values()
            ]
        except InputError:  # it is reported if this vector is chosen
            return None
        values: Floats = np.stack(columns, axis=1)
        values = values[np.isfinite(values).all(axis=1)]
        return gravity_size(values) if len(values) else None

    def names(self, *, with_table: bool) -> list[str]:
        before = f"{self.table.name}: " if with_table else ""
        return [before + self.table.names[self.axes[a]] for a in self.components if a in self.axes]


def find_vectors(tables: list[Table]) -> list[Vector]:
    """Every quantity that the names, or failing them the data, point to."""
    vectors = []
    for table in tables:
        own = _named(table) if table.has_header else _by_position(table)
        has_quaternion = any(vector.quantity == "orientation" for vector in own)
        has_acceleration = any(vector.quantity == "acceleration" for vector in own)
        hints = quantities_in(_file_word(table))
        for vector in own:
            if vector.quantity == "gyro_or_gravity":
                is_force = vector.gravity or not (has_acceleration or "angular_velocity" in hints)
                kinds = ("gravity" if has_acceleration else "acceleration", "angular_velocity")
                vector.quantity = kinds[0 if is_force else 1]
            elif (
                len(tables) > 1
                and hints == {"gravity"}
                and vector.quantity in (None, "acceleration")
            ):
                vector.quantity = "gravity"
            elif vector.quantity is None and not has_acceleration:
                _name_bare_axes(vector, hints, has_quaternion, is_alone=len(tables) == 1)
        vectors += own
    _guess_the_rest(vectors, len(tables))
    return vectors


def _file_word(table: Table) -> str:
    return re.sub(r"[\W_]", "", table.name.lower().rpartition("/")[2].rsplit(".", 1)[0])


def _named(table: Table) -> list[Vector]:
    found: dict[tuple[str | None, str], Vector] = {}
    for at, name in enumerate(table.names):
        named = meaning(name)
        if named is None or named.quantity == "time" or not _has_numbers(table, at):
            continue
        key = named.quantity, named.stem
        if key in found and named.axis in found[key].axes:  # a second set under the same names
            key = named.quantity, f"{named.stem} again"
        found.setdefault(key, Vector(table, *key)).axes.setdefault(named.axis, at)
    return [v for v in found.values() if v.quantity != "orientation" or len(v.axes) == 4]


def _has_numbers(table: Table, at: int) -> bool:
    texts = as_text(table.preview(at))
    return any(not is_blank(text) and is_number(text) and "n" not in text.lower() for text in texts)


def _by_position(table: Table) -> list[Vector]:
    """Only the layouts that leave no doubt: [time,] z or [time,] x, y, z [and a second triple]."""
    width = len(table.names)
    first = int(width in (2, 4, 7))
    if width not in (1, 2, 3, 4, 6, 7):
        return []
    if width <= 2:
        return [Vector(table, None, axes={"z": first}, is_guess=True)]
    vectors = [
        Vector(table, None, axes=dict(zip("xyz", range(at, at + 3), strict=True)), is_guess=True)
        for at in range(first, width, 3)
    ]
    if len(vectors) == 2:
        return [vector for vector in vectors if vector.gravity]
    return vectors


def _name_bare_axes(
    vector: Vector, hints: set[str], has_quaternion: bool, *, is_alone: bool
) -> None:
    if "acceleration" in hints and (vector.gravity or len(hints) == 1):
        vector.quantity = "acceleration"
    elif "angular_velocity" in hints:
        vector.quantity = "angular_velocity"
    elif not is_alone and (hints - {"position"} or is_other_sensor(_file_word(vector.table))):
        vector.quantity = "other"
    elif (has_quaternion or "position" in hints) and vector.gravity != G:
        vector.quantity, vector.is_guess = "position", True
    elif vector.gravity:
        vector.quantity = "acceleration"


def _guess_the_rest(vectors: list[Vector], table_count: int) -> None:
    known = [vector for vector in vectors if vector.quantity in ("acceleration", "position")]
    has_gyro = any(vector.quantity == "angular_velocity" for vector in vectors)
    for vector in vectors:
        if vector.quantity is None and not known:
            vector.quantity, vector.is_guess = "acceleration", True
        elif vector.quantity is None and table_count == 2 and not has_gyro:
            is_pair = known[0].table is not vector.table and known[0].gravity
            vector.quantity, vector.is_guess = ("angular_velocity" if is_pair else None), True


def find_column(tables: list[Table], wanted: str | int, field_name: str) -> list[tuple[Table, int]]:
    """Each table that has it, with its place there."""
    places = []
    for table in tables:
        names = [name.casefold() for name in table.names]
        text = " ".join(str(wanted).removeprefix(f"{table.name}: ").split()).casefold()
        unitless = [re.sub(r"\s*[(\[].*[)\]]$", "", name) for name in names]
        if isinstance(wanted, str) and (text in names or text in unitless):
            places.append((table, (names if text in names else unitless).index(text)))
        elif text.isascii() and text.isdecimal() and len(text) < 6 and int(text) < len(names):
            places.append((table, int(text)))
    if not places:
        raise InputError(
            "no_such_column",
            f"{field_name} names {quoted(str(wanted))}, but the columns, numbered from 0, are "
            f"{listed([name for table in tables for name in table.names])}.",
        )
    return places


def notice_doubts(vector: Vector, names: list[str], notices: Notices) -> None:
    if vector.is_guess:
        notices.add(
            "columns_assumed",
            f"{listed(names)} were taken as {vector.quantity}, though nothing names them so. "
            "Set `columns` if that is wrong.",
        )
    if 1 < len(vector.axes) < 3 or (len(vector.axes) == 1 and "z" not in vector.axes):
        missing = " and ".join(axis for axis in "xyz" if axis not in vector.axes)
        notices.add("axes_missing", f"No column gives {vector.quantity} on {missing}; it is zero.")
    for at in vector.axes.values():
        if (named := meaning(vector.table.names[at])) and named.doubtful_unit:
            notices.add(
                "unit_unknown",
                f"{quoted(named.doubtful_unit)} is no known unit of {vector.quantity}, so the unit "
                "was worked out from the data.",
            )
