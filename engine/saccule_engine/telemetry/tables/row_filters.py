"""Tables whose rows come from several sources: sensors, eyes, devices or vehicles."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from saccule_engine.core.arrays import Integers, Mask
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.tables.fleets import find_fleet
from saccule_engine.telemetry.tables.names import is_other_sensor, quantity_of
from saccule_engine.telemetry.tables.table import PREVIEW_ROWS, Block, Cells, Kind, Table, as_text
from saccule_engine.telemetry.tables.vectors import find_column

_SENSOR = re.compile(r"(sensor|data|event)?(sensor|type|name|topic|tag|kind|source|stream|channel)")
_EYE = re.compile(r"(view|eye)(index|id)?")
_SOURCE = re.compile(
    r"(device|sensor|actor|agent|vehicle|node|object|tracker|track|subject|participant|imu|user)"
    r"(name|id|index|number|type)?|id|address|mac|(field)?headerframeid"
)
_MOST_SOURCES = 64


class Filtered(Table):
    def __init__(self, whole: Table, column: int, value: str, name: str | None = None) -> None:
        self._whole, self._column, self._value = whole, column, _normal(value)
        columns: list[list[str]] = [[] for _ in whole.names]
        rows: list[int] = []
        for block in self.blocks(dict.fromkeys(range(len(columns)), "text"), Notices()):
            for at, cells in block.columns.items():
                columns[at] += as_text(cells[:PREVIEW_ROWS])
            rows += block.rows[:PREVIEW_ROWS].tolist()
            if len(rows) >= PREVIEW_ROWS:
                break
        if not rows:
            raise InputError(
                "no_rows",
                f"No row has {quoted(value)} in {quoted(whole.names[column])}. It has "
                f"{listed(_values(whole, column))}; correct `where`.",
            )
        self._rows = np.array(rows[:PREVIEW_ROWS])
        super().__init__(
            name or whole.name,
            whole.names,
            columns,
            whole.has_header,
            whole.row_word,
            whole.declared,
        )

    def preview_rows(self) -> Integers:
        return self._rows

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        for block in self._whole.blocks({**kinds, self._column: "text"}, notices):
            texts = as_text(block.columns[self._column])
            matches = {text: _normal(text) == self._value for text in set(texts)}
            keep = np.array([matches[text] for text in texts], bool)
            yield Block({at: _taken(block.columns[at], keep) for at in kinds}, block.rows[keep])


def narrowed(tables: list[Table], declared: DeclaredForFiles) -> list[tuple[Table, set[int]]]:
    """To the user's `topic` and `where`. Each comes with the columns that were filtered on."""
    if declared.topic is not None:
        wanted = declared.topic.strip("/")
        named = [t for t in tables if wanted in (t.name.strip("/"), t.name.rpartition("/")[2])]
        if not named:
            raise InputError(
                "no_such_topic",
                f"topic is {quoted(declared.topic)}, but the choices are "
                f"{listed([table.name for table in tables])}.",
            )
        tables = named
    tables, settled = list(tables), [set[int]() for _ in tables]
    for name, value in (declared.where or {}).items():
        places = {id(table): at for table, at in find_column(tables, name, "where")}
        for index, table in enumerate(tables):
            if (at := places.get(id(table))) is not None:
                tables[index] = Filtered(table, at, str(value))
                settled[index].add(at)
    return list(zip(tables, settled, strict=True))


def by_source(table: Table, settled: set[int], notices: Notices) -> list[Table]:
    """One table for each sensor. `settled` are the columns that the user has filtered on."""
    if fleet := find_fleet(table, settled):
        raise fleet.refusal()
    for column, name in enumerate(table.names):
        word = re.sub(r"\(txt\)|[\W_]", "", name.lower())
        if column in settled or not any(kind.fullmatch(word) for kind in (_SENSOR, _EYE, _SOURCE)):
            continue
        texts = [text.strip() for text in as_text(table.preview(column))]
        values = list(dict.fromkeys(texts))
        is_sensor = any(quantity_of(v.lower()) or is_other_sensor(v.lower()) for v in values)
        if _SENSOR.fullmatch(word) and is_sensor:
            sensors = [value for value in _values(table, column) if quantity_of(value.lower())]
            if sensors:
                return [Filtered(table, column, value, name=value) for value in sensors]
        changes = sum(map(str.__ne__, texts, texts[1:]))
        if not (
            1 < len(values) <= min(_MOST_SOURCES, len(texts) / 5) and changes > len(texts) / 10
        ):
            continue
        if _EYE.fullmatch(word):
            notices.add(
                "rows_filtered",
                f"Rows alternate between the eyes, so only those with {quoted(name)} = "
                f"{quoted(values[0])} were used.",
            )
            return [Filtered(table, column, values[0])]
        if _SOURCE.fullmatch(word):
            raise InputError(
                "ambiguous_rows",
                f"Rows from several sources are mixed: {quoted(name)} is {listed(values)}. Choose "
                "one with `where`.",
            )
    return [table]


def _values(table: Table, column: int) -> list[str]:
    found: dict[str, None] = {}
    for block in table.blocks({column: "text"}, Notices()):
        found |= dict.fromkeys(as_text(block.columns[column]))
        if len(found) > _MOST_SOURCES:
            break
    return list(dict.fromkeys(value.strip() for value in list(found)[:_MOST_SOURCES]))


def _normal(text: str) -> str:
    """So that 1, 1.0 and 1,0 are one value."""
    return re.sub(r"(?<=\d)[.,]0*$", "", text.strip().casefold())


def _taken(cells: Cells, keep: Mask) -> Cells:
    if isinstance(cells, np.ndarray):
        return cells[keep]
    return [cell for cell, is_kept in zip(cells, keep.tolist(), strict=True) if is_kept]
