"""Tables whose layout tells the columns' roles: TUM's, KITTI's and SUMO's."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.formats.unread import DECODE_CAN, refusal
from saccule_engine.telemetry.formats.vehicles import sumo
from saccule_engine.telemetry.formats.vehicles.kitti import OXTS_NAMES
from saccule_engine.telemetry.tables.cells import number_column, previewed, read_columns
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Cells, Table

_POSITION = [f"position.{axis} (m)" for axis in "xyz"]
_TUM = ["timestamp", *_POSITION, *(f"orientation.{axis}" for axis in "xyzw")]
_MATRIX_WIDTHS = (12, 13, 16, 17)  # 3 x 4 or 4 x 4, perhaps after a time
_ROS_FROM_CAMERA = np.array([[0.0, 0, 1], [-1, 0, 0], [0, -1, 0]])  # x right, y down, z forward


def with_roles(table: Table, notices: Notices) -> Table:
    """The table itself, if its layout is none of these. No column changes its number."""
    if table.has_header:
        _refuse_can_frames(table.names)
        return sumo.with_roles(table)
    width = len(table.names)
    if width not in (len(_TUM), len(OXTS_NAMES), *_MATRIX_WIDTHS):
        return table
    try:
        head = np.stack([previewed(table, number_column(table, at)) for at in range(width)], 1)
    except InputError:
        return table
    if len(head := head[np.isfinite(head).all(axis=1)]) < 2:
        return table
    if _is_tum(table, head):
        notices.add(
            "columns_assumed",
            "With no header, the table was read as a TUM trajectory: time, x, y and z in metres, "
            "and a quaternion with w last. Set `columns` if that is wrong.",
        )
        table.names, table.has_header = list(_TUM), True
    elif _is_oxts(head):
        table.names, table.has_header = list(OXTS_NAMES), True
    elif _is_matrices(head):
        return _poses(table, notices)
    return table


def _refuse_can_frames(names: list[str]) -> None:
    is_motion = any((found := meaning(name)) and found.quantity != "time" for name in names)
    if {"dlc", "databytes"} & {name.lower() for name in names} and not is_motion:
        raise refusal("a table of raw CAN frames", DECODE_CAN)


def _is_tum(table: Table, head: Floats) -> bool:
    """With commas it may be EuRoC's layout, in which w comes first."""
    is_spaced = isinstance(table, DelimitedTable) and table.separator.isspace()
    if not is_spaced or head.shape[1] != len(_TUM):
        return False
    is_unit = np.abs(np.linalg.norm(head[:, 4:], axis=1) - 1) < 0.01
    return bool(is_unit.mean() > 0.9 and np.mean(np.diff(head[:, 0]) > 0) > 0.7)


def _is_oxts(head: Floats) -> bool:
    if head.shape[1] != len(OXTS_NAMES):
        return False
    is_in_range = (np.abs(head[:, :6]) <= [90, 180, 9000, 3.2, 1.6, 3.2]).all()
    return bool(is_in_range and abs(np.median(head[:, OXTS_NAMES.index("au")]) - 9.8) < 1)


def _matrices(rows: Floats) -> Floats:
    first = rows.shape[1] % 2
    return rows[:, first : first + 12].reshape(-1, 3, 4)


def _is_matrices(head: Floats) -> bool:
    if head.shape[1] not in _MATRIX_WIDTHS:
        return False
    turns = _matrices(head)[:, :, :3]
    return bool(np.median(np.abs(turns @ turns.mT - np.eye(3)).max(axis=(1, 2))) < 0.01)


def _poses(table: Table, notices: Notices) -> Table:
    from scipy.spatial.transform import Rotation

    read = read_columns(
        table, [number_column(table, at) for at in range(len(table.names))], notices
    )
    rows = np.stack([read.pop(at) for at in range(len(table.names))], 1)
    matrices, names = _matrices(rows), list(table.names)
    is_pose = np.asarray(np.isfinite(rows).all(axis=1))
    is_pose[is_pose] = np.abs(np.linalg.det(matrices[is_pose, :, :3]) - 1) < 0.1
    if not is_pose.any():
        return table
    turns, places = matrices[is_pose, :, :3], matrices[is_pose, :, 3]
    travel = np.einsum("nji,nj->i", turns[:-1], np.diff(places, axis=0))  # on the body's axes
    if is_camera := np.argmax(np.abs(travel)) == 2:
        turns = turns @ _ROS_FROM_CAMERA.T
    if is_camera and turns[:, 1, 2].mean() < -0.7:  # the world has the first image's axes
        turns, places = _ROS_FROM_CAMERA @ turns, places @ _ROS_FROM_CAMERA.T
    poses = np.full((len(rows), 7), np.nan)
    poses[is_pose] = np.hstack([places, Rotation.from_matrix(turns).as_quat()])
    if len(names) % 2 and not (np.diff(rows[:, 0]) == 1).all():
        names[0] = "timestamp"
    columns: list[Cells] = [*np.ma.masked_invalid(rows.T), *np.ma.masked_invalid(poses.T)]
    declared = {"frame": "ros"} if turns[:, 2, 2].mean() > 0.7 else {}
    return Table(table.name, names + _TUM[1:], columns, declared=table.declared | declared)
