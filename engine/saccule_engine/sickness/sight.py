"""Motion that is seen and not felt, and the discomfort (FMS) that follows it."""

import math
from typing import Annotated, NamedTuple

import numpy as np
from scipy.special import ndtr

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.core.triples import dot, row, scaled, set_row
from saccule_engine.sickness.constants import Sight
from saccule_engine.sickness.load import UNFELT_SIZE

TERMS = ("force", "turning", "angular_acceleration", "snap_turns", "travel")  # three columns each
MOST_FMS = 20.0
_FMS_PER_MISC = 2.0  # an assumption, from the two scales' ranges
_SMOOTHING_S = 0.1  # keeps a tracker's jitter out of the angular acceleration
_SNAP_S = 2.0  # a snap turn counts as a slow turn of about this length
# Assumptions. Sickness rises with a drum's speed up to 60 deg/s (Hu et al. 1989), and with the
# speed of travel from 3 to 10 m/s (So, Lo and Ho 2001), and then levels off.
_FULL_SPIN, _HALF_SPEED = 1.0, 3.0  # rad/s, and m/s
_UNSEEN_SPEED = 0.05  # m/s; two logs of one head may differ by this much


class Scene(NamedTuple):
    """What the eyes are shown, and what the head did. Each is [tick, axis]."""

    force: Floats
    spin: Floats
    snapped: Floats  # the snap turns' angles so far, added up
    travel: Floats  # the velocity through the scene, less the head's own
    head_force: Floats
    head_spin: Floats


class Turning(Record):
    smooth_spin: Annotated[Floats, 3]
    snapped: Annotated[Floats, 3]  # as in the scene's last tick
    snap_spin: Annotated[Floats, 3]


def unfelt_movement(state: Turning, scene: Scene, felt_spin: Floats, tick: int) -> Floats:
    """Return all of TERMS but the force, [tick, column]."""
    return _movement(scene.spin - felt_spin, scene.snapped, scene.travel, tick, state)


def weights(sight: Sight) -> Floats:
    """For each of TERMS."""
    turns = [1.0, sight.angular_acceleration_s, sight.snap_turns]
    return np.array([sight.force, *turns, sight.travel])


def conflict(terms: Floats, sight: Sight) -> Floats:
    """Scale the terms so that their squares add up to the conflict in nats, c^2 / 2."""
    return _conflict(terms, weights(sight), sight.level, sight.load_exponent)


def quick_fms(lag: Floats, sizes: Floats, sight: Sight, step_s: float = TICK_S) -> Floats:
    """The part of the rating that follows the moment, from the seen conflict's size, c."""
    follow, exponent = -math.expm1(-step_s / sight.fms_lag_s), sight.fms_exponent
    return _lagged(sizes / sight.level, sight.fms_gain, exponent / sight.load_exponent, follow, lag)


def fms(quick: Floats, misc: Floats, susceptibility_sds: Floats | float = 0.0) -> Floats:
    """A rider's quick part goes with their percentile, from none to twice the mean."""
    rating = 2 * ndtr(susceptibility_sds) * quick + _FMS_PER_MISC * misc
    return np.asarray(MOST_FMS * np.tanh(rating / MOST_FMS), np.float64)


@kernel
def _movement(
    unfelt: Floats, snapped: Floats, travel: Floats, first_tick: int, kept: Turning
) -> Floats:
    terms = np.zeros((len(unfelt), 4, 3))
    follow, follow_snaps = -math.expm1(-TICK_S / _SMOOTHING_S), -math.expm1(-TICK_S / _SNAP_S)
    for tick in range(len(unfelt)):
        own = terms[tick]
        for axis in range(3):
            change = follow * (unfelt[tick, axis] + 1e-30 - kept.smooth_spin[axis])
            snap_rate = (snapped[tick, axis] - kept.snapped[axis]) / TICK_S + 1e-30
            kept.smooth_spin[axis] += change
            kept.snapped[axis] = snapped[tick, axis]
            kept.snap_spin[axis] += follow_snaps * (snap_rate - kept.snap_spin[axis])
            if first_tick + tick < SETTLING_TICKS:  # a scene that starts in a turn had no jolt
                kept.smooth_spin[axis], change = unfelt[tick, axis], 0.0
            own[1, axis] = change / TICK_S
        for term in (0, 2):
            by_axis = kept.snap_spin if term else kept.smooth_spin
            spin = by_axis[0], by_axis[1], by_axis[2]
            set_row(own, term, scaled(spin, 1 / math.sqrt(1 + dot(spin, spin) / _FULL_SPIN**2)))
        velocity = row(travel, tick)
        if dot(velocity, velocity) > _UNSEEN_SPEED**2:
            speed = math.sqrt(dot(velocity, velocity))
            seen = math.sqrt(dot(velocity, velocity) - _UNSEEN_SPEED**2)
            set_row(own, 3, scaled(velocity, seen / (seen + _HALF_SPEED) / speed))
    return terms.reshape(len(unfelt), 12)


@kernel
def _conflict(terms: Floats, weights: Floats, level: float, exponent: float) -> Floats:
    """The noise of neurons and trackers is taken out before the power, or rest would sicken."""
    columns, travel_from = np.empty_like(terms), terms.shape[1] - 3
    for tick in range(len(terms)):
        noisy = travel = 1e-60
        for column in range(terms.shape[1]):
            columns[tick, column] = value = terms[tick, column] * weights[column // 3]
            if column < travel_from:
                noisy += value * value
            else:
                travel += value * value
        clean = max(noisy - UNFELT_SIZE**2, 0.0)
        scale = level * math.sqrt(0.5 * (clean + travel) ** (exponent - 1))
        for column in range(terms.shape[1]):
            columns[tick, column] *= scale * (
                math.sqrt(clean / noisy) if column < travel_from else 1
            )
    return columns


@kernel
def _lagged(sizes: Floats, gain: float, exponent: float, follow: float, lag: Floats) -> Floats:
    lagged = np.empty_like(sizes)
    for tick in range(len(sizes)):
        lag[0] += follow * (gain * sizes[tick] ** exponent + 1e-30 - lag[0])
        lagged[tick] = lag[0]
    return lagged
