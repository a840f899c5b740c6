"""A rig's smooth turning, as a vehicle's: it shows in the course, or it goes on too long."""

import math

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel

SLOTS = 15
(
    _EAST, _NORTH, _COURSE, _YAW, _SLOW_COURSE, _SMOOTH_YAW, _SLOW_YAW, _SHARED, _COURSE_POWER,
    _SHARED_JERK, _YAW_JERK, _PITCHING, _WOUND, _FORWARD_UP, _HAS_BEGUN,
) = range(SLOTS)  # fmt: skip
_QUICK_S, _SLOW_S, _TRUST_S, _UNWIND_S = 0.2, 0.7, 12.0, 20.0
_LEAST_SPEED = 1.0  # m/s; below it the head's sway hides the course
_SHARPEST = math.radians(150)  # a second; a quicker change of course is a sidestep
_MOST_WOUND = math.radians(300)  # people who turn on the spot soon turn back
_LIVE_HEAD = 1e-5  # the squared rate of pitch, in (rad/s)^2


@kernel
def rate(
    memory: Floats,
    velocity: tuple[float, float],
    turned: float,
    yaw_rate: float,
    forward_up: float,
    step_s: float,
) -> float:
    """The rig's rate of turn, beside what sticks and snaps have `turned` it by in this step.

    `yaw_rate` is the camera's other turning, and `forward_up` the sine of its pitch.
    """
    if not memory[_HAS_BEGUN]:
        memory[_EAST], memory[_NORTH], memory[_FORWARD_UP] = velocity[0], velocity[1], forward_up
        memory[_HAS_BEGUN] = 1
    course_rate = _course_rate(memory, velocity, turned, step_s)
    _follow(memory, _YAW, yaw_rate, _QUICK_S, step_s)  # as the velocity was, for the course
    on_course = memory[_YAW] if course_rate else 0.0
    course_jerk = _follow(memory, _COURSE, course_rate, _QUICK_S, step_s)
    yaw_jerk = _follow(memory, _SMOOTH_YAW, on_course, _QUICK_S, step_s)
    _follow(memory, _SHARED_JERK, course_jerk * yaw_jerk, _TRUST_S, step_s)
    _follow(memory, _YAW_JERK, yaw_jerk**2, _TRUST_S, step_s)
    pitching = _follow(memory, _FORWARD_UP, forward_up, _QUICK_S, step_s)
    _follow(memory, _PITCHING, pitching**2, _TRUST_S, step_s)

    _follow(memory, _SLOW_COURSE, memory[_COURSE], _SLOW_S, step_s)
    _follow(memory, _SLOW_YAW, memory[_SMOOTH_YAW], _SLOW_S, step_s)
    course = memory[_SLOW_COURSE]
    _follow(memory, _SHARED, course * memory[_SLOW_YAW], _TRUST_S, step_s)
    _follow(memory, _COURSE_POWER, course**2, _TRUST_S, step_s)
    # The view must turn with the course. But if the course follows the view's every twitch,
    # the player is walking where they look.
    trust = _ramp(memory[_SHARED] / memory[_COURSE_POWER], 0.4, 0.7)
    if memory[_PITCHING] > _LIVE_HEAD:
        trust *= 1 - _ramp(memory[_SHARED_JERK] / memory[_YAW_JERK], 0.6, 0.8)
    steered = trust * course

    _follow(memory, _WOUND, (yaw_rate - steered) * _UNWIND_S, _UNWIND_S, step_s)
    wound = memory[_WOUND]
    return float(steered + wound / _UNWIND_S * _ramp(abs(wound) / _MOST_WOUND, 1.0, 1.2))


@inline
def _course_rate(
    memory: Floats, velocity: tuple[float, float], turned: float, step_s: float
) -> float:
    """It is 0 where there is no course to go by."""
    cosine, sine = math.cos(turned), math.sin(turned)
    east = cosine * memory[_EAST] - sine * memory[_NORTH]
    north = sine * memory[_EAST] + cosine * memory[_NORTH]
    memory[_EAST], memory[_NORTH] = east, north
    eastward = _follow(memory, _EAST, velocity[0], _QUICK_S, step_s)
    northward = _follow(memory, _NORTH, velocity[1], _QUICK_S, step_s)
    squared = east * memory[_EAST] + north * memory[_NORTH]
    if squared < _LEAST_SPEED**2 or eastward**2 + northward**2 > _SHARPEST**2 * squared:
        return 0.0
    return float((east * northward - north * eastward) / squared) or 1e-30


@inline
def _follow(memory: Floats, slot: int, value: float, lag_s: float, step_s: float) -> float:
    """A first-order lag. It returns its rate of change."""
    change = -math.expm1(-step_s / lag_s) * (value + 1e-30 - memory[slot])
    memory[slot] += change
    return float(change / step_s)


@inline
def _ramp(value: float, low: float, high: float) -> float:
    return min(max((value - low) / (high - low), 0.0), 1.0)
