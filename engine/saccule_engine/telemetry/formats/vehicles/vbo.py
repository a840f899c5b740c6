"""Racelogic's VBO: a table under [data], whose names and units stand in sections above it."""

import re
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.text.decoding import decode
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.formats.text.stated_units import quantity_measured_in, with_unit
from saccule_engine.telemetry.tables.cells import converted, number_column, previewed
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import (
    ALTITUDE,
    HEADING,
    LATITUDE,
    LONGITUDE,
    Block,
    Kind,
    Stated,
    Table,
)
from saccule_engine.telemetry.tables.words import unit_named

_HEAD_BYTES = 2**18
_DATA = re.compile(rb"(?i)[\r\n]\[data\][^\r\n]*")
_COLUMNS = {
    "time": Stated("time (s)", "time", "s"),
    "lat": LATITUDE,
    "long": LONGITUDE,
    "heading": HEADING,
    "height": ALTITUDE,
}
_NAMES = {short: column.name for short, column in _COLUMNS.items()}
_SPEED_UNITS = {"": "km/h", "kmh": "km/h", "kph": "km/h", "knots": "kn", "kts": "kn"}
_SENSED = {"acceleration", "angular_velocity"}
_DAY_S = 86_400


def is_vbo(content: bytes) -> bool:
    head = content[:_HEAD_BYTES]
    return b"[column names]" in head.lower() and bool(_DATA.search(head))


def read_vbo(file: File, context: Context) -> list[Table]:
    data = _DATA.search(file.content)
    assert data
    head = decode(file.content[: data.start() + 1])
    _, *parts = re.split(r"(?m)^\[([^\]\n]*)\].*\n", head)
    sections = {title.lower(): text for title, text in zip(parts[::2], parts[1::2], strict=True)}
    # The names go where [data] stood, so that each row stays on its line.
    above = "\n" * head.count("\n") + sections.get("column names", "").strip().partition("\n")[0]
    table = DelimitedTable(file.name, above.encode() + file.content[data.end() :])
    return [_VboTable(table, _names(table.names, sections))]


def _names(short: list[str], sections: dict[str, str]) -> list[str]:
    long = [line.split() for line in sections.get("header", "").split("\n") if line.strip()]
    endings = [words[-1] if len(words) > 1 else "" for words in long]  # as in `velocity kmh`
    endings = endings if len(long) == len(short) else [""] * len(short)
    listed = _listed_units(short, sections.get("channel units", ""))
    names = []
    for name, ending, own in zip(short, endings, listed, strict=True):
        unit = next(filter(unit_named, (ending, own)), "")
        if name.lower() == "velocity":
            unit = (ending or unit).lower()
            names.append(f"speed ({_SPEED_UNITS.get(unit, unit)})")
        else:
            names.append(_NAMES.get(name.lower()) or with_unit(name, unit))
    return names


def _listed_units(names: list[str], section: str) -> list[str]:
    """Only the last channels have a line. It is empty for one with no unit, as is the section's
    end, so the list is lined up where its units suit their channels, and unused if they never do.
    """
    lines = [line.strip() for line in section.split("\n")]
    filled = len(section.rstrip().split("\n"))
    choices = [
        ([""] * len(names) + lines[:count])[-len(names) :]
        for count in range(filled, min(len(lines), filled + 20) + 1)
    ]

    def agreements(units: list[str]) -> list[bool]:
        named = (found and found.quantity for found in map(meaning, names))
        pairs = zip(named, map(quantity_measured_in, units), strict=True)
        return [ours == its for ours, its in pairs if {ours, its} <= _SENSED]

    fitting = [units for units in choices if all(agreements(units))]
    return max(fitting, key=lambda units: len(agreements(units)), default=[""] * len(names))


class _VboTable(Table):
    """VBO has places in minutes of arc, with west positive, and times as the number HHMMSS.SS."""

    def __init__(self, written: Table, names: list[str]) -> None:
        self._written, self._start_s = written, np.nan
        changes: dict[str, Callable[[Floats], Floats]] = {
            _NAMES["lat"]: lambda minutes: minutes / 60,
            _NAMES["long"]: lambda minutes: -minutes / 60,
            _NAMES["time"]: self._seconds,
        }
        self._changes = {at: changes[name] for at, name in enumerate(names) if name in changes}
        columns = list(written.columns)
        for at, change in self._changes.items():
            columns[at] = np.ma.masked_invalid(
                change(previewed(written, number_column(written, at)))
            )
        super().__init__(written.name, names, columns, written.has_header, written.row_word)
        self.state(_COLUMNS.values())

    def preview_rows(self) -> Integers:
        return self._written.preview_rows()

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        changed = [number_column(self._written, at) for at in kinds if at in self._changes]
        for block in self._written.blocks({**kinds, **{c.at: c.kind for c in changed}}, notices):
            columns = dict(block.columns)
            for column in changed:
                values = converted(self._written, column, columns[column.at], block.rows)
                columns[column.at] = np.ma.masked_invalid(self._changes[column.at](values))
            yield Block(columns, block.rows)

    def _seconds(self, clock: Floats) -> Floats:
        seconds = clock // 10_000 * 3600 + clock // 100 % 100 * 60 + clock % 100
        if np.isnan(self._start_s):
            self._start_s = next(iter(seconds[np.isfinite(seconds)]), np.nan)
        return np.asarray(seconds + _DAY_S * (seconds < self._start_s - 3600), np.float64)
