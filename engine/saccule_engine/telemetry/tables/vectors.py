"""Sets of columns that may hold one quantity's axes."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.physics.gravity import gravity_size
from saccule_engine.telemetry.recording import QUANTITIES
from saccule_engine.telemetry.tables.cells import number_column, previewed
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.numbers import is_blank, is_number
from saccule_engine.telemetry.tables.table import Table, as_text

TURNS = ("orientation", "euler_deg", "euler_xyz", "heading_deg")


@dataclass(eq=False)
class Vector:
    table: Table
    quantity: str | None
    stem: str = ""
    axes: dict[str, int] = field(default_factory=dict)
    is_guess: bool = False
    is_chosen: bool = False  # by the user
    evidence: str = ""  # why it is taken as this quantity, where its names do not say

    @property
    def roles(self) -> tuple[str, ...]:
        plain = tuple(f"{self.quantity}.{axis}" for axis in "xyz")
        return QUANTITIES.get(self.quantity or "", plain)

    @property
    def components(self) -> list[str]:
        return [role.rpartition(".")[2] for role in self.roles]

    @property
    def unit(self) -> str | None:
        """As the first column's name states it."""
        named = meaning(self.table.names[min(self.axes.values())])
        return named.unit if named else None

    @property
    def is_lone(self) -> bool:
        """An acceleration whose name has no axis."""
        return self.stem.endswith(" alone")

    @property
    def is_ample(self) -> bool:
        """One horizontal axis of acceleration says less of a ride than a path does."""
        return len(self.axes) > 1 or "z" in self.axes

    @cached_property
    def first_rows(self) -> Floats:
        """Those that have every axis. A bad cell is reported only if this vector is chosen."""
        places = [self.axes[axis] for axis in self.components if axis in self.axes]
        try:
            columns = [previewed(self.table, number_column(self.table, at)) for at in places]
        except InputError:
            return np.zeros((0, len(places)))
        values: Floats = np.stack(columns, axis=1)
        return values[np.isfinite(values).all(axis=1)]

    @cached_property
    def gravity(self) -> float | None:
        """Its size in the first rows, if they show it."""
        return gravity_size(self.first_rows) if len(self.first_rows) else None

    def names(self, *, with_table: bool) -> list[str]:
        before = f"{self.table.name}: " if with_table else ""
        return [before + self.table.names[self.axes[a]] for a in self.components if a in self.axes]


def find_vectors(table: Table) -> list[Vector]:
    """By their names alone. The quantity of bare axes is None."""
    return _named(table) if table.has_header else _by_position(table)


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
    return [vector for vector in found.values() if _made_whole(vector)]


def _made_whole(vector: Vector) -> bool:
    """Whether it has the components that it needs. Some names mean an angle only among others."""
    axes = vector.axes
    if vector.quantity == "orientation" and "w" not in axes and "q" not in vector.stem:
        vector.quantity = "euler_xyz"
    if vector.quantity == "euler_deg":
        lone, roll, pitch = (axes.pop(name, None) for name in ("lone angle", "r", "p"))
        pitch = lone if pitch is None else pitch  # phi, theta and psi
        if "yaw" in axes and roll is not None and pitch is not None:
            vector.axes = {"roll": roll, "pitch": pitch} | axes
        elif lone is not None and not axes:
            axes["yaw"] = lone
    if vector.quantity == "euler_xyz":
        return len(axes) == 3 or (bool(vector.stem) and "y" in axes)
    needs_all = vector.quantity in ("orientation", "coordinates")
    return len(axes) == len(vector.roles) if needs_all else bool(axes)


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
    is_partial = len(vector.axes) < 3 and list(vector.axes) != ["z"]
    if is_partial and vector.quantity in ("acceleration", "position", "angular_velocity"):
        missing = " and ".join(axis for axis in "xyz" if axis not in vector.axes)
        notices.add("axes_missing", f"No column gives {vector.quantity} on {missing}; it is zero.")
    for at in vector.axes.values():
        if (named := meaning(vector.table.names[at])) and named.doubtful_unit:
            notices.add(
                "unit_unknown",
                f"{quoted(named.doubtful_unit)} is no known unit of {vector.quantity}, so the unit "
                "was worked out from the data.",
            )
