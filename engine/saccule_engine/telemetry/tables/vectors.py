"""Sets of columns that may hold one quantity's axes."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, choice, listed, quoted
from saccule_engine.telemetry.conventions.gravity import gravity_size
from saccule_engine.telemetry.recording import QUANTITIES
from saccule_engine.telemetry.tables.cells import has_numbers, previewed_numbers
from saccule_engine.telemetry.tables.names import Meaning, meaning
from saccule_engine.telemetry.tables.rotations import has_length_one
from saccule_engine.telemetry.tables.table import Table

TURNS = ("orientation", "euler_deg", "euler_xyz", "heading_deg")
_QUATERNION_WITHIN = 0.02  # of length 1, which allows for two decimals
# What is left of a stem without these words says whose motion it is.
_WHAT_AND_NOT_WHOSE = re.compile(
    r" (by number|again|alone)|position|pose?|location|translation|transform|matrix|rotation|rot"
    r"|quaternion|quat|orientation|attitude|euler|angles?|angular|ang|heading|course|bearing"
    r"|forward|fwd|linear|lin|accel(eration|erometer)?|acc|gyro(scope)?|gyr|velocity|vel|speed|rate"
    r"|twist|unit|local|world|global|field|user|total|raw|motion|compass|[pqtavwg]$|^[ro]$"
)


@dataclass(eq=False)
class Vector:
    table: Table
    quantity: str | None
    stem: str = ""
    axes: dict[str, int] = field(default_factory=dict)
    is_guess: bool = False  # nothing names it as this quantity
    is_loose: bool = False  # its names only hint at it, so it needs the data's support
    is_doubtful: bool = False  # the guess may well be wrong
    is_chosen: bool = False  # by the user
    is_list: bool = False  # a quaternion whose names do not say where w is
    evidence: str = ""  # why it is taken as this quantity, where its names do not say

    @property
    def roles(self) -> tuple[str, ...]:
        plain = tuple(f"{self.quantity}.{axis}" for axis in "xyz")
        return QUANTITIES.get(self.quantity or "", plain)

    @property
    def components(self) -> list[str]:
        return [role.rpartition(".")[2] for role in self.roles]

    @property
    def places(self) -> set[tuple[int, int]]:
        """Its columns, as keys that are unique among tables."""
        return {(id(self.table), at) for at in self.axes.values()}

    @property
    def named(self) -> Meaning | None:
        """What the first column's name says."""
        return self.table.meaning(min(self.axes.values()))

    @property
    def unit(self) -> str | None:
        return self.named.unit if self.named else None

    @property
    def owner(self) -> str:
        """Whose motion it is, such as `head` or `imu2`. It is empty if the names do not say."""
        return _WHAT_AND_NOT_WHOSE.sub("", _WHAT_AND_NOT_WHOSE.sub("", self.stem))

    @property
    def is_of_another_body(self) -> bool:
        return bool(self.named and self.named.is_of_another_body)

    @property
    def is_plainly_named(self) -> bool:
        return not (self.named and self.named.has_other_words)

    @property
    def is_lone(self) -> bool:
        """An acceleration whose name has no axis."""
        return self.stem.endswith(" alone")

    @property
    def is_ample(self) -> bool:
        """One horizontal axis of acceleration says less of a ride than a path does."""
        return len(self.axes) > 1 or "z" in self.axes

    @property
    def has_yaw(self) -> bool:
        return {"euler_deg": "yaw", "angular_velocity": "z"}.get(str(self.quantity)) in (
            None,
            *self.axes,
        )

    @cached_property
    def first_rows(self) -> Floats:
        """Those that have every axis. A bad cell is reported only if this vector is chosen."""
        places = [self.axes[axis] for axis in self.components if axis in self.axes]
        return previewed_numbers(self.table, places)

    @cached_property
    def varies(self) -> bool:
        """In the first rows. Loggers fill the columns of a missing sensor with a constant."""
        return bool((self.first_rows != self.first_rows[:1]).any())

    @cached_property
    def gravity(self) -> float | None:
        """Its size in the first rows, if they show it."""
        return gravity_size(self.first_rows) if len(self.first_rows) else None

    def names(self, *, with_table: bool = False) -> list[str]:
        return list(self.columns(with_table=with_table).values())

    def columns(self, *, with_table: bool = False) -> dict[str, str]:
        """By role."""
        before = f"{self.table.name}: " if with_table else ""
        return {
            role: before + self.table.names[self.axes[axis]]
            for role, axis in zip(self.roles, self.components, strict=True)
            if axis in self.axes
        }


def named_vectors(table: Table) -> list[Vector]:
    """By their names alone. The quantity of bare axes is None."""
    found: dict[tuple[str | None, str], Vector] = {}
    for at, named in enumerate(table.meanings()):
        if named is None or named.quantity == "time" or not has_numbers(table, at):
            continue
        key = named.quantity, named.stem
        if key in found and named.axis in found[key].axes:  # a second set under the same names
            key = named.quantity, f"{named.stem} again"
        vector = found.setdefault(key, Vector(table, *key, is_loose=named.is_loose))
        vector.axes.setdefault(named.axis, at)
    return [vector for vector in found.values() if _made_whole(vector)]


