"""Acceleration and angular velocity from a path, in the path's own axes.

Every value depends only on the samples near it, so a stream can work it out piece by piece.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter
from scipy.spatial.transform import Rotation

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.errors import InputError
from saccule_engine.core.jit import kernel

_SMOOTHING_S = 0.25  # either side; it passes 97 % at 0.5 Hz
_SMOOTHING_GRID_S = 0.005  # denser samples share one smoothed value
_REACH_SAMPLES = 7

# A step is an event if it differs from its neighbours' by more than a floor, plus what the largest
# likely acceleration explains, plus what a dropped or doubled frame explains.
_JUMP_M, _LIKELY_M_S2 = 0.1, 30.0
_SNAP_RAD, _LIKELY_RAD_S2 = np.radians(8), 20.0
_FRAME_SLIP = 1.5


@dataclass(frozen=True)
class Kinematics:
    """In the body's axes. `jumps` and `snaps` mark the samples that an event led to."""

    acceleration: Floats
    spin: Floats
    up: Floats
    jumps: Mask
    snaps: Mask


def settled_samples(time_s: Floats) -> int:
    """How many of these samples have values that later ones cannot change."""
    if len(time_s) <= _REACH_SAMPLES or time_s[-_REACH_SAMPLES] - time_s[0] < 2.1 * _SMOOTHING_S:
        return 0
    return max(0, int(np.searchsorted(time_s, time_s[-_REACH_SAMPLES] - _SMOOTHING_S)) - 1)


def first_needed(time_s: Floats, sample: int) -> int:
    """The earliest sample on which the values from `sample` on depend."""
    reach_s = time_s[max(0, sample - 2)] - 2.1 * _SMOOTHING_S
    return max(0, int(np.searchsorted(time_s, reach_s)) - _REACH_SAMPLES)


def differentiate(
    time_s: Floats, position_m: Floats | None, orientation: Floats | None, world_up: Floats
) -> Kinematics:
    if len(time_s) < 3:
        raise InputError(
            "too_short", "A path needs three poses to have an acceleration. Send more."
        )
    steps_s = np.diff(time_s)[:, None]
    zeros, none = np.zeros((len(time_s), 3)), np.zeros(len(steps_s), bool)
    acceleration, spin, up, jumps, snaps, to_body = zeros, zeros, zeros + world_up, none, none, None
    if orientation is not None:
        to_world = rotations(orientation)
        to_body = to_world.inv()
        rates = (to_body[:-1] * to_world[1:]).as_rotvec() / steps_s
        snaps, usual = _events(rates, steps_s, _SNAP_RAD, _LIKELY_RAD_S2)
        rates[snaps] = usual[snaps]
        between = (rates[:-1] * steps_s[1:] + rates[1:] * steps_s[:-1]) / (
            steps_s[1:] + steps_s[:-1]
        )
        spin = _sharpened(np.concatenate([rates[:1], between, rates[-1:]]), 1 / 6)
        up = to_body.apply(world_up)
    if position_m is not None:
        velocity = np.diff(position_m, axis=0) / steps_s
        jumps, _ = _events(velocity, steps_s, _JUMP_M, _LIKELY_M_S2)
        spans_s = (steps_s[1:] + steps_s[:-1]) / 2
        rough = np.diff(velocity, axis=0) / spans_s
        is_event = jumps | snaps  # a snap turn turns the velocity too
        rough[is_event[1:] | is_event[:-1]] = 0
        rough, spans_s = (np.pad(inner, ((1, 1), (0, 0)), "edge") for inner in (rough, spans_s))
        rough = rough if to_body is None else to_body.apply(rough)
        smooth = _smoothed(time_s, np.ascontiguousarray(rough), spans_s.ravel())
        acceleration = _sharpened(smooth, 1 / 12)
    return Kinematics(acceleration, spin, up, np.append(False, jumps), np.append(False, snaps))


def rotations(orientation: Floats) -> Rotation:
    lengths = np.sqrt(np.einsum("ij,ij->i", orientation, orientation))
    if np.abs(lengths - 1).max() > 0.1:
        raise InputError(
            "bad_orientation",
            f"An orientation has length {lengths[np.argmax(np.abs(lengths - 1))]:.3g}. Give unit "
            "quaternions, with all of w, x, y and z.",
        )
    return Rotation.from_quat(orientation, scalar_first=True)


def _events(rates: Floats, steps_s: Floats, floor: float, likely: float) -> tuple[Mask, Floats]:
    usual = median_filter(rates, size=(5, 1), mode="mirror")
    step_s = steps_s[:, 0]
    allowed = floor + likely * step_s**2 + _FRAME_SLIP * np.linalg.norm(usual, axis=1) * step_s
    return np.linalg.norm(rates - usual, axis=1) * step_s > allowed, usual


def _sharpened(values: Floats, share: float) -> Floats:
    """The fourth-order term of a finite difference, which matters for swell logged at 1 Hz."""
    sharp = values.copy()
    sharp[1:-1] -= share * np.diff(values, 2, axis=0)
    return sharp


@kernel
def _smoothed(time_s: Floats, rough: Floats, spans_s: Floats) -> Floats:
    """A triweight mean. At an end the window slides inwards: a cut one would let noise through."""
    smooth = rough.copy()
    first = 0
    for i in range(len(time_s)):
        if i and time_s[i] // _SMOOTHING_GRID_S == time_s[i - 1] // _SMOOTHING_GRID_S:
            smooth[i, 0], smooth[i, 1] = smooth[i - 1, 0], smooth[i - 1, 1]
            smooth[i, 2] = smooth[i - 1, 2]
            continue
        centre = max(min(time_s[i], time_s[-1] - _SMOOTHING_S), time_s[0] + _SMOOTHING_S)
        while first < len(time_s) - 1 and time_s[first] < centre - _SMOOTHING_S:
            first += 1
        x = y = z = total = 0.0
        for j in range(first, len(time_s)):
            distance = (time_s[j] - centre) / _SMOOTHING_S
            if distance >= 1:
                break
            weight = max(0.0, 1 - distance * distance) ** 3 * spans_s[j]
            x, y, z = x + weight * rough[j, 0], y + weight * rough[j, 1], z + weight * rough[j, 2]
            total += weight
        if total > 1e-9:
            smooth[i, 0], smooth[i, 1], smooth[i, 2] = x / total, y / total, z / total
    return smooth
