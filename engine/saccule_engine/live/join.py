"""The motion that it takes to get from a stream's last sample to a candidate's first.

A jump in velocity is an impulse of force, and a jump in position is two opposite impulses. No
steadier way to make the same change has a larger dose, so a plan gains nothing by jumping.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval

from saccule_engine.core.arrays import Floats
from saccule_engine.core.notices import Notice
from saccule_engine.core.timebase import TICK_S
from saccule_engine.live.path import Path
from saccule_engine.live.present import Present
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.units import M_S_PER_UNIT

_FITTED_S = 0.5  # of the stream's last samples, which are noisy
_LONGEST_DELAY_S = 1.0  # from the stream's last timestamp to a candidate's first
_LARGEST_JUMP = 1e6  # keeps the dose finite
# Every jump counts. One gets a warning if it is more than a sensor's noise, plus what a usual
# acceleration does between two samples.
_NOISE_M, _NOISE_M_S, _USUAL_M_S2 = 0.3, 0.3, 3.0
_SAME = np.eye(3)


@dataclass(frozen=True)
class End:
    """Where a stream is heading. Times are counted from its last sample."""

    step_s: float
    velocity: Floats  # a step on, since the model has taken the last sample to hold that long
    path: Path | None = None  # without one, only the velocity's length is known
    course: Floats | None = None  # the position, as a polynomial in time

    @classmethod
    def of(cls, present: Present) -> Self | None:
        """Return None if the stream does not show its speed."""
        if present.has_scene:  # a game's camera may jump, and the player's steps cause no conflict
            return None
        feed, step_s = present.intake.feeds["motion"], present.step_s
        path = Path.at_end_of(feed)
        if not (path and path.has_velocity):
            if not len(given := feed.state.last_speed):
                return None
            speed = _in_m_s(given[0], feed.record.declared)
            return cls(step_s, np.array([speed + present.force[0] * step_s, 0, 0]))
        time_s = path.time_s - feed.record.last_s
        recent = int(np.count_nonzero(time_s >= time_s[-1] - _FITTED_S - 1e-6))
        few, fewer = slice(-max(recent, 3), None), slice(-max(recent, 2), None)
        course = polyfit(time_s[few], path.position[few] - path.position[-1], 2)
        course[0] += path.position[-1]
        rate = polyfit(time_s[fewer], path.in_world(path.given_velocity())[fewer], 1)
        return cls(step_s, course[1] + 2 * step_s * course[2] + polyval(step_s, rate), path, course)


@dataclass(frozen=True)
class Join:
    """The jumps are on the world's axes."""

    velocity: Floats
    position: Floats
    to_body: Floats  # a row vector times this is on the rider's axes
    velocity_weights: Floats  # of the candidate's first three positions
    by_velocity: Floats  # the derivative of the jump in velocity by the candidate's own
    compares_positions: bool
    step_s: float

    @classmethod
    def between(cls, end: End, path: Path, stamped_delay_s: float | None) -> Self:
        """`stamped_delay_s` is from the stream's last timestamp to the candidate's first."""
        first_s, second_s = (path.time_s[1:3] - path.time_s[0]).tolist()
        weights = np.array([0, second_s / first_s, -first_s / second_s]) / (second_s - first_s)
        weights[0] = -weights.sum()
        velocity = weights @ (path.position[:3] - path.position[0])
        velocity += path.in_world(path.given_velocity()[:1])[0]
        is_shared = end.path is not None and path.shares_world_with(end.path)
        before, by_velocity = end.velocity, _SAME
        if not is_shared:  # only the speeds can be compared
            speed, past_speed = float(np.linalg.norm(velocity)), float(np.linalg.norm(before))
            ahead = velocity / speed if speed > 1e-6 else _SAME[0]
            before = past_speed * ahead
            if speed > 1e-6:
                by_velocity = _SAME - past_speed / speed * (_SAME - np.outer(ahead, ahead))

        # A plan may start with the stream's last sample, or with the next on either's clock.
        delays_s = [end.step_s, 0.0, first_s]
        if stamped_delay_s and 0 < stamped_delay_s <= _LONGEST_DELAY_S:
            delays_s.append(stamped_delay_s)
        misses = np.zeros((1, 3))
        if is_shared and end.course is not None:
            misses = path.position[0] - polyval(np.array(delays_s), end.course).T
        misses = misses.clip(-_LARGEST_JUMP, _LARGEST_JUMP)
        return cls(
            (velocity - before).clip(-_LARGEST_JUMP, _LARGEST_JUMP),
            misses[np.argmin(np.linalg.norm(misses, axis=1))],
            _to_body(path, velocity if velocity.any() else before),
            weights,
            by_velocity,
            is_shared,
            max(delays_s),
        )

    @classmethod
    def by_speed(cls, end: End, speed: float, declared: Declared, step_s: float) -> Self:
        """For a candidate that gives a speed beside its acceleration."""
        jump = abs(_in_m_s(speed, declared)) - np.linalg.norm(end.velocity)
        none = np.zeros(3)
        return cls(jump * _SAME[0], none, _SAME, none, _SAME, False, max(step_s, end.step_s))

    def force(self) -> Floats:
        """Return what to add to the force in the candidate's first two ticks."""
        shift = self.position / TICK_S**2
        return np.array([self.velocity / TICK_S + shift, -shift]) @ self.to_body

    def by_positions(self, by_force: Floats) -> Floats:
        """The transpose of `force`: a derivative by the candidate's first three positions."""
        first, second = by_force[:2] @ self.to_body.T
        found = np.outer(self.velocity_weights, self.by_velocity @ first / TICK_S)
        found[0] += self.compares_positions * (first - second) / TICK_S**2
        return found

    def warnings(self) -> list[Notice]:
        m_s, metres = (float(np.linalg.norm(each)) for each in (self.velocity, self.position))
        jumps = []
        if m_s > _NOISE_M_S + _USUAL_M_S2 * self.step_s:
            jumps.append(f"velocity jumps by {m_s:.3g} m/s")
        if metres > _NOISE_M + _USUAL_M_S2 * self.step_s**2 / 2:
            jumps.append(f"position jumps by {metres:.3g} m")
        message = (
            f"The {' and the '.join(jumps)} from the stream's last sample to this candidate's "
            "first, and the dose includes that motion. Start the candidate where the stream ends, "
            "at the same speed and in the same world frame."
        )
        return [Notice(code="jump_at_start", message=message)] if jumps else []


def _in_m_s(speed: float, declared: Declared) -> float:
    bounded = min(max(float(speed), -_LARGEST_JUMP), _LARGEST_JUMP)
    return bounded * M_S_PER_UNIT[declared.speed_unit or "m/s"]


def _to_body(path: Path, velocity: Floats) -> Floats:
    if path.form.has_coordinates:  # the body faces its course
        course = np.arctan2(velocity[1], velocity[0])
        cosine, sine = np.cos(course), np.sin(course)
        return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
    return np.vstack([path.in_body(axis[None]) for axis in _SAME.copy()])
