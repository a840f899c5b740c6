"""Columns that are computed from others, and added after a table's own.

A pose matrix gives a position and a quaternion, and a forward vector gives a quaternion.
Hours, minutes and seconds give a time, as does a column of time steps.
A vehicle's other signals may give its speed or its yaw rate.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.tables import rotations
from saccule_engine.telemetry.tables.cells import previewed_numbers, read_numbers
from saccule_engine.telemetry.tables.clocks import has_rate
from saccule_engine.telemetry.tables.names import Meaning, is_no_motion, is_of_another_body
from saccule_engine.telemetry.tables.table import Block, Cells, Kind, Stated, Table
from saccule_engine.telemetry.tables.vectors import TURNS, Vector, named_vectors
from saccule_engine.telemetry.tables.vehicle_signals import speed_of_wheels, yaw_rate_of_curvature
from saccule_engine.telemetry.tables.words import glue, split_name

_POSITION = tuple(f"position.{axis}" for axis in "xyz")
_QUATERNION = tuple(f"orientation.{axis}" for axis in "xyzw")
_MOST_MATRICES = 8  # each is a pass through the file
_CALENDAR = {
    "day": ("day|dd|doy", 86_400.0),
    "hour": ("hours?|hh?|hr", 3600.0),
    "minute": ("minutes?|min|mn|mm?", 60.0),
    "second": ("seconds?|secs?|ss?", 1.0),
    "millisecond": ("milliseconds?|millis|msec|ms", 1e-3),
}
_MOSTLY = 0.9
_TIME_STEP = re.compile(r"dt|deltat(ime)?|time(delta|step|diff)")


@dataclass(frozen=True)
class _Computed:
    sources: list[int]
    names: list[str]
    roles: list[Meaning | None]
    values: Floats  # [row, column]; NaN for a blank
    declared: dict[str, Any] = field(default_factory=dict)


class _Extended(Table):
    def __init__(self, table: Table, added: list[_Computed]) -> None:
        self._table = table
        names = [name for each in added for name in each.names]
        cells: list[Cells] = [np.ma.masked_invalid(c) for each in added for c in each.values.T]
        super().__init__(table.name, table.names + names, [*table.columns, *cells])
        self.describe_as(table)
        self.has_header = True
        self.roles |= {at: None for each in added for at in each.sources}
        self.roles |= dict(enumerate((r for each in added for r in each.roles), len(table.names)))
        for each in added:
            self.declared = self.declared | each.declared

    def preview_rows(self) -> Integers:
        return self._table.preview_rows()

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        own = {at: kind for at, kind in kinds.items() if at < len(self._table.names)}
        begin = 0
        for block in self._table.blocks(own or {0: "text"}, notices):
            rows = slice(begin, begin := begin + len(block.rows))
            cells = {at: block.columns[at] if at in own else self.columns[at][rows] for at in kinds}
            yield Block(cells, block.rows)


def with_computed_columns(table: Table, declared: DeclaredForFiles) -> Table:
    """The table itself, if there is nothing to compute. No column changes its number."""
    if not table.has_header:
        added = list(_unnamed_matrix(table, declared))
    else:
        added = list(_named_matrices(table, declared)) or list(_directions(table, declared))
        added += _clocks(table, declared)
        added += _vehicle_signals(table, declared)
    return _Extended(table, added) if added else table


def _unnamed_matrix(table: Table, declared: DeclaredForFiles) -> Iterator[_Computed]:
    """As KITTI writes poses: a 3 x 4 or 4 x 4 matrix in metres, perhaps after a time."""
    first = len(table.names) % 2
    places = list(range(first, len(table.names)))
    if len(places) in (12, 16) and (
        layout := rotations.layout_of(previewed_numbers(table, places))
    ):
        pose = _pose(table, places, layout, declared, "", "m")
        yield replace(pose, names=[f"{role} (m)" for role in _POSITION] + list(_QUATERNION))
        if first and not (np.diff(time := read_numbers(table, [0]), axis=0) == 1).all():
            yield _Computed([0], ["timestamp"], [Meaning("time", "")], time)


def _named_matrices(table: Table, declared: DeclaredForFiles) -> Iterator[_Computed]:
    """Runs of numbered columns, such as `m00` to `m23`, whose rotation part is a rotation."""
    stems = [re.sub(r"[\d\[\]_.]+$", "", name) for name in table.names]
    at, found = 0, 0
    while at < len(stems) and found < _MOST_MATRICES:
        name = table.names[at]
        is_first = stems[at] != name and stems[at : at + 3] == [stems[at]] * 3
        is_first = is_first and stems[at - 1 : at] != [stems[at]]
        for width in (16, 12, 9) if is_first and not is_no_motion(split_name(name)) else ():
            places = list(range(at, at + width))
            is_whole = stems[at : at + width].count(stems[at]) >= 9 and places[-1] < len(stems)
            if is_whole and (layout := rotations.layout_of(previewed_numbers(table, places))):
                yield _pose(table, places, layout, declared, stems[at], None)
                at, found = places[-1], found + 1
                break
        at += 1


def _pose(
    table: Table,
    places: list[int],
    layout: rotations.Layout,
    declared: DeclaredForFiles,
    label: str,
    unit: str | None,
) -> _Computed:
    turns, position = rotations.split(read_numbers(table, places), layout)
    facts = {}
    if position is not None and declared.frame is None:
        turns, position, is_z_up = rotations.from_optical_axes(turns, position)
        facts = {"frame": "ros"} if is_z_up else {}
    columns = [Stated(role, role, unit) for role in _POSITION if position is not None]
    columns += [Stated(role, role) for role in _QUATERNION]
    parts = [*([] if position is None else [position]), rotations.quaternions(turns)]
    return replace(_stated(places, label, columns, np.hstack(parts)), declared=facts)


def _stated(sources: list[int], label: str, columns: list[Stated], values: Floats) -> _Computed:
    stem = glue(label) if len(label) > 1 else ""
    is_other = is_of_another_body(split_name(label))
    roles = [each.meaning(stem) for each in columns]
    return _Computed(
        sources,
        [f"{label} as {each.name}" for each in columns],
        [role and replace(role, is_of_another_body=is_other) for role in roles],
        values,
    )


def _directions(table: Table, declared: DeclaredForFiles) -> Iterator[_Computed]:
    """A forward vector, with its up vector if it has one, for a body that has no other rotation."""
    vectors = [vector for vector in named_vectors(table) if not vector.is_of_another_body]
    forwards = [vector for vector in vectors if is_forward_vector(vector)]
    turned = {vector.owner for vector in vectors if vector.quantity in TURNS}
    forward = next((each for each in forwards if not turned & {"", each.owner}), None)
    if forward is None:
        return
    ups = [each for each in vectors if each.quantity == "up" and _has_length_one(each)]
    places = [vector.axes[axis] for vector in (forward, *ups[:1]) for axis in "xyz"]
    values = read_numbers(table, places)
    frame = declared.frame or table.declared.get("frame")
    facts = {} if frame else {"frame": _frame_of(values[:, :3], vectors)}
    turns = rotations.facing(values[:, :3], values[:, 3:] if ups else None, frame or facts["frame"])
    columns = [Stated(role, role) for role in _QUATERNION]
    label = re.sub(r"(?i)[\W_]*x\W*$", "", table.names[places[0]])
    yield replace(_stated(places, label, columns, rotations.quaternions(turns)), declared=facts)


def is_forward_vector(vector: Vector) -> bool:
    """`f_x` is more often a force, which does not keep a length of 1."""
    return (vector.quantity == "forward" or vector.stem == "f") and _has_length_one(vector)


def _has_length_one(vector: Vector) -> bool:
    return len(vector.axes) == 3 and rotations.has_length_one(vector.first_rows, within=0.02)


def _frame_of(forward: Floats, vectors: list[Vector]) -> Any:
    """A body faces mostly along the ground."""
    _, y, z = np.nansum(paths.thinned(forward) ** 2, axis=0)
    path = next((v for v in vectors if v.quantity in ("position", None) and len(v.axes) == 3), None)
    has_path = path is not None and len(path.first_rows) > 1
    is_y_up = y < z or (path and has_path and paths.is_y_up(path.first_rows, None))
    return "openxr" if is_y_up else "ros"


def _vehicle_signals(table: Table, declared: DeclaredForFiles) -> Iterator[_Computed]:
    if declared.columns:  # the user has said what the motion is
        return
    for signal in filter(None, [speed_of_wheels(table), yaw_rate_of_curvature(table, declared)]):
        label = ", ".join(table.names[at] for at in signal.sources)
        computed = _stated(signal.sources, "", [signal.column], signal.values[:, None])
        yield replace(computed, names=[f"{label} as {signal.column.name}"])


def _clocks(table: Table, declared: DeclaredForFiles) -> Iterator[_Computed]:
    names = [split_name(name) for name in table.names]
    parts = {
        part: at
        for part, (form, _) in _CALENDAR.items()
        for at, name in enumerate(names)
        if re.fullmatch(rf"(utc|gps|time)?({form})", name.glued)
    }
    if {"hour", "minute", "second"} <= parts.keys():
        if len(previewed_numbers(table, places := list(parts.values()))):
            time_s = read_numbers(table, places) @ [_CALENDAR[part][1] for part in parts]
            is_known = np.isfinite(time_s)
            time_s[is_known] = np.unwrap(time_s[is_known], period=_CALENDAR["day"][1])
            label = ", ".join(table.names[at] for at in places)
            yield _stated(places, label, [Stated("time", "time", "s")], time_s[:, None])
        return
    has_clock = any(named and named.quantity == "time" for named in table.meanings())
    if has_clock or has_rate(table, declared):
        return
    for at, name in enumerate(names):
        if _TIME_STEP.fullmatch(name.glued) and len(first := previewed_numbers(table, [at])):
            unit = name.unit if name.unit in ("s", "ms", "us", "ns") else None
            changes = np.diff(first[:, 0])
            is_running = np.count_nonzero(changes > 0) > _MOSTLY * np.count_nonzero(changes)
            if is_running and not unit and np.median(changes[changes > 0]) == 1:
                return  # it numbers the steps, and says nothing of their length
            time = read_numbers(table, [at])
            time = time if is_running else np.nancumsum(time, axis=0)
            yield _stated([at], table.names[at], [Stated("time", "time", unit)], time)
            return
