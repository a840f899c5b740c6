"""Whether a camera's path looks like a tracked head.

A head keeps looking left and right, and up and down, wherever it is going, and it stays upright.
"""

import math

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.triples import minus, scaled
from saccule_engine.telemetry.convert.pose_rows import position_of, turn_of
from saccule_engine.telemetry.convert.poses import inverse, to_body

# Each of the first rows counts one angle's reversals. The two gazes are off the line of travel.
_YAW, _PITCH, _SIDE_GAZE, _UP_GAZE, _TREMOR, _PLACE, _TIMES = range(7)
_ANGLE, _EXTREME, _COUNT = range(3)  # the count's sign is the direction
_LAST_S, _TOTAL_S, _TILTED_S = range(3)
_GLANCE, _TWITCH = math.radians(3), math.radians(0.1)
_MOST_ROLL, _MOST_TILTED_SHARE = math.sin(math.radians(35)), 0.15
_LEAST_S, _FEWEST_GLANCES, _S_PER_GLANCE = 12.0, 3, 20.0
_TRAVELLING, _STEP_S = 1.0, 0.049  # m/s; and rows closer than this are passed over


def start() -> Floats:
    return np.zeros((_TIMES + 1, 3))


def looks_like_a_head(memory: Floats) -> bool:
    yaw, pitch, side_gaze, up_gaze, tremor = np.abs(memory[:_PLACE, _COUNT]).tolist()
    _, total_s, tilted_s = memory[_TIMES].tolist()
    needed = max(_FEWEST_GLANCES, total_s / _S_PER_GLANCE)
    if total_s < _LEAST_S or tilted_s > _MOST_TILTED_SHARE * total_s:
        return False
    # A player who walks where they look has no side gaze, but is less steady than a script.
    return bool(min(yaw, pitch, up_gaze) > needed and (side_gaze > needed or tremor > 2 * pitch))


@kernel
def watch(rows: Floats, memory: Floats) -> None:
    for i in range(len(rows)):
        step_s, has_begun = rows[i, 0] - memory[_TIMES, _LAST_S], memory[_YAW, _COUNT] != 0
        if has_begun and step_s < _STEP_S:
            continue
        turn, place = turn_of(rows, i), position_of(rows, i)
        forward = to_body(inverse(turn), (1.0, 0.0, 0.0))
        yaw = math.atan2(forward[1], forward[0])
        pitch = math.atan2(forward[2], math.hypot(forward[0], forward[1]))
        course = climb = 0.0
        if has_begun:
            last = memory[_PLACE, 0], memory[_PLACE, 1], memory[_PLACE, 2]
            east, north, up = scaled(minus(place, last), 1 / step_s)
            if east * east + north * north + up * up > _TRAVELLING**2:
                course, climb = math.atan2(north, east), math.atan2(up, math.hypot(east, north))
            memory[_TIMES, _TOTAL_S] += step_s
            if abs(to_body(turn, (0.0, 0.0, 1.0))[1]) > _MOST_ROLL:
                memory[_TIMES, _TILTED_S] += step_s
        for at, angle in enumerate((yaw, pitch, yaw - course, pitch - climb, pitch)):
            _count_reversals(memory[at], angle, _TWITCH if at == _TREMOR else _GLANCE)
        memory[_PLACE, 0], memory[_PLACE, 1], memory[_PLACE, 2] = place
        memory[_TIMES, _LAST_S] = rows[i, 0]


@inline
def _count_reversals(own: Floats, angle: float, least: float) -> None:
    """The count starts at 1, and rises when the angle has come `least` back from its extreme."""
    if not own[_COUNT]:
        own[_ANGLE], own[_EXTREME], own[_COUNT] = angle, angle, 1
    own[_ANGLE] += (angle - own[_ANGLE] + math.pi) % (2 * math.pi) - math.pi
    direction = math.copysign(1.0, own[_COUNT])
    back = direction * (own[_EXTREME] - own[_ANGLE])
    if back > least:
        own[_COUNT] = -own[_COUNT] - direction
    if back > least or back < 0:
        own[_EXTREME] = own[_ANGLE]
