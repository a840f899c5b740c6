"""Quaternions whose w is missing, or whose names do not say where it is."""

import re
from dataclasses import replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import listed
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.conventions.frames import plain_axes
from saccule_engine.telemetry.declared import Frame
from saccule_engine.telemetry.recording import QUANTITIES, Channel
from saccule_engine.telemetry.tables import rotations
from saccule_engine.telemetry.tables.hypotheses.findings import Findings, Guess
from saccule_engine.telemetry.tables.vectors import Vector

_ROLES = QUANTITIES["orientation"]
_ORDERS = {"first": [0, 1, 2, 3], "last": [3, 0, 1, 2]}  # the places of w, x, y and z
_CLEARLY = 3.0  # one order must leave this many times less tilt than the other
_STILL = 1e-4  # a tilt, as one less its cosine, of under a degree
_UPRIGHT = 0.15  # likewise, of about 30 degrees
_NEARLY_ONE = 0.9  # the length of x, y and z at a turn of 130 degrees


def settle_quaternion(channel: Channel, vector: Vector, out: Findings) -> Channel:
    if "w" not in vector.axes:
        out.evidence["orientation"] = "It has no w, which follows from a length of 1."
        return _with_w(channel, channel.values[:, 1:])
    if not vector.is_list:
        return channel
    if not (guess := _place_of_w(paths.thinned(channel.values), out.declared.frame)):
        is_usual_first = re.search(r"(?<![a-z])q|quat|att|orient", vector.stem)
        guess = Guess("first" if is_usual_first else "last", "It is usual under this name.")
        out.notices.add(
            "quaternion_order_assumed",
            f"Nothing shows where w is in {listed(vector.names(), 4)}, so it was taken to be "
            f"{guess.value}. Name the four in `columns` if that is wrong.",
            is_doubt=bool(np.ptp(channel.values, axis=0).max() ** 2 > _STILL),
        )
    out.evidence["orientation"] = f"w is {guess.value}. {guess.evidence}"
    order, names = _ORDERS[guess.value], list(channel.columns.values())
    columns = {role: names[at] for role, at in zip(_ROLES, order, strict=True)}
    return replace(channel, values=channel.values[:, order], columns=columns)


def _place_of_w(values: Floats, frame: Frame | None) -> Guess | None:
    """A body turns mostly about the vertical. In the wrong order it would tumble."""
    frames: list[Frame] = [frame] if frame else ["ros", "openxr"]
    ups = [int(np.argmax(np.abs(plain_axes(each).for_position[2]))) for each in frames]
    tilts, wobbles = {}, {}
    for place, order in _ORDERS.items():
        turns = rotations.matrices(np.roll(values[:, order], -1, axis=1))
        if not len(turns := turns[np.isfinite(turns[:, 0, 0])]):
            return None
        tilts[place] = min(1 - turns[:, up, up].mean() for up in ups)
        wobbles[place] = min(1 - np.linalg.norm(turns[:, up].mean(axis=0)) for up in ups)
    best, worst = sorted(tilts, key=tilts.__getitem__)
    if tilts[best] < _UPRIGHT and tilts[worst] > _CLEARLY * tilts[best] + _STILL:
        return Guess(best, "Only so does the body stay upright.")
    sizes = np.mean(values**2, axis=0)
    if tilts[best] < _UPRIGHT and max(sizes[0], sizes[3]) > _NEARLY_ONE:
        return Guess("first" if sizes[0] > sizes[3] else "last", "It stays near 1.")
    best, worst = sorted(wobbles, key=wobbles.__getitem__)
    is_clear = wobbles[worst] > _CLEARLY * wobbles[best] + _STILL
    return Guess(best, "Only so does the body turn about the vertical.") if is_clear else None


def as_part_of_a_quaternion(
    angles: Channel, vector: Vector, is_unity: bool, out: Findings
) -> Channel | None:
    """Unity's `transform.rotation` is a quaternion, and many log only its x, y and z."""
    if not is_unity or angles.unit or len(vector.axes) < 3 or re.search("euler|ang", vector.stem):
        return None
    if not 0 < (longest := float(np.linalg.norm(angles.values, axis=1).max())) < 1.01:
        return None
    out.evidence["orientation"] = "Its length never passes 1, which is too little for degrees."
    out.notices.add(
        "columns_assumed",
        f"{listed(vector.names())} were taken as a quaternion without its w. If they are Euler "
        "angles, name them so in `columns`.",
        is_doubt=longest < _NEARLY_ONE,
    )
    columns = dict(zip(_ROLES[1:], angles.columns.values(), strict=True))
    return _with_w(replace(angles, columns=columns), angles.values)


def _with_w(channel: Channel, xyz: Floats) -> Channel:
    return replace(channel, values=np.column_stack([rotations.missing_w(xyz), xyz]))
