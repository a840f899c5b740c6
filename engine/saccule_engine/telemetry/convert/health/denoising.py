"""Apply noise.py to a whole path's poses, in whichever form they give the travel."""

from collections.abc import Callable

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.conventions.form import Form, Translation
from saccule_engine.telemetry.convert.health import noise
from saccule_engine.telemetry.convert.pose_rows import POSITION, SPEED, SPIN, TURN, VELOCITY

_CREEPING_M_S = 1.0  # below it a smoothed velocity's direction says nothing of the heading


def yaw_rad(poses: Floats) -> Floats:
    w, x, y, z = poses[:, TURN:SPEED].T
    return np.asarray(np.arctan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z)))


def repair(poses: Floats, form: Form, guides: Callable[[], noise.Guides]) -> noise.Repair | None:
    """Take the noise out of the poses, in place. Return None if they have none."""
    if len(poses) < noise.FEWEST_BLOCKS:
        return None
    time_s = poses[:, 0].copy()
    if form.has_track or form.has_height:
        position = poses[:, POSITION:TURN].copy()
        if not noise.needs_repair(time_s, position):
            return None
        found = noise.repair(time_s, position, guides())
        poses[:, POSITION:TURN] = found.values
        return found
    found = noise.Repair(poses[:, VELOCITY:SPIN], is_of_velocity=True)
    if form.has_velocity:
        found.values[:] = noise.without_noise(time_s, found.values, noise.Guides(), found)
        if form.translation is Translation.BODY_VELOCITY:
            poses[:, SPEED] = found.values[:, 0]
    else:
        _smooth_speed_and_heading(time_s, poses, form, found)
    return found if found.noises or len(found.jumps) else None


def _smooth_speed_and_heading(
    time_s: Floats, poses: Floats, form: Form, found: noise.Repair
) -> None:
    """Together, as a velocity: its noise is steady, and a course's grows as the vehicle slows."""
    yaw = yaw_rad(poses) * (form.has_angles and not form.has_rates)
    velocity = poses[:, SPEED, None] * np.stack([np.cos(yaw), np.sin(yaw)], axis=1)
    _replace_strays(time_s, velocity, found)
    east, north = noise.without_noise(time_s, velocity, noise.Guides(), found).T
    if not (found.noises or len(found.jumps)):
        return
    sign = np.where(poses[:, SPEED] < 0, -1, 1)
    own = sign * (east + 1j * north) * np.exp(-1j * yaw)  # on the axes of the given heading
    half = np.angle(own) * (np.abs(own) > _CREEPING_M_S) / 2
    poses[:, SPEED] = sign * (own * np.exp(-2j * half)).real
    w, x, y, z = poses[:, TURN:SPEED].T.copy()
    turned = np.cos(half) * np.array([w, x, y, z]) + np.sin(half) * np.array([-z, -y, x, w])
    poses[:, TURN:SPEED] = turned.T


def _replace_strays(time_s: Floats, velocity: Floats, found: noise.Repair) -> None:
    """A velocity that leaves by over 1 g and comes back at once is a wrong sample."""
    before, after = velocity[:-2], velocity[2:]
    between = (before + after) / 2
    off = np.linalg.norm(velocity[1:-1] - between, axis=1)
    allowed = _CREEPING_M_S + G * (time_s[2:] - time_s[:-2]) / 2
    strays = np.flatnonzero(off > np.maximum(allowed, np.linalg.norm(after - before, axis=1)))
    if len(strays):
        velocity[strays + 1] = between[strays]
        found.jumps, found.first_jump_s = off[strays], float(time_s[strays[0] + 1])
