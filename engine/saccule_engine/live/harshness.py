"""A candidate's peak acceleration and rms jerk. Fast jitter has no dose, but it shows in these."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.triples import dot, minus, row
from saccule_engine.live.path import Path
from saccule_engine.telemetry.motion import Motion


def peak_and_rms_jerk(motion: Motion, path: Path | None) -> tuple[float, float]:
    """Both are lengths of vectors on the rider's axes, without gravity."""
    if path and path.has_velocity:
        return _peak_and_rms_jerk(path.time_s[:-1].copy(), _unsmoothed(path, motion))
    acceleration = motion.force.astype(np.float64, order="C")
    if path:
        acceleration -= _at(motion.time_s, path.time_s, path.gravity())
    else:
        acceleration[:, 2] -= G
    return _peak_and_rms_jerk(motion.time_s, acceleration)


def _unsmoothed(path: Path, motion: Motion) -> Floats:
    """At each sample but the last. The converter smooths a path, which would hide its jitter."""
    steps_s, time_s = np.diff(path.time_s), path.time_s[:-1]
    velocity = np.diff(path.position, axis=0) / steps_s[:, None]
    in_world = np.diff(velocity, axis=0) * (2 / (steps_s[1:] + steps_s[:-1]))[:, None]
    acceleration = path.in_body(np.vstack([in_world[:1], in_world]))
    if not path.form.has_track:
        given = path.given_velocity()
        spin = _at(time_s, motion.time_s, motion.values[:, 3:6])
        acceleration += np.diff(given, axis=0) / steps_s[:, None] + np.cross(spin, given[:-1])
    return acceleration


def _at(new_s: Floats, time_s: Floats, vectors: Floats32 | Floats) -> Floats:
    return np.stack([np.interp(new_s, time_s, axis) for axis in vectors.T], axis=1)


@kernel
def _peak_and_rms_jerk(time_s: Floats, acceleration: Floats) -> tuple[float, float]:
    peak = jerk = 0.0
    for i in range(len(time_s)):
        peak = max(peak, dot(row(acceleration, i), row(acceleration, i)))
        if i:
            change = minus(row(acceleration, i), row(acceleration, i - 1))
            jerk += dot(change, change) / (time_s[i] - time_s[i - 1])
    return peak**0.5, (jerk / max(time_s[-1] - time_s[0], 1e-9)) ** 0.5
