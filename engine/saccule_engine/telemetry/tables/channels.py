"""Read the chosen vectors, each with its clock and unit."""

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Channel, Clock
from saccule_engine.telemetry.tables.cells import number_column, read_columns
from saccule_engine.telemetry.tables.clocks import ClockColumns, best_clock, clock_at, to_clock
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Table
from saccule_engine.telemetry.tables.vectors import Vector, find_column
from saccule_engine.telemetry.units import (
    DEG_PER_UNIT,
    M_PER_UNIT,
    M_S2_PER_UNIT,
    M_S_PER_UNIT,
    RAD_S_PER_UNIT,
)

_UNITS = {
    "acceleration": M_S2_PER_UNIT,
    "angular_velocity": RAD_S_PER_UNIT,
    "position": M_PER_UNIT,
    "speed": M_S_PER_UNIT,
    **dict.fromkeys(("euler_deg", "euler_xyz", "heading_deg", "coordinates"), DEG_PER_UNIT),
}


def read_channels(
    vectors: dict[str, Vector], declared: DeclaredForFiles, notices: Notices
) -> tuple[dict[str, Channel], str | None]:
    """Also the name of the main vector's clock."""
    clocks: dict[str, ClockColumns | None] = {}
    main_name = None
    for quantity, vector in vectors.items():
        clocks[quantity] = clock = _clock_of(vector, declared, main_name, notices)
        main_name = main_name or (clock.name if clock else None)
    channels: dict[str, Channel] = {}
    for table in {id(vector.table): vector.table for vector in vectors.values()}.values():
        here = {name: (v, clocks[name]) for name, v in vectors.items() if v.table is table}
        channels |= _read_table(table, here, declared, notices)
    return {quantity: channels[quantity] for quantity in vectors}, main_name


def _read_table(
    table: Table,
    chosen: dict[str, tuple[Vector, ClockColumns | None]],
    declared: DeclaredForFiles,
    notices: Notices,
) -> dict[str, Channel]:
    places = {at for vector, _ in chosen.values() for at in vector.axes.values()}
    stamps = [column for _, clock in chosen.values() if clock for column in clock.columns]
    if places & {column.at for column in stamps} or len(places) < sum(
        len(v.axes) for v, _ in chosen.values()
    ):
        raise InputError("invalid_request", "One column cannot have two roles. Correct `columns`.")
    read = read_columns(table, [*(number_column(table, at) for at in places), *stamps], notices)
    rate_hz = declared.sample_rate_hz or table.declared.get("sample_rate_hz")
    rate_hz = rate_hz if isinstance(rate_hz, int | float) and rate_hz > 0 else None
    channels = {}
    clocks: dict[tuple[int, bytes], Clock] = {}  # vectors with the same rows share one
    for quantity, (vector, columns) in chosen.items():
        values, unit = _values(vector, read)
        times = [read[column.at] for column in columns.columns] if columns else []
        is_whole = _whole_rows(vector, values, times, notices)
        rows = slice(None) if is_whole.all() else is_whole
        key = (columns.columns[0].at if columns else -1, np.packbits(is_whole).tobytes())
        if columns and key not in clocks:
            times = [each[rows] for each in times]
            clocks[key] = to_clock(columns, times, declared.time_unit, rate_hz, notices)
        channels[quantity] = Channel(values[rows], clocks.get(key), unit)
    return channels


def _clock_of(
    vector: Vector, declared: DeclaredForFiles, like: str | None, notices: Notices
) -> ClockColumns | None:
    table = vector.table
    has_rate = bool(declared.sample_rate_hz or table.declared.get("sample_rate_hz"))
    if (wanted := (declared.columns or {}).get("time")) is not None:
        try:
            return clock_at(*find_column([table], wanted, "columns.time")[0])
        except InputError:
            if like is None:  # a second table may call its clock something else
                raise
    clock = best_clock(table, str(vector.quantity), like, has_rate, notices)
    if clock is None and not table.has_header and vector.is_guess and len(table.names) in (2, 4, 7):
        clock = clock_at(table, 0)
    if clock is None and not has_rate and like is None:
        raise InputError(
            "no_time",
            f"No column is named like time: there are {listed(table.names)}. Name one with "
            "columns.time, or give sample_rate_hz.",
        )
    return clock


def _values(vector: Vector, read: dict[int, Floats]) -> tuple[Floats, str | None]:
    """In the unit of the first axis that names one."""
    scales = _UNITS.get(str(vector.quantity), {})
    units = {}
    for axis, at in vector.axes.items():
        name = vector.table.names[at]
        named = meaning(name)
        units[axis] = named.unit if named and named.unit in scales else None
        units[axis] = units[axis] or ("g" if named and named.stem in ("gf", "gforce") else None)
    unit = next(filter(None, units.values()), None)
    values = np.zeros((len(read[at]), len(vector.components)), order="F")
    for axis, at in vector.axes.items():
        own = units[axis]
        scale = scales[own] / scales[unit] if own in scales and unit else 1.0
        np.multiply(read.pop(at), scale, out=values[:, vector.components.index(axis)])
    return values, unit if unit in scales else None


def _whole_rows(vector: Vector, values: Floats, times: list[Floats], notices: Notices) -> Mask:
    is_whole = np.ones(len(values), bool)
    for column in (*values.T, *(each if each.ndim == 1 else each[:, 0] for each in times)):
        is_whole &= ~np.isnan(column)
    blank = len(values) - np.count_nonzero(is_whole)
    first = quoted(vector.names(with_table=False)[0])
    if blank > len(values) - 2 or (not times and blank > len(values) / 100):
        raise InputError(
            "too_short" if len(values) < 2 else "blank_cells",
            f"Only {len(values) - blank:,} of {len(values):,} rows have a time and every axis of "
            f"{first}, which is too short or too broken a ride. Fill the cells, or choose others.",
        )
    if blank:
        notices.add(
            "blank_cells", f"{blank:,} rows lack a time or an axis of {first}, and were left out."
        )
    return is_whole
