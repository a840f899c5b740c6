"""Tell a velocity on the body's axes from one on the world's."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions.frames import Axes
from saccule_engine.telemetry.conventions.paths import thinned
from saccule_engine.telemetry.recording import LARGEST_VALUE
from saccule_engine.telemetry.track import Track

_FORWARD_SHARE = 0.9  # of the speed: a body's own velocity keeps within about 25 degrees of ahead
_LEAST_TURNING_RAD = 0.02  # with less, the two readings cannot be told apart
_BODY_SPREAD = 0.5  # of the turning; a velocity in the world turns as much as the body does
_WHOLE_RIDE_S = 5.0  # anything shorter is the start of a stream, which may turn later


def integrated(time_s: Floats, rates: Floats) -> Floats:
    steps_s = np.diff(time_s, prepend=time_s[0])[:, None]
    return np.cumsum(rates.clip(-LARGEST_VALUE, LARGEST_VALUE) * steps_s, axis=0)


def is_on_the_body(
    track: Track, axes: Axes, rad_s_per_unit: float, declared: str | None, notices: Notices
) -> bool:
    """A body's own velocity keeps to its forward axis while the body turns."""
    if declared:
        return declared == "body"
    forward, left, _ = (thinned(track.values["velocity"]) @ axes.for_position.T).T
    speed = np.hypot(forward, left)
    if np.abs(forward).sum() < _FORWARD_SHARE * speed.sum():
        return False
    weights = speed if speed.any() else np.ones(len(speed))
    spread_rad = _spread_rad(2 * np.arctan2(left, forward), weights) / 2  # reversing is no turn
    turning_rad = _turning_rad(track, axes, rad_s_per_unit, weights)
    if turning_rad is None:  # a velocity that never turns either has no bends in it
        is_brief = track.time_s[-1] - track.time_s[0] < _WHOLE_RIDE_S
        return bool(speed.any() and spread_rad < _LEAST_TURNING_RAD and not is_brief)
    if speed.any() and turning_rad > _LEAST_TURNING_RAD:
        return spread_rad < _BODY_SPREAD * turning_rad
    is_body = not track.values.keys() & {"orientation", "euler_deg", "heading_deg"}
    notices.add(
        "velocity_axes_assumed",
        f"velocity was read on the {'body' if is_body else 'world'}'s axes, though no bend showed "
        "which they are. Set velocity_axes to be sure.",
        is_doubt=bool(track.time_s[-1] - track.time_s[0] < _WHOLE_RIDE_S),
    )
    return is_body


def _turning_rad(track: Track, axes: Axes, rad_s_per_unit: float, weights: Floats) -> float | None:
    """The spread of the body's yaw, or None if nothing gives it."""
    values, up = track.values, axes.for_spin[2]
    if "orientation" in values:
        turns = thinned(values["orientation"])
        yaw = 2 * np.arctan2(turns[:, 1:] @ up, turns[:, 0])
    elif angles := [values[name] for name in ("heading_deg", "euler_deg") if name in values]:
        yaw = np.radians(thinned(angles[0])[:, -1])
    elif "angular_velocity" in values:
        yaw = thinned(integrated(track.time_s, values["angular_velocity"])) @ up * rad_s_per_unit
    else:
        return None
    return _spread_rad(yaw, weights)


def _spread_rad(angles: Floats, weights: Floats) -> float:
    """The angular deviation, which is the standard deviation for small angles."""
    return float(np.sqrt(max(0, 2 - 2 * abs(np.exp(1j * angles) @ weights) / weights.sum())))
