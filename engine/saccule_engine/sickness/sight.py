"""Motion that is seen and not felt, and the discomfort (FMS) that follows it."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.sickness.constants import Sight
from saccule_engine.sickness.load import felt_size

TERMS = ("force", "turning", "angular_acceleration", "snap_turns")  # three columns each
MOST_FMS = 20.0
_FMS_PER_MISC = 2.0  # an assumption, from the two scales' ranges
_SMOOTHING_S = 0.1  # keeps a tracker's jitter out of the angular acceleration
_SNAP_S = 2.0  # a snap turn counts as a slow turn of about this length


class Scene(NamedTuple):
    """What the eyes are shown, and what the head did. Each is [tick, axis]."""

    force: Floats
    spin: Floats
    snapped: Floats  # the snap turns' angles so far, added up
    head_force: Floats
    head_spin: Floats


def start() -> StageState:
    return {"turning": np.zeros((3, 3))}


def unfelt_turning(state: StageState, scene: Scene, felt_spin: Floats, tick: int) -> Floats:
    """The last three of TERMS."""
    return _turning(scene.spin - felt_spin, scene.snapped, tick, state["turning"])


def weights(sight: Sight) -> Floats:
    """For each of TERMS."""
    return np.array([sight.force, 1.0, sight.angular_acceleration_s, sight.snap_turns])


def quick_fms(lag: Floats, squared_size: Floats, sight: Sight) -> Floats:
    """The part of the rating that follows the moment."""
    follow = -math.expm1(-TICK_S / sight.fms_lag_s)
    return _lagged(felt_size(squared_size), sight.fms_gain, sight.fms_exponent, follow, lag)


def fms(quick: Floats, misc: Floats, susceptibility_sds: Floats | float = 0.0) -> Floats:
    """A rider's quick part goes with their percentile, from none to twice the mean."""
    rating = 2 * ndtr(susceptibility_sds) * quick + _FMS_PER_MISC * misc
    return np.asarray(MOST_FMS * np.tanh(rating / MOST_FMS), np.float64)


@kernel
def _turning(unfelt: Floats, snapped: Floats, first_tick: int, kept: Floats) -> Floats:
    terms = np.zeros((len(unfelt), 9))
    follow, follow_snaps = -math.expm1(-TICK_S / _SMOOTHING_S), -math.expm1(-TICK_S / _SNAP_S)
    for row in range(len(unfelt)):
        for axis in range(3):
            change = follow * (unfelt[row, axis] + 1e-30 - kept[0, axis])
            snap_rate = (snapped[row, axis] - kept[1, axis]) / TICK_S + 1e-30
            kept[0, axis] += change
            kept[1, axis] = snapped[row, axis]
            kept[2, axis] += follow_snaps * (snap_rate - kept[2, axis])
            if first_tick + row < SETTLING_TICKS:  # a scene that starts in a turn had no jolt
                kept[0, axis], change = unfelt[row, axis], 0.0
            terms[row, axis], terms[row, 3 + axis] = kept[0, axis], change / TICK_S
            terms[row, 6 + axis] = kept[2, axis]
    return terms


@kernel
def _lagged(sizes: Floats, gain: float, exponent: float, follow: float, lag: Floats) -> Floats:
    lagged = np.empty_like(sizes)
    for row in range(len(sizes)):
        lag[0] += follow * (gain * sizes[row] ** exponent + 1e-30 - lag[0])
        lagged[row] = lag[0]
    return lagged