def _made_whole(vector: Vector) -> bool:
    """Whether it has the components that it needs. Some names mean an angle only among others."""
    axes = vector.axes
    if vector.quantity == "orientation":
        return _as_rotation(vector)
    if any(map(str.isdecimal, axes)):
        return _by_number(vector)
    if "w" in axes:  # whatever their names, four numbers with a length of 1 are a quaternion
        values = previewed_numbers(vector.table, list(axes.values()))
        if len(axes) == 4 and has_length_one(values, _QUATERNION_WITHIN) and values[:, 3].any():
            is_a_step = vector.quantity == "angular_velocity"  # the turn since the last sample
            vector.quantity, vector.is_loose = "orientation", False
            return not is_a_step
        del axes["w"]
    if vector.quantity == "euler_deg":
        lone, roll, pitch = (axes.pop(name, None) for name in ("lone angle", "r", "p"))
        pitch = lone if pitch is None else pitch  # phi, theta and psi
        if "yaw" in axes and roll is not None and pitch is not None:
            vector.axes = {"roll": roll, "pitch": pitch} | axes
        elif lone is not None and not axes:
            axes["yaw"] = lone
    if vector.quantity == "velocity" and list(axes) == ["x"]:
        vector.quantity, vector.axes = "speed", {"speed": axes["x"]}
    if vector.quantity == "euler_xyz":
        return len(axes) == 3 or (bool(vector.stem) and "y" in axes)
    if vector.quantity == "velocity" or (vector.quantity is None and vector.is_loose):
        return len(axes) > 1
    if vector.quantity == "position" and vector.named and vector.named.scale < 0:
        return len(axes) > 1  # a lone `down` is more often a key
    if vector.quantity in ("coordinates", "forward", "up"):
        return len(axes) == len(vector.roles)
    return bool(vector.axes)


def _by_number(vector: Vector) -> bool:
    """From 0, as a list is numbered. From 1 they may as well be three sensors, or three cars."""
    numbers = sorted(vector.axes)
    if numbers == ["1", "2", "3"]:
        vector.axes = dict(zip("xyz", map(vector.axes.__getitem__, numbers), strict=True))
        vector.is_loose = not vector.gravity
    elif numbers[0] == "0":
        vector.axes = {a: vector.axes[n] for n, a in zip("012", "xyz", strict=True) if n in numbers}
    else:
        return False
    return _made_whole(vector)


def _as_rotation(vector: Vector) -> bool:
    """Four numbers are a quaternion. Three are Euler angles, unless they are named as one."""
    if any(axis.isdecimal() for axis in vector.axes):
        places = [vector.axes[axis] for axis in sorted(vector.axes)]
        if len(places) not in (3, 4) or not all(map(str.isdecimal, vector.axes)):
            return False
        vector.is_list = len(places) == 4
        vector.axes = dict(zip("wxyz"[-len(places) :], places, strict=True))
    if "w" in vector.axes:
        return len(vector.axes) == 4
    has_blank_w = any(
        named and (named.stem, named.axis) == (vector.stem, "w")
        for named in vector.table.meanings()
    )
    is_within_one = bool(np.all(np.abs(vector.first_rows) <= 1))
    if not ((has_blank_w and is_within_one) or "q" in vector.stem):
        vector.quantity = "euler_xyz"
        return len(vector.axes) == 3 or "y" in vector.axes
    return len(vector.axes) == 3


def find_column(tables: list[Table], wanted: str | int, field_name: str) -> list[tuple[Table, int]]:
    """Each table that has it, with its place there."""
    places = [(t, at) for t in tables if (at := _place_in(t, wanted)) is not None]
    if not places:
        option = field_name.partition(".")[0]
        raise InputError(
            "no_such_column",
            f"{field_name} names {quoted(str(wanted))}, but the columns, numbered from 0, are "
            f"{listed([name for table in tables for name in table.names])}.",
            choices=[choice(f"Read it without `{option}`", **{option: None})],
        )
    return [place for place in places if not place[0].is_spare] or places


def _place_in(table: Table, wanted: str | int) -> int | None:
    names = [name.casefold() for name in table.names]
    text = " ".join(str(wanted).removeprefix(f"{table.name}: ").split()).casefold()
    unitless = [re.sub(r"\s*[(\[].*[)\]]$", "", name) for name in names]
    if isinstance(wanted, str) and (text in names or text in unitless):
        return (names if text in names else unitless).index(text)
    if text.isascii() and text.isdecimal():
        return int(text) if len(text) < 6 and int(text) < len(names) else None
    # A column whose role the format states also answers to that role's usual name.
    asked = meaning(text) if ": " not in text else None
    stated = [
        at
        for at, role in table.roles.items()
        if asked and role and (role.quantity, role.axis) == (asked.quantity, asked.axis)
    ]
    return stated[0] if len(stated) == 1 else None
