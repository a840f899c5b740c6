"""Rotations in the forms that loggers write them, as quaternions."""

from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.frames import plain_axes
from saccule_engine.telemetry.declared import Frame

ROS_FROM_OPTICAL = np.array([[0.0, 0, 1], [-1, 0, 0], [0, -1, 0]])  # x right, y down, z forward
_ORTHONORMAL_WITHIN = 0.02  # allows for two decimals
_LOST_DETERMINANT = 0.1  # a matrix this far from a rotation's marks lost tracking
_UPRIGHT_COSINE = 0.7  # a mean tilt of under 45 degrees
_NEAR_HALF_TURN = 0.2  # a w within 23 degrees of a half turn, where it may change its sign
_UNSURE_W = 0.03  # under this, rounding in x, y and z swamps it


class Layout(NamedTuple):
    """How a matrix is written in a row of numbers."""

    rows: int
    columns: int
    is_transposed: bool


_LAYOUTS = {
    9: [Layout(3, 3, False)],
    12: [Layout(3, 4, False), Layout(4, 3, True)],
    16: [Layout(4, 4, False), Layout(4, 4, True)],  # WebXR, OpenGL and .NET write the second
}


def has_length_one(values: Floats, within: float) -> bool:
    """Nearly all rows. The others may be lost tracking."""
    return bool(len(values) and np.mean(np.abs(np.linalg.norm(values, axis=1) - 1) < within) > 0.9)


def _matrices(values: Floats, layout: Layout) -> Floats:
    matrices = np.clip(values, -1e15, 1e15).reshape(-1, layout.rows, layout.columns)
    return matrices.mT if layout.is_transposed else matrices


def layout_of(values: Floats) -> Layout | None:
    """The one in which these rows are poses or rotations, if there is one."""
    for layout in _LAYOUTS[values.shape[1]] if len(values) > 1 else ():
        matrices = _matrices(values, layout)
        turns, below = matrices[:, :3, :3], matrices[:, 3:, :3]
        errors = np.abs(turns @ turns.mT - np.eye(3)).max(axis=(1, 2))
        if np.median(errors + np.abs(below).sum(axis=(1, 2))) < _ORTHONORMAL_WITHIN:
            return layout
    return None


def split(values: Floats, layout: Layout) -> tuple[Floats, Floats | None]:
    """The rotations, and the positions if there are any. A row that is no pose becomes NaN."""
    matrices = _matrices(values, layout)
    determinants = np.linalg.det(np.nan_to_num(matrices[:, :3, :3]))
    matrices[np.abs(determinants - 1) > _LOST_DETERMINANT] = np.nan
    return matrices[:, :3, :3], matrices[:, :3, 3] if matrices.shape[2] == 4 else None


def from_optical_axes(turns: Floats, position: Floats) -> tuple[Floats, Floats, bool]:
    """Poses of a camera that travels along its z, on `ros` axes. Also whether z is then up."""
    is_pose = np.isfinite(position).all(axis=1) & np.isfinite(turns).all(axis=(1, 2))
    if np.count_nonzero(is_pose) < 2 or paths.is_at_head_height(position[is_pose]):
        return turns, position, False
    travel = np.einsum("nji,nj->i", turns[is_pose][:-1], np.diff(position[is_pose], axis=0))
    if np.argmax(np.abs(travel)) == 2 and travel[2] > 0:
        turns = turns @ ROS_FROM_OPTICAL.T
        if turns[is_pose, 1, 2].mean() < -_UPRIGHT_COSINE:  # the world has the first image's axes
            turns, position = ROS_FROM_OPTICAL @ turns, position @ ROS_FROM_OPTICAL.T
    is_level = turns[is_pose, 2, 2].mean() > max(_UPRIGHT_COSINE, turns[is_pose, 1, 1].mean())
    return turns, position, bool(is_level)


def facing(forward: Floats, up: Floats | None, frame: Frame) -> Floats:
    """The rotations that point a body along `forward`. With no `up`, it does not roll."""
    own_forward, _, own_up = plain_axes(frame).for_position
    left = np.cross(own_up if up is None else up, forward)
    with np.errstate(invalid="ignore", divide="ignore"):
        forward, left = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (forward, left))
    axes = np.stack([forward, left, np.cross(forward, left)], axis=2)
    return np.asarray(axes @ [own_forward, np.cross(own_up, own_forward), own_up], np.float64)


def quaternions(turns: Floats) -> Floats:
    """x, y, z and w. A matrix with a NaN gives NaN."""
    from scipy.spatial.transform import Rotation

    found, is_known = np.full((len(turns), 4), np.nan), np.isfinite(turns).all(axis=(1, 2))
    if is_known.any():
        found[is_known] = Rotation.from_matrix(turns[is_known]).as_quat()
    return found


def matrices(xyzw: Floats) -> Floats:
    """A quaternion of zeros, or with a NaN, gives NaN."""
    from scipy.spatial.transform import Rotation

    found = np.full((len(xyzw), 3, 3), np.nan)
    is_known = np.abs(np.linalg.norm(np.clip(xyzw, -2, 2), axis=1) - 1) < 0.5
    if is_known.any():
        found[is_known] = Rotation.from_quat(xyzw[is_known]).as_matrix()
    return found


def missing_w(xyz: Floats) -> Floats:
    """The w that gives each row a length of 1, with the sign that keeps the turning smooth."""
    w: Floats = np.sqrt(np.clip(1 - np.sum(xyz**2, axis=1), 0, None))
    edges = np.flatnonzero(np.diff(w < _NEAR_HALF_TURN, prepend=False, append=False))
    flips, is_unsure = np.ones(len(w)), np.zeros(len(w), bool)
    for begin, end in zip(edges[::2], edges[1::2], strict=True):
        if not begin or end == len(w) or xyz[begin - 1] @ xyz[end] < 0:
            continue  # in the last case, the logger kept w positive by negating the rest
        low = begin + int(np.argmin(w[begin:end]))
        if w[low] < max(_UNSURE_W, w[low - 1] - w[low], w[low + 1] - w[low]):
            flips[low + (w[low + 1] < w[low - 1])] = -1
            is_unsure[begin:end] = w[begin:end] < _UNSURE_W
    w *= np.cumprod(flips)
    if is_unsure.any():
        w[is_unsure] = np.interp(
            np.flatnonzero(is_unsure), np.flatnonzero(~is_unsure), w[~is_unsure]
        )
    return w
