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

_FITTED_S = 0.5  # of the stream's last samples, which are noisy
_LONGEST_DELAY_S = 1.0  # from the stream's last timestamp to a candidate's first
_LARGEST_JUMP = 1e6  # keeps the dose finite
# Every jump counts. One gets a warning if it is more than a sensor's noise, plus what a usual
# acceleration does between two samples.
_NOISE_M, _NOISE_M_S, _USUAL_M_S2 = 0.3, 0.3, 3.0
_SAME = np.eye(3)


class End:
    """Where a stream's path is heading. Times are counted from its last sample."""

    def __init__(self, path: Path, last_s: float, step_s: float) -> None:
        self.path, self.step_s = path, step_s
        time_s = path.time_s - last_s
        recent = int(np.count_nonzero(time_s >= time_s[-1] - _FITTED_S - 1e-6))
        few, fewer = slice(-max(recent, 3), None), slice(-max(recent, 2), None)
        self._last = path.position[-1]
        self._course = polyfit(time_s[few], path.position[few] - self._last, 2)
        driven = polyfit(time_s[fewer], path.driven_velocity()[fewer], 1)
        # The model has taken the last sample to hold for one step.
        self.velocity = self._course[1] + 2 * step_s * self._course[2] + polyval(step_s, driven)

    def positions(self, time_s: Floats) -> Floats:
        return np.asarray(self._last + polyval(time_s, self._course).T, np.float64)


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
        velocity = weights @ (path.position[:3] - path.position[0]) + path.driven_velocity()[0]
        is_shared, before, by_velocity = path.shares_world_with(end.path), end.velocity, _SAME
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
        compares_positions = is_shared and path.has_place
        misses = (path.position[0] - end.positions(np.array(delays_s))) * compares_positions
        misses = misses.clip(-_LARGEST_JUMP, _LARGEST_JUMP)
        return cls(
            (velocity - before).clip(-_LARGEST_JUMP, _LARGEST_JUMP),
            misses[np.argmin(np.linalg.norm(misses, axis=1))],
            _to_body(path, velocity if velocity.any() else before),
            weights,
            by_velocity,
            compares_positions,
            max(delays_s),
        )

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


def _to_body(path: Path, velocity: Floats) -> Floats:
    if path.conventions.has_coordinates:  # the body faces its course
        course = np.arctan2(velocity[1], velocity[0])
        cosine, sine = np.cos(course), np.sin(course)
        return np.array([[cosine, -sine, 0], [sine, cosine, 0], [0, 0, 1]])
    return np.vstack([path.in_body(axis[None]) for axis in _SAME.copy()])
