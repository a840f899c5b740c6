"""Uploaded files to a recording."""

from collections.abc import Sequence

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.detect import read_tables
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.recording import Channel, Recording
from saccule_engine.telemetry.tables.channels import read_channels
from saccule_engine.telemetry.tables.choice import choose
from saccule_engine.telemetry.tables.row_filters import Filtered, by_source
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import find_column, notice_doubts
from saccule_engine.telemetry.units import SI_PER_UNIT

_MOST_OFFERED = 200


def read_files(files: Sequence[File], declared: DeclaredForFiles, limits: Limits) -> Recording:
    notices = Notices()
    tables = read_tables(files, limits, notices)
    try:
        tables = _narrowed(tables, declared, notices)
        recording = _read(tables, declared, notices)
    except InputError as error:
        error.columns = _offered(tables)
        raise
    recording.offered = _offered(tables)
    return recording


def _offered(tables: list[Table]) -> list[str]:
    before = [f"{table.name}: " if len(tables) > 1 else "" for table in tables]
    names = [b + name for b, table in zip(before, tables, strict=True) for name in table.names]
    return [name[:200] for name in names[:_MOST_OFFERED]]


def _narrowed(tables: list[Table], declared: DeclaredForFiles, notices: Notices) -> list[Table]:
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
    settled: list[set[int]] = [set() for _ in tables]
    for name, value in (declared.where or {}).items():
        places = {id(table): at for table, at in find_column(tables, name, "where")}
        for index, table in enumerate(tables):
            if (at := places.get(id(table))) is not None:
                tables[index] = Filtered(table, at, str(value))
                settled[index].add(at)
    return [one for pair in zip(tables, settled, strict=True) for one in by_source(*pair, notices)]


def _read(tables: list[Table], declared: DeclaredForFiles, notices: Notices) -> Recording:
    vectors = choose(tables, declared, notices)
    columns: dict[str, str] = {}
    for quantity, vector in vectors.items():
        names = vector.names(with_table=len(tables) > 1)
        notice_doubts(vector, names, notices)
        axes = [axis for axis in vector.components if axis in vector.axes]
        columns |= {f"{quantity}.{axis}": name for axis, name in zip(axes, names, strict=True)}
    channels, clock_name = read_channels(vectors, declared, notices)
    if "gravity" in channels:
        _add_gravity(channels["acceleration"], channels.pop("gravity"), vectors["gravity"].gravity)
    main, facts = next(iter(channels.values())), dict(next(iter(vectors.values())).table.declared)
    if main.clock:
        facts.pop("sample_rate_hz", None)  # a nominal rate does not overrule stamps
    return Recording(
        channels, ({"time": clock_name} if clock_name else {}) | columns, notices, facts
    )


def _add_gravity(linear: Channel, gravity: Channel, size: float | None) -> None:
    """Some apps save only the two parts of what the accelerometer read."""
    values: Floats = gravity.values
    if linear.clock and gravity.clock and linear.clock is not gravity.clock:
        order = np.argsort(gravity.clock.time_s)
        time_s = gravity.clock.time_s[order] + (gravity.clock.origin_s - linear.clock.origin_s)
        values = np.stack([np.interp(linear.clock.time_s, time_s, v) for v in values[order].T], 1)
    if len(values) != len(linear.values):
        raise InputError("ragged", "Gravity and acceleration differ in length. Give them times.")
    linear.values[:] += values * (
        G / SI_PER_UNIT[linear.unit] / size if linear.unit and size else 1
    )
