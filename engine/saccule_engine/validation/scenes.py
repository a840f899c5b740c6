"""Synthetic VR scenes, and the published group results that they stand in for."""

import numpy as np
from scipy.spatial.transform import Rotation

from saccule_engine.core.arrays import Floats
from saccule_engine.validation.rides import Arrays, along, clock, posed, sine

# Clifton and Palmisano (2020): the mean FMS of 25 people who steered about a scene for 16 min.
WALKING_M_S, WALKING_MINUTES, WALKING_FMS = 1.4, 16, 2.97
# A typical game is assumed to be this steady one.
GAME_M_S, GAME_DEG_S = 3.0, 17.0
# FMS at 15 min over that at 3 min, for 22 people in a steady game (iv4xr's CSPredictionInVR).
GROWTH_MINUTES, FMS_GROWTH = (3, 15), 1.9
# Saredakis et al. (2020), over 46 experiments. Their typical length is assumed.
DROPPED_OUT_PERCENT, TYPICAL_MINUTES = 15.6, 30
FRAMES_HZ = 72


def steady(seconds: float, speed_m_s: float, deg_s: float = 0.0) -> Arrays:
    """A camera that goes forward at one speed and turns at one rate."""
    time_s = clock(seconds)
    return rig_and_head(time_s, np.radians(deg_s) * time_s, speed_m_s)


def rig_and_head(
    time_s: Floats,
    yaw_rad: Floats,
    speed_m_s: Floats | float,
    head: tuple[Floats, Rotation] | None = None,
) -> Arrays:
    """The camera of a rig that goes where it faces, with a head's position and turn within it."""
    rig = Rotation.from_rotvec(along("z", yaw_rad))
    ways = speed_m_s * np.diff(time_s, prepend=time_s[0])
    position = np.cumsum(rig.apply(along("x", ways)), axis=0)
    if head is None:
        return posed(time_s, position, rig)
    return posed(time_s, position + rig.apply(head[0]), rig * head[1])


def looking_about(time_s: Floats) -> tuple[Floats, Rotation]:
    """The head of a player who stands, sways a little and looks around."""
    position = along("x", sine(time_s, 0.13, 0.04)) + along("y", sine(time_s, 0.21, 0.03))
    yaw = sine(time_s, 0.14, 0.6) + sine(time_s, 0.41, 0.15)
    angles = np.stack([yaw, sine(time_s, 0.19, 0.15), sine(time_s, 0.3, 0.02)], axis=1)
    return position + np.array([0, 0, 1.65]), Rotation.from_euler("ZYX", angles)


def stick_turns(time_s: Floats, deg_s: float = 60.0) -> Floats:
    """A rig's yaw that turns by 90 degrees every 10 s, one way twice and then the other."""
    rate = (time_s % 10 >= 4) * (time_s % 10 < 4 + 90 / deg_s) * (-1.0) ** (time_s // 20)
    return np.asarray(np.radians(deg_s) * np.cumsum(rate * np.diff(time_s, prepend=0)), np.float64)


def snap_turns(time_s: Floats, eased_s: float = 0.0) -> Floats:
    """The same turns in three snaps each, which may be spread over a moment."""
    yaw = np.zeros(len(time_s))
    for start_s in np.arange(4, time_s[-1], 10):
        for at_s in start_s + np.array([0, 0.5, 1]):
            done = np.clip((time_s - at_s) / max(eased_s, 1e-9), 0, 1)
            yaw += (-1.0) ** (start_s // 20) * np.radians(30) * done**2 * (3 - 2 * done)
    return yaw


def walking(time_s: Floats) -> Arrays:
    """A head that wanders about a room, bobs with its steps and looks around."""
    x = sine(time_s, 0.07, 1.2) + sine(time_s, 0.19, 0.3)
    position = np.stack([x, sine(time_s, 0.11, 1.0), 1.7 + sine(time_s, 1.8, 0.015)], axis=1)
    yaw = 0.15 * time_s + sine(time_s, 0.09, 1.2) + sine(time_s, 0.37, 0.3)
    angles = np.stack([yaw, sine(time_s, 0.23, 0.2), sine(time_s, 0.9, 0.02)], axis=1)
    return posed(time_s - time_s[0], position, Rotation.from_euler("ZYX", angles))
