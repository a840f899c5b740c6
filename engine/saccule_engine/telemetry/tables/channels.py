"""Read the chosen vectors, each with its clock and unit."""

import contextlib
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Channel, Clock
from saccule_engine.telemetry.tables import questions, unnamed
from saccule_engine.telemetry.tables.cells import number_column, read_pieces
from saccule_engine.telemetry.tables.clocks import (
    ClockColumns,
    best_clock,
    clock_at,
    has_rate,
    to_clock,
)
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
    **dict.fromkeys(("position", "altitude_m"), M_PER_UNIT),
    **dict.fromkeys(("speed", "velocity"), M_S_PER_UNIT),
    **dict.fromkeys(("euler_deg", "euler_xyz", "heading_deg", "coordinates"), DEG_PER_UNIT),
}
_MOST_BLANKS_WITHOUT_CLOCK = 0.01  # each row that is left out then shifts the rest in time
_LONGEST_WAIT_ROWS = 200  # for an axis, where each has rows of its own


@dataclass(frozen=True)
class _Wanted:
    vector: Vector
    clock: ClockColumns | None
    notices: Notices
    is_spare: bool


def read_channels(
    vectors: dict[str, Vector],
    spares: dict[str, Vector],
    declared: DeclaredForFiles,
    notices: Notices,
) -> tuple[dict[str, Channel], str | None]:
    """Both kinds, and the name of the main clock. A spare that cannot be read is left out."""
    wanted: dict[str, _Wanted] = {}
    main_name = None
    for quantity, vector in (vectors | spares).items():
        is_spare = quantity in spares
        own = Notices() if is_spare else notices
        with _leniently(is_spare):
            beside = [each.clock for each in wanted.values() if each.vector.table is vector.table]
            is_shared = beside and beside[0] and _count_clocks(vector.table) == 1
            clock = beside[0] if is_shared else _clock_of(vector, declared, main_name, own)
            # Places with no times are a route, which can be driven.
            needs_clock = bool(main_name) if is_spare else not wanted and quantity != "coordinates"
            if clock is None and needs_clock and not has_rate(vector.table, declared):
                raise questions.no_time(vector, declared)
            wanted[quantity] = _Wanted(vector, clock, own, is_spare)
            main_name = main_name or (clock.name if clock and not is_spare else None)
    channels: dict[str, Channel] = {}
    for table in {id(each.vector.table): each.vector.table for each in wanted.values()}.values():
        here = {name: each for name, each in wanted.items() if each.vector.table is table}
        needed = {name: each for name, each in here.items() if not each.is_spare}
        try:
            channels |= _read_table(table, here, declared, notices if needed else Notices())
        except InputError:
            if len(needed) == len(here):
                raise
            channels |= _read_table(table, needed, declared, notices) if needed else {}
            for name in here.keys() - needed.keys():
                with _leniently(is_spare=True):
                    channels |= _read_table(table, {name: here[name]}, declared, Notices())
    return {name: channels[name] for name in wanted if name in channels}, main_name


def _count_clocks(table: Table) -> int:
    return sum(bool(named and named.quantity == "time") for named in table.meanings())


def _leniently(is_spare: bool) -> contextlib.suppress:
    return contextlib.suppress(*([InputError] if is_spare else []))


def _read_table(
    table: Table, wanted: dict[str, _Wanted], declared: DeclaredForFiles, notices: Notices
) -> dict[str, Channel]:
    places = [at for each in wanted.values() for at in each.vector.axes.values()]
    stamps = [column for each in wanted.values() if each.clock for column in each.clock.columns]
    if set(places) & {column.at for column in stamps} or len(set(places)) < len(places):
        raise InputError("invalid_request", "One column cannot have two roles. Correct `columns`.")
    pieces = read_pieces(table, [*(number_column(table, at) for at in places), *stamps], notices)
    read = {at: np.concatenate(pieces.pop(at)) for at in {column.at for column in stamps}}
    rate_hz = declared.sample_rate_hz or table.declared.get("sample_rate_hz")
    rate_hz = rate_hz if isinstance(rate_hz, int | float) and rate_hz > 0 else None
    channels = {}
    clocks: dict[tuple[int, bytes], Clock] = {}  # vectors with the same rows share one
    for quantity, each in wanted.items():
        with _leniently(each.is_spare):
            values, unit = _values(each.vector, pieces)
            times = [read[column.at] for column in each.clock.columns] if each.clock else []
            is_whole = _whole_rows(each, values, times)
            rows = slice(None) if is_whole.all() else is_whole
            key = (each.clock.columns[0].at if each.clock else -1, np.packbits(is_whole).tobytes())
            if each.clock and key not in clocks:
                times = [column[rows] for column in times]
                clocks[key] = to_clock(each.clock, times, declared.time_unit, rate_hz, each.notices)
            own = each.notices if each.is_spare else ()
            channels[quantity] = Channel(values[rows], clocks.get(key), unit, notices=own)
    return channels


