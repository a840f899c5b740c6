"""Tables whose rows come from several sources: sensors, eyes, devices or vehicles."""

import json
import re
import shlex
from collections.abc import Iterator, Mapping

import numpy as np

from saccule_engine.core.arrays import Integers, Mask
from saccule_engine.core.errors import InputError, choice, listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Unused
from saccule_engine.telemetry.tables import questions
from saccule_engine.telemetry.tables.choice import OF_THE_HEAD
from saccule_engine.telemetry.tables.fleets import (
    MOST_SOURCES,
    MOST_VEHICLES,
    Fleet,
    alternating_values,
    find_fleet,
    mixes_sources,
    word_of,
)
from saccule_engine.telemetry.tables.names import is_other_sensor, quantity_of
from saccule_engine.telemetry.tables.table import PREVIEW_ROWS, Block, Cells, Kind, Table, as_text
from saccule_engine.telemetry.tables.vectors import find_column

_SENSOR = re.compile(r"(sensor|data|event)?(sensor|type|name|topic|tag|kind|source|stream|channel)")
_EYE = re.compile(r"(view|eye)(index|id)?")


class FleetError(InputError):
    """Asks which of a table's rides is meant. A batch takes them all."""

    def __init__(self, fleet: Fleet, declared: DeclaredForFiles) -> None:
        where = {name[:60]: value[:60] for name, value in fleet.where(fleet.keys[0]).items()}
        flags = " ".join(f"--where {shlex.quote(f'{n}={v}')}" for n, v in where.items())
        values = list(dict.fromkeys(key[-1] for key in fleet.keys))
        firsts = [fleet.where(key) for key in fleet.keys[: questions.MOST_CHOICES]]
        super().__init__(
            "ambiguous_rows",
            f"The table holds {'at least ' * fleet.is_cut}{len(fleet.keys):,} {fleet.what}: "
            f"{quoted(fleet.table.names[fleet.columns[-1]])} is {listed(values, 8)}. Send it as a "
            f'batch to get a ride for each, or pick one with "where": {json.dumps(where)} '
            f"({flags} on the command line).",
            choices=questions.rows_with(firsts, declared),
        )
        self.fleet = fleet


class Filtered(Table):
    """The rows that have one value in a column. It has no rows if none has."""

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
        self._rows = np.array(rows[:PREVIEW_ROWS])
        super().__init__(name or whole.name, whole.names, columns)
        self.describe_as(whole)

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
        named = named or [t for t in tables if t.name.strip("/").startswith(f"{wanted}/")]
        if not named:
            names = [table.name for table in tables]
            raise InputError(
                "no_such_topic",
                f"topic is {quoted(declared.topic)}, but the choices are {listed(names)}.",
                choices=[choice(name, topic=name) for name in names[: questions.MOST_CHOICES]],
            )
        tables = named
    tables, settled = list(tables), [set[int]() for _ in tables]
    for name, value in (declared.where or {}).items():
        places = {id(table): at for table, at in find_column(tables, name, "where")}
        for index, table in enumerate(tables):
            if (at := places.get(id(table))) is not None:
                tables[index] = Filtered(table, at, str(value))
                settled[index].add(at)
                if not len(tables[index].preview_rows()):
                    values = _values(table, at)
                    raise InputError(
                        "no_rows",
                        f"No row has {quoted(str(value))} in {quoted(table.names[at])}. It has "
                        f"{listed(values)}; correct `where`.",
                        choices=questions.rows_with([{name: each} for each in values], declared),
                    )
    return list(zip(tables, settled, strict=True))


def by_source(
    table: Table,
    settled: set[int],
    declared: DeclaredForFiles,
    notices: Notices,
    unused: list[Unused],
    most_vehicles: int = MOST_VEHICLES,
) -> list[Table]:
    """One table for each sensor. `settled` are the columns that the user has filtered on."""
    if fleet := find_fleet(table, settled, most_vehicles):
        head = _head_among([key[-1] for key in fleet.keys]) if len(fleet.columns) == 1 else None
        if head is None:
            raise FleetError(fleet, declared)
        return [_only(table, fleet.columns[0], head, "several bodies", notices, unused)]
    for column, name in enumerate(table.names):
        if column in settled:
            continue
        is_tag = _SENSOR.fullmatch(word := word_of(name)) or (not table.has_header and column < 3)
        if is_tag and (sensors := _sensors(table, column)):
            return [Filtered(table, column, value, name=value) for value in sensors]
        if not (values := alternating_values(table, column)):
            continue
        if _EYE.fullmatch(word):
            return [_only(table, column, values[0], "the eyes", notices, unused)]
        if mixes_sources(table, column):
            if head := _head_among(values):
                return [_only(table, column, head, "several bodies", notices, unused)]
            keys: list[tuple[str, ...]] = [(value,) for value in _values(table, column)]
            raise FleetError(Fleet(table, [column], keys, "sources whose rows are mixed"), declared)
    return [table]


def _sensors(table: Table, column: int) -> list[str]:
    """The motion sensors among a column's values, if it names sensors."""
    first = {text.strip().lower() for text in as_text(table.preview(column))}
    if not any(quantity_of(value) or is_other_sensor(value) for value in first):
        return []
    has_fixes = any(named and named.quantity == "coordinates" for named in table.meanings())
    return [
        value
        for value in _values(table, column)
        if (quantity_of(value.lower()) not in (None, "velocity"))
        or (has_fixes and re.search("gps|gnss", value.lower()))
    ]


def _head_among(values: list[str]) -> str | None:
    heads = [value for value in values if OF_THE_HEAD.search(word_of(value))]
    return heads[0] if len(heads) == 1 else None


def _only(
    table: Table, column: int, value: str, between: str, notices: Notices, unused: list[Unused]
) -> Table:
    name = quoted(table.names[column])
    notices.add(
        "rows_filtered",
        f"Rows alternate between {between}, so only those with {name} = {quoted(value)} were used.",
    )
    reason = f"The rows alternate between {between}. `where` chooses others."
    unused.append(Unused(name=f"Rows in which {name} is not {quoted(value)}", reason=reason))
    return Filtered(table, column, value)


def _values(table: Table, column: int) -> list[str]:
    found: dict[str, None] = {}
    for block in table.blocks({column: "text"}, Notices()):
        found |= dict.fromkeys(as_text(block.columns[column]))
        if len(found) > MOST_SOURCES:
            break
    return list(dict.fromkeys(value.strip() for value in list(found)[:MOST_SOURCES]))


def _normal(text: str) -> str:
    """So that 1, 1.0 and 1,0 are one value."""
    return re.sub(r"(?<=\d)[.,]0*$", "", text.strip().casefold())


def _taken(cells: Cells, keep: Mask) -> Cells:
    if isinstance(cells, np.ndarray):
        return cells[keep]
    return [cell for cell, is_kept in zip(cells, keep.tolist(), strict=True) if is_kept]
