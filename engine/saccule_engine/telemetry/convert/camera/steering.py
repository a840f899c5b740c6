"""A rig's smooth turning, as a vehicle's: it shows in the course, or it goes on too long."""

import math

from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record

_QUICK_S, _SLOW_S, _TRUST_S, _UNWIND_S = 0.2, 0.7, 12.0, 20.0
_LEAST_SPEED = 1.0  # m/s; below it the head's sway hides the course
_SHARPEST = math.radians(150)  # a second; a quicker change of course is a sidestep
_MOST_WOUND = math.radians(300)  # people who turn on the spot soon turn back
_LIVE_HEAD = 1e-5  # the squared rate of pitch, in (rad/s)^2


class Steering(Record):
    """Each field but the last is a first-order lag."""

    east: float  # the velocity
    north: float
    course: float  # these five are rates of turn
    yaw: float
    slow_course: float
    smooth_yaw: float
    slow_yaw: float
    shared: float  # these five are mean products
    course_power: float
    shared_jerk: float
    yaw_jerk: float
    pitching: float
    wound: float  # the angle that the camera has lately turned beyond the course
    forward_up: float
    has_begun: float


@kernel
def rate(
    memory: Steering,
    velocity: tuple[float, float],
    turned: float,
    yaw_rate: float,
    forward_up: float,
    step_s: float,
) -> float:
    """The rig's rate of turn, beside what sticks and snaps have `turned` it by in this step.

    `yaw_rate` is the camera's other turning, and `forward_up` the sine of its pitch.
    """
    if not memory.has_begun:
        memory.east, memory.north, memory.forward_up = velocity[0], velocity[1], forward_up
        memory.has_begun = 1
    course_rate = _course_rate(memory, velocity, turned, step_s)
    # The yaw lags as the velocity does, for the course.
    memory.yaw, _ = _lag(memory.yaw, yaw_rate, _QUICK_S, step_s)
    on_course = memory.yaw if course_rate else 0.0
    memory.course, course_jerk = _lag(memory.course, course_rate, _QUICK_S, step_s)
    memory.smooth_yaw, yaw_jerk = _lag(memory.smooth_yaw, on_course, _QUICK_S, step_s)
    memory.shared_jerk, _ = _lag(memory.shared_jerk, course_jerk * yaw_jerk, _TRUST_S, step_s)
    memory.yaw_jerk, _ = _lag(memory.yaw_jerk, yaw_jerk**2, _TRUST_S, step_s)
    memory.forward_up, pitching = _lag(memory.forward_up, forward_up, _QUICK_S, step_s)
    memory.pitching, _ = _lag(memory.pitching, pitching**2, _TRUST_S, step_s)

    memory.slow_course, _ = _lag(memory.slow_course, memory.course, _SLOW_S, step_s)
    memory.slow_yaw, _ = _lag(memory.slow_yaw, memory.smooth_yaw, _SLOW_S, step_s)
    course = memory.slow_course
    memory.shared, _ = _lag(memory.shared, course * memory.slow_yaw, _TRUST_S, step_s)
    memory.course_power, _ = _lag(memory.course_power, course**2, _TRUST_S, step_s)
    # The view must turn with the course. But if the course follows the view's every twitch,
    # the player is walking where they look.
    trust = _ramp(memory.shared / memory.course_power, 0.4, 0.7)
    if memory.pitching > _LIVE_HEAD:
        trust *= 1 - _ramp(memory.shared_jerk / memory.yaw_jerk, 0.6, 0.8)
    steered = trust * course

    memory.wound, _ = _lag(memory.wound, (yaw_rate - steered) * _UNWIND_S, _UNWIND_S, step_s)
    wound = memory.wound
    return float(steered + wound / _UNWIND_S * _ramp(abs(wound) / _MOST_WOUND, 1.0, 1.2))


@inline
def _course_rate(
    memory: Steering, velocity: tuple[float, float], turned: float, step_s: float
) -> float:
    """It is 0 where there is no course to go by."""
    cosine, sine = math.cos(turned), math.sin(turned)
    east = cosine * memory.east - sine * memory.north
    north = sine * memory.east + cosine * memory.north
    memory.east, memory.north = east, north
    memory.east, eastward = _lag(memory.east, velocity[0], _QUICK_S, step_s)
    memory.north, northward = _lag(memory.north, velocity[1], _QUICK_S, step_s)
    squared = east * memory.east + north * memory.north
    if squared < _LEAST_SPEED**2 or eastward**2 + northward**2 > _SHARPEST**2 * squared:
        return 0.0
    return float((east * northward - north * eastward) / squared) or 1e-30


@inline
def _lag(level: float, value: float, lag_s: float, step_s: float) -> tuple[float, float]:
    """A first-order lag's next level, and its rate of change."""
    change = -math.expm1(-step_s / lag_s) * (value + 1e-30 - level)
    return level + change, change / step_s


@inline
def _ramp(value: float, low: float, high: float) -> float:
    return min(max((value - low) / (high - low), 0.0), 1.0)
