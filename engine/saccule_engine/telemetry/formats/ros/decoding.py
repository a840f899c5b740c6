"""A source's messages as tables, on ROS's usual axes and without the fields that are left empty."""

from array import array
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.formats.file import Context
from saccule_engine.telemetry.formats.ros.frame_ids import on_ros_axes
from saccule_engine.telemetry.formats.ros.message_types import (
    FORCE,
    ORIENTATION,
    POSITION,
    SPEED,
    SPIN,
    VELOCITY,
    MessageType,
)
from saccule_engine.telemetry.formats.ros.sources import Source
from saccule_engine.telemetry.tables.table import Cells, Stated, Table

MOST_TOPICS = 5_000
_CLOCKS = [Stated("header.stamp (ns)", "time", "ns"), Stated("record time (ns)", "time", "ns")]
_VECTORS = {
    "acceleration": FORCE, "angular_velocity": SPIN, "position": POSITION,
    "orientation": ORIENTATION, "velocity": VELOCITY,
}  # fmt: skip
_SLIGHT_SLIP = 0.05  # of the forward speed. With less sideways, a twist is on the body's axes


@dataclass
class _Rows:
    frame: str
    child_frame: str
    stamps: "array[int]" = field(default_factory=lambda: array("q"))  # its own, and the recorder's
    values: "array[float]" = field(default_factory=lambda: array("d"))


def decoded(source: Source, sent: list[tuple[int, bytes]], context: Context) -> list[Table]:
    """A topic of transforms gives a table for each frame that moves, named TOPIC/FRAME."""
    kind = source.kind
    assert kind
    if source.is_defined_by_file:  # a message of a few bytes may have hundreds of fields
        context.budget.spend(len(sent) * len(kind.columns) * 8)
    found: dict[str, _Rows] = {}
    for recorded_ns, payload in sent:
        message, *outer = source.nested(payload)
        for part in getattr(message, "transforms", (message,)) if kind.is_tree else (message,):
            name = (
                f"{source.name}/{part.child_frame_id.strip('/')}" if kind.is_tree else source.name
            )
            if name not in found:
                found[name] = _Rows(*_frames([part, *outer]))
            stamp_ns = next(filter(None, map(_stamp_ns, (part, *outer))), 0)
            found[name].stamps.extend((stamp_ns, recorded_ns))
            found[name].values.extend(kind.values(part))
            if len(found) > MOST_TOPICS:
                raise InputError("too_large", f"{quoted(name)} has too many frames. Send fewer.")
    tables = [_table(name, kind, rows, context) for name, rows in found.items()]
    is_incidental = kind.is_tree or (source.path and POSITION[0] in kind.columns)
    return [t for t in tables if not is_incidental or varies(t, POSITION) or varies(t, [SPEED])]


def _stamp_ns(message: Any) -> int:
    holder = getattr(message, "header", message)
    stamp: Any = getattr(holder, "stamp", None) or getattr(holder, "timestamp", None)
    if hasattr(stamp, "nanos"):
        return int(stamp.seconds * 10**9 + stamp.nanos)
    return int(stamp.sec * 10**9 + stamp.nanosec) if hasattr(stamp, "nanosec") else 0


def _frames(messages: list[Any]) -> tuple[str, str]:
    holders = [each for m in messages for each in (m, getattr(m, "header", None))]

    def first(*fields: str) -> str:
        return str(next((v for h in holders for f in fields if (v := getattr(h, f, ""))), ""))[:200]

    return first("frame_id", "parent_frame_id"), first("child_frame_id", "body_frame_id")


def _table(name: str, kind: MessageType, rows: _Rows, context: Context) -> Table:
    values = np.frombuffer(rows.values).reshape(-1, len(kind.columns))
    columns = dict(zip(kind.columns, values.T, strict=True))
    if context.declared.frame is None:  # a user who names the frame describes the raw numbers
        _turn(columns, name, rows, context)
    _drop_empty(columns)
    clocks = np.frombuffer(rows.stamps, np.int64).reshape(-1, 2).T
    cells: list[Cells] = [*clocks, *map(np.ma.masked_invalid, columns.values())]
    table = Table(name, [each.name for each in (*_CLOCKS, *columns)], cells, row_word="Message")
    table.state(each for each in (*_CLOCKS, *columns) if each.role)
    is_on_vehicle = kind.columns == FORCE and rows.frame.endswith("base_link")
    if is_on_vehicle or columns.keys() & {POSITION[0], VELOCITY[0], SPEED}:
        table.declared = {"frame": "ros"}
    return table


def _turn(columns: dict[Stated, Floats], name: str, rows: _Rows, context: Context) -> None:
    vectors = {
        quantity: np.stack([columns[axis] for axis in axes], axis=1).clip(-1e30, 1e30)
        for quantity, axes in _VECTORS.items()
        if axes[0] in columns
    }
    if vectors and on_ros_axes(vectors, rows.frame, rows.child_frame):
        for quantity, values in vectors.items():
            columns |= dict(zip(_VECTORS[quantity], values.T, strict=True))
        frames = " and ".join(quoted(each) for each in (rows.frame, rows.child_frame) if each)
        context.notices.add(
            "frame_converted",
            f"{quoted(name)} is in {frames}, so it was turned to x forward, y left and z up.",
        )


def _drop_empty(columns: dict[Stated, Floats]) -> None:
    """Drivers fill in only some of a message, and leave zeros in the rest."""

    def is_filled(axes: list[Stated]) -> bool:
        return any(np.nan_to_num(columns[axis]).any() for axis in axes if axis in columns)

    def remove(axes: list[Stated]) -> None:
        for axis in axes:
            columns.pop(axis, None)

    if not is_filled(ORIENTATION):
        remove(ORIENTATION)
    if VELOCITY[0] not in columns:
        return
    is_posed = POSITION[0] in columns
    if is_posed and not is_filled(VELOCITY + SPIN):
        remove(VELOCITY + SPIN)
        return
    if is_posed and all((columns[axis] == columns[axis][0]).all() for axis in POSITION):
        remove(POSITION + ORIENTATION)
    forward, *others = (np.nanmean(np.abs(np.append(columns[axis], 0))) for axis in VELOCITY)
    if not is_filled(VELOCITY[1:]) or (is_filled(SPIN) and max(others) < _SLIGHT_SLIP * forward):
        columns[SPEED] = columns[VELOCITY[0]]
        remove(VELOCITY)
    elif not is_filled(SPIN):  # a satellite receiver's east, north and up
        remove(SPIN)


def _columns(table: Table, axes: list[Stated]) -> list[np.ndarray]:
    places = [table.names.index(axis.name) for axis in axes if axis.name in table.names]
    return [np.ma.filled(np.ma.asarray(table.columns[at]), 0) for at in places]


def is_filled(table: Table, axes: list[Stated]) -> bool:
    return any(column.any() for column in _columns(table, axes))


def varies(table: Table, axes: list[Stated]) -> bool:
    return any((column != column[0]).any() for column in _columns(table, axes))


def drop(table: Table, axes: list[Stated]) -> None:
    names = {axis.name for axis in axes}
    kept = [at for at, name in enumerate(table.names) if name not in names]
    table.roles = {new: table.roles[old] for new, old in enumerate(kept) if old in table.roles}
    table.columns, table.names = (
        [table.columns[at] for at in kept],
        [table.names[at] for at in kept],
    )
