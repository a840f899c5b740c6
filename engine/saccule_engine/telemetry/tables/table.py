"""What every format is read into."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from saccule_engine.core.arrays import Integers
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.recording import ROLES
from saccule_engine.telemetry.tables.names import Meaning, meaning

Cells = NDArray[Any] | Sequence[str]
"""Part of a column: text, or numbers, in which a masked one is a blank."""
Kind = Literal["number", "whole", "stamp", "text"]
"""How a column will be used. A format may give text for any of them."""

PREVIEW_ROWS = 1_000
BLOCK_ROWS = 50_000


@dataclass(frozen=True)
class Block:
    columns: Mapping[int, Cells]
    rows: Integers  # the number by which a person finds each row in the file


class Stated(NamedTuple):
    """A column whose role a format defines. The role is one that users can give, or None."""

    name: str
    role: str | None
    unit: str | None = None

    def meaning(self, stem: str = "") -> Meaning | None:
        if self.role is None:
            return None
        if self.role == "time":
            return Meaning("time", stem, unit=self.unit)
        return Meaning(ROLES[self.role][0], stem, self.role.rpartition(".")[2], self.unit)


# What satellite receivers report, under the names that readers give it.
LATITUDE = Stated("latitude (deg)", "latitude_deg", "deg")
LONGITUDE = Stated("longitude (deg)", "longitude_deg", "deg")
ALTITUDE = Stated("altitude (m)", "altitude_m", "m")
HEADING = Stated("heading (deg)", "heading_deg", "deg")


@dataclass
class Table:
    """Columns that are already in memory. Text files are read only when `blocks` is called."""

    name: str
    names: list[str]
    columns: Sequence[Cells]  # at least the preview
    has_header: bool = True
    row_word: str = "Row"
    declared: dict[str, Any] = field(default_factory=dict)  # what the file says of itself
    roles: dict[int, Meaning | None] = field(default_factory=dict)  # where the reader knows them
    is_spare: bool = False  # it may check the ride's motion, but not be the ride

    def meaning(self, column: int) -> Meaning | None:
        """The role that the reader stated, or else the one that the name suggests."""
        return self.roles[column] if column in self.roles else meaning(self.names[column])

    def meanings(self) -> list[Meaning | None]:
        return [self.meaning(at) for at in range(len(self.names))]

    def state(self, columns: Iterable[Stated]) -> None:
        """Give their roles to those of the columns that the table has."""
        known = {column.name: column.meaning() for column in columns}
        self.roles |= {at: known[name] for at, name in enumerate(self.names) if name in known}

    def describe_as(self, other: "Table") -> None:
        """Take over all but the cells, for a table that is a view of another."""
        self.has_header, self.row_word = other.has_header, other.row_word
        self.declared, self.roles, self.is_spare = other.declared, dict(other.roles), other.is_spare

    def preview(self, column: int) -> Cells:
        return self.columns[column][:PREVIEW_ROWS]

    def preview_rows(self) -> Integers:
        return np.arange(1, len(self.preview(0)) + 1)

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        count = len(self.columns[0])
        for begin in range(0, count, BLOCK_ROWS):
            end = min(begin + BLOCK_ROWS, count)
            yield Block(
                {at: self.columns[at][begin:end] for at in kinds}, np.arange(begin, end) + 1
            )


def as_text(cells: Cells) -> list[str]:
    values = cells.tolist() if isinstance(cells, np.ndarray) else cells
    if set(map(type, values)) == {str}:
        return list(values)
    return [
        "" if v is None else v.decode("latin-1") if isinstance(v, bytes) else str(v) for v in values
    ]


def is_numeric(cells: Cells) -> bool:
    return isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf"
