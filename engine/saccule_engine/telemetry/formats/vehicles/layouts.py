"""Tables whose layout tells the columns' roles: TUM's, KITTI's, SUMO's and known loggers'."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.formats.file import Context
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.formats.text.long_form import pivoted
from saccule_engine.telemetry.formats.unread import DECODE_CAN, refusal
from saccule_engine.telemetry.formats.vehicles import sumo
from saccule_engine.telemetry.formats.vehicles.kitti import OXTS, OXTS_NAMES
from saccule_engine.telemetry.tables.cells import previewed_numbers
from saccule_engine.telemetry.tables.loggers import loggers_of
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.rotations import has_length_one
from saccule_engine.telemetry.tables.table import Stated, Table
from saccule_engine.telemetry.tables.words import split_name

_TUM = [
    Stated("timestamp", "time"),
    *(Stated(f"position.{axis} (m)", f"position.{axis}", "m") for axis in "xyz"),
    *(Stated(f"orientation.{axis}", f"orientation.{axis}") for axis in "xyzw"),
]
_OXTS_RANGES = [90, 180, 9000, 3.2, 1.6, 3.2]  # of its place and its angles


def with_roles(table: Table, context: Context) -> Table:
    """The table itself, if its layout is none of these. No column changes its number."""
    if table.has_header:
        _refuse_can_frames(table)
        _apply_logger(table)
        if table.names[1:] == OXTS_NAMES:
            table.state(OXTS)
        return pivoted(sumo.with_roles(table), context)
    if len(table.names) not in (len(_TUM), len(OXTS)):
        return table
    if len(head := previewed_numbers(table, range(len(table.names)))) < 2:
        return table
    if _is_tum(table, head):
        context.notices.add(
            "columns_assumed",
            "With no header, the table was read as a TUM trajectory: time, x, y and z in metres, "
            "and a quaternion with w last. Set `columns` if that is wrong.",
        )
        _name(table, _TUM)
    elif _is_oxts(head):
        _name(table, OXTS)
    return table


def _name(table: Table, columns: list[Stated]) -> None:
    table.names, table.has_header = [column.name for column in columns], True
    table.state(columns)


def _apply_logger(table: Table) -> None:
    names = [split_name(name) for name in table.names]
    for logger in loggers_of({name.glued for name in names}):
        table.declared = dict(logger.declared) | table.declared
        for at, name in enumerate(names):
            if (plain := logger.plain_name(name.glued)) is not None:
                # A unit in the file's own header wins, since someone has converted the numbers.
                own = name.unit and meaning(f"{plain.partition(' (')[0]} ({name.unit})")
                table.roles[at] = own or meaning(plain)


def _refuse_can_frames(table: Table) -> None:
    is_motion = any(found and found.quantity != "time" for found in table.meanings())
    if {"dlc", "databytes"} & {name.lower() for name in table.names} and not is_motion:
        raise refusal("a table of raw CAN frames", DECODE_CAN)


def _is_tum(table: Table, head: Floats) -> bool:
    """With commas it may be EuRoC's layout, in which w comes first."""
    is_spaced = isinstance(table, DelimitedTable) and table.separator.isspace()
    if not is_spaced or head.shape[1] != len(_TUM):
        return False
    return has_length_one(head[:, 4:], 0.01) and bool(np.mean(np.diff(head[:, 0]) > 0) > 0.7)


def _is_oxts(head: Floats) -> bool:
    if head.shape[1] != len(OXTS):
        return False
    is_in_range = (np.abs(head[:, :6]) <= _OXTS_RANGES).all()
    return bool(is_in_range and abs(np.median(head[:, OXTS_NAMES.index("au")]) - 9.8) < 1)