def _clock_of(
    vector: Vector, declared: DeclaredForFiles, like: str | None, notices: Notices
) -> ClockColumns | None:
    table = vector.table
    is_rated = has_rate(table, declared)
    if (wanted := (declared.columns or {}).get("time")) is not None:
        try:
            return clock_at(*find_column([table], wanted, "columns.time")[0])
        except InputError:
            if like is None:  # a second table may call its clock something else
                raise
    clock = best_clock(table, str(vector.quantity), like, is_rated, notices)
    if clock is None and not table.has_header and (vector.is_guess or not is_rated):
        at = unnamed.clock_column(table, has_rate=is_rated)
        is_clock = vector.is_guess or at in unnamed.rising_columns(table)
        if at is not None and is_clock and at not in vector.axes.values():
            clock = clock_at(table, at)
    return clock


def _values(vector: Vector, pieces: dict[int, list[Floats]]) -> tuple[Floats, str | None]:
    """In the unit of the first axis that names one."""
    sizes = _UNITS.get(str(vector.quantity), {})
    units, scales = {}, {}
    for axis, at in vector.axes.items():
        named = vector.table.meaning(at)
        is_as_named = named and (named.unit in sizes or named.quantity == vector.quantity)
        unit = named.unit or ("g" if named.stem == "gforce" else None) if named else None
        units[axis] = unit if unit in sizes else None
        scales[axis] = named.scale if named and is_as_named else 1.0
    unit = next(filter(None, units.values()), None)
    values = np.zeros((sum(map(len, pieces[at])), len(vector.components)), order="F")
    for axis, at in vector.axes.items():
        own = units[axis]
        scale = scales[axis] * (sizes[own] / sizes[unit] if own and unit else 1.0)
        column = np.concatenate(pieces.pop(at), out=values[:, vector.components.index(axis)])
        if scale != 1:
            column *= scale
    return values, unit


def _whole_rows(wanted: _Wanted, values: Floats, times: list[Floats]) -> Mask:
    vector = wanted.vector
    has_blanks = np.isnan(values.sum())
    if times and has_blanks:
        _join_axes(values[:, [vector.components.index(a) for a in vector.axes]], values, vector)
    is_whole = np.ones(len(values), bool)
    for column in (
        *(values.T if has_blanks else ()),
        *(each if each.ndim == 1 else each[:, 0] for each in times),
    ):
        is_whole &= ~np.isnan(column)
    if wanted.clock and not wanted.clock.is_text:
        is_whole[_filled_rows(times[0], wanted.clock.origin, values) :] = False
    if vector.quantity == "coordinates" and not values[:, 0].all() and values.any():
        is_whole &= values.any(axis=1)  # a receiver with no fix writes 0, 0
    if vector.quantity in ("speed", "heading_deg") and _has_only_minus_one(values):
        is_whole &= values[:, 0] != -1  # iOS's mark for a missing speed or course
    blank = len(values) - np.count_nonzero(is_whole)
    first = quoted(vector.names()[0])
    if blank > len(values) - 2 or (not times and blank > _MOST_BLANKS_WITHOUT_CLOCK * len(values)):
        raise InputError(
            "too_short" if len(values) < 2 else "blank_cells",
            f"Only {len(values) - blank:,} of {len(values):,} rows have a time and every axis of "
            f"{first}, which is too short or too broken a ride. Fill the cells, or choose others.",
        )
    if blank:
        wanted.notices.add(
            "blank_cells", f"{blank:,} rows lack a time or an axis of {first}, and were left out."
        )
    return is_whole


def _has_only_minus_one(values: Floats) -> bool:
    return not values.min(initial=0) >= 0 and bool((values[values < 0] == -1).all())


def _filled_rows(time: Floats, origin: int, values: Floats) -> int:
    """Before the rows of zeros that end a buffer which was never filled."""
    if len(time) < 3 or time[-1] != -origin or values[-1].any():
        return len(time)
    written = np.flatnonzero((time != -origin) | values.any(axis=1))
    is_running = len(written) and time[written[-1]] > -origin
    return int(written[-1]) + 1 if is_running else len(time)


def _join_axes(given: Floats, values: Floats, vector: Vector) -> None:
    """A bus logger writes each signal in rows of its own. The others join the sparsest one's."""
    is_known = ~np.isnan(given)
    counts = is_known.sum(axis=0)
    if np.count_nonzero(is_known.all(axis=1)) >= counts.min() / 2:
        return
    rows = np.flatnonzero(is_known[:, np.argmin(counts)])
    for axis, column, has_value in zip(vector.axes, given.T, is_known.T, strict=True):
        known = np.flatnonzero(has_value)
        latest = known[(np.searchsorted(known, rows, "right") - 1).clip(0)]
        is_recent = np.abs(rows - latest) <= _LONGEST_WAIT_ROWS
        values[rows[is_recent], vector.components.index(axis)] = column[latest[is_recent]]
