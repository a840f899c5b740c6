"""Turn a table's columns into arrays, and say where a cell is at fault."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.tables.numbers import (
    CellError,
    decimal_mark,
    is_blank,
    is_number,
    to_floats,
)
from saccule_engine.telemetry.tables.table import Cells, Kind, Table, as_text, is_numeric

_JUDGED_ROWS = 100


@dataclass(frozen=True)
class Column:
    at: int
    kind: Kind
    convert: Callable[[Cells], Floats]


def number_column(table: Table, at: int, kind: Kind = "number", origin: int = 0) -> Column:
    mark = mark_of(table, at)
    return Column(at, kind, lambda cells: to_floats(cells, mark, origin))


def mark_of(table: Table, at: int) -> str:
    """A column's decimal mark. Some apps write time one way and values another."""
    if is_numeric(table.preview(at)):
        return "."
    texts = as_text(table.preview(at))
    own = "".join(texts)
    if "," not in own and re.search(r"\b0\.|\.\d(\d\d\d|\d?\b)", " ".join(texts)):
        return "."  # the usual case, told quickly
    others = (cell for cells in table.columns[:50] for cell in as_text(cells[:_JUDGED_ROWS]))
    # With no proof either way, 9,810 is a measurement and not nine thousand.
    may_tell = "," in own or re.search(r"\.\d{3}\.|\d[eE]", " ".join(texts))
    return (
        decimal_mark(texts if may_tell else ())
        or decimal_mark(others)
        or ("," if "," in own else ".")
    )


def has_numbers(table: Table, at: int) -> bool:
    """In the first rows, or anywhere in a column that is already in memory as numbers."""
    if is_numeric(cells := table.columns[at]):
        return bool(np.isfinite(np.ma.compressed(cells)).any())
    texts = as_text(table.preview(at))
    return any(not is_blank(text) and is_number(text) and "n" not in text.lower() for text in texts)


def read_numbers(table: Table, places: Sequence[int]) -> Floats:
    """[row, column], for all rows. A blank is NaN."""
    read = read_columns(table, [number_column(table, at) for at in places], Notices())
    return np.stack([read[at] for at in places], axis=1)


def previewed_numbers(table: Table, places: Sequence[int]) -> Floats:
    """The first rows in which all these columns have a number; no rows if a cell is bad."""
    try:
        values: Floats = np.stack([previewed(table, number_column(table, at)) for at in places], 1)
    except InputError:
        return np.zeros((0, len(places)))
    return values[np.isfinite(values).all(axis=1)]


def previewed(table: Table, column: Column) -> Floats:
    return converted(table, column, table.preview(column.at), table.preview_rows())


def read_columns(table: Table, columns: Sequence[Column], notices: Notices) -> dict[int, Floats]:
    """In one pass. A blank is NaN."""
    pieces = read_pieces(table, columns, notices)
    return {at: np.concatenate(pieces.pop(at)) for at in list(pieces)}


def read_pieces(
    table: Table, columns: Sequence[Column], notices: Notices
) -> dict[int, list[Floats]]:
    """The same, a block at a time, for a caller that joins them where they are to stay."""
    by_place = {column.at: column for column in columns}
    pieces: dict[int, list[Floats]] = {at: [] for at in by_place}
    for block in table.blocks({at: column.kind for at, column in by_place.items()}, notices):
        for at, column in by_place.items():
            pieces[at].append(converted(table, column, block.columns[at], block.rows))
    return pieces


def converted(table: Table, column: Column, cells: Cells, rows: Integers) -> Floats:
    try:
        return column.convert(cells)
    except CellError as error:
        raise InputError(
            "bad_cell",
            f"{table.row_word} {rows[error.row]:,} {error}, in column "
            f"{quoted(table.names[column.at])}. Correct it, or leave the cell empty.",
        ) from None
