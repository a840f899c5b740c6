"""Whether a camera's path looks like a tracked head.

A head keeps looking left and right, and up and down, wherever it is going, and it stays upright.
"""

import math
from typing import Annotated

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.triples import minus, scaled, set_triple, triple
from saccule_engine.telemetry.convert.pose_rows import position_of, turn_of
from saccule_engine.telemetry.convert.poses import inverse, to_body

# The angles whose reversals are counted. The two gazes are off the line of travel.
_YAW, _PITCH, _SIDE_GAZE, _UP_GAZE, _TREMOR = range(5)
_GLANCE, _TWITCH = math.radians(3), math.radians(0.1)
_MOST_ROLL, _MOST_TILTED_SHARE = math.sin(math.radians(35)), 0.15
_LEAST_S, _FEWEST_GLANCES, _S_PER_GLANCE = 12.0, 3, 20.0
_TRAVELLING, _STEP_S = 1.0, 0.049  # m/s; and rows closer than this are passed over


class _Reversals(Record):
    angle: float
    extreme: float
    count: float  # its sign is the direction


class _Path(Record):
    place: Annotated[Floats, 3]
    last_s: float
    total_s: float
    tilted_s: float


# They are stored as one array of floats.
_MEMORY = np.dtype([("angles", _Reversals.layout, _TREMOR + 1), ("path", _Path.layout)])


def start() -> Floats:
    return np.zeros(1, _MEMORY).view(np.float64)


def looks_like_a_head(memory: Floats) -> bool:
    angles, path = _parts(memory)
    yaw, pitch, side_gaze, up_gaze, tremor = np.abs(angles["count"]).tolist()
    total_s, tilted_s = path.total_s, path.tilted_s
    needed = max(_FEWEST_GLANCES, total_s / _S_PER_GLANCE)
    if total_s < _LEAST_S or tilted_s > _MOST_TILTED_SHARE * total_s:
        return False
    # A player who walks where they look has no side gaze, but is less steady than a script.
    return bool(min(yaw, pitch, up_gaze) > needed and (side_gaze > needed or tremor > 2 * pitch))


def watch(rows: Floats, memory: Floats) -> None:
    _watch(rows, *_parts(memory))


def _parts(memory: Floats) -> tuple[Table, _Path]:
    parts = memory.view(_MEMORY)
    return parts["angles"][0], parts["path"][0]


@kernel
def _watch(rows: Floats, angles: Table, path: _Path) -> None:
    for i in range(len(rows)):
        step_s, has_begun = rows[i, 0] - path.last_s, angles[_YAW].count != 0
        if has_begun and step_s < _STEP_S:
            continue
        turn, place = turn_of(rows, i), position_of(rows, i)
        forward = to_body(inverse(turn), (1.0, 0.0, 0.0))
        yaw = math.atan2(forward[1], forward[0])
        pitch = math.atan2(forward[2], math.hypot(forward[0], forward[1]))
        course = climb = 0.0
        if has_begun:
            last = triple(path.place)
            east, north, up = scaled(minus(place, last), 1 / step_s)
            if east * east + north * north + up * up > _TRAVELLING**2:
                course, climb = math.atan2(north, east), math.atan2(up, math.hypot(east, north))
            path.total_s += step_s
            if abs(to_body(turn, (0.0, 0.0, 1.0))[1]) > _MOST_ROLL:
                path.tilted_s += step_s
        for at, angle in enumerate((yaw, pitch, yaw - course, pitch - climb, pitch)):
            _count_reversals(angles[at], angle, _TWITCH if at == _TREMOR else _GLANCE)
        set_triple(path.place, place)
        path.last_s = rows[i, 0]


@inline
def _count_reversals(own: _Reversals, angle: float, least: float) -> None:
    """The count starts at 1, and rises when the angle has come `least` back from its extreme."""
    if not own.count:
        own.angle, own.extreme, own.count = angle, angle, 1
    own.angle += (angle - own.angle + math.pi) % (2 * math.pi) - math.pi
    direction = math.copysign(1.0, own.count)
    back = direction * (own.extreme - own.angle)
    if back > least:
        own.count = -own.count - direction
    if back > least or back < 0:
        own.extreme = own.angle
