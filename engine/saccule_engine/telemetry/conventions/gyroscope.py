"""Tell rad/s from deg/s, by the size of the rates and by how gravity turns."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.recording import LARGEST_VALUE

_FASTEST_LIKELY = 6.0  # rad/s; a head that is shaken hard
_BLOCK_S, _FEWEST_BLOCKS = 0.75, 6  # means over this long are free of vibration
_MOST_SAMPLES = 20_000
_HARDEST_BEND = 2 * G
_OUTRUNS = 6  # times the seen tilting; a wrong unit makes it 57
_PLAIN_TILTING, _LARGEST_BIAS = 0.4, 0.12  # rad/s; less may be a lean, or a gyroscope's bias
_STEEPEST_LEAN = 0.6  # its tangent: a vehicle that leans in a bend pitches at this times its yaw


def find_gyro_unit(
    time_s: Floats,
    rates: Floats,
    force: Floats | None,
    speed: Floats | None,
    unit: str | None,
    notices: Notices,
) -> str:
    """`force` is given only if it includes gravity. `speed` is in m/s."""
    middle = slice(max(0, (len(rates) - _MOST_SAMPLES) // 2), (len(rates) + _MOST_SAMPLES) // 2)
    some = slice(None, None, 1 + len(rates) // _MOST_SAMPLES)
    x, y, z = np.minimum(np.abs(rates[some]), LARGEST_VALUE).T
    sizes = np.maximum(np.maximum(x, y), z)
    fast = float(np.quantile(sizes, 0.98))
    is_degrees = fast > _FASTEST_LIKELY
    if force is not None and unit != "deg/s":
        is_degrees |= _outruns_gravity(time_s[middle], rates[middle], force[middle])
    if speed is not None:
        is_degrees |= bool(np.quantile(sizes * np.abs(speed[some]), 0.9) > _HARDEST_BEND)
    if unit is None:
        unit = "deg/s" if is_degrees else "rad/s"
        if fast:
            notices.add(
                "gyro_unit_assumed",
                f"angular_velocity reaches {fast:.3g}, and was read as {unit}. Set "
                "angular_velocity_unit to be sure.",
            )
    elif unit == "rad/s" and is_degrees:
        notices.add(
            "gyro_unit_doubtful",
            f"angular_velocity reaches {fast:.3g}, which looks like deg/s, but was read as rad/s "
            "as declared. If that is wrong, set angular_velocity_unit to deg/s.",
            is_doubt=True,
        )
    return unit


def _outruns_gravity(time_s: Floats, rates: Floats, force: Floats) -> bool:
    """Whether these rates, as rad/s, would tilt far faster than the force is seen to."""
    blocks = np.unique(np.searchsorted(time_s, np.arange(time_s[0], time_s[-1], _BLOCK_S)))
    if len(blocks) < _FEWEST_BLOCKS:
        return False
    sizes = np.diff(blocks, append=len(time_s))[:, None]
    mean_s, rates, force = (
        np.add.reduceat(np.clip(each, -LARGEST_VALUE, LARGEST_VALUE), blocks) / sizes
        for each in (time_s[:, None], rates, force)
    )
    seen = (force[2:] - force[:-2]) / (mean_s[2:] - mean_s[:-2])
    implied = np.cross(rates - rates.mean(axis=0), force)  # less the gyro's bias
    implied = (implied[2:] + 2 * implied[1:-1] + implied[:-2]) / 4
    size = max(float(np.median(np.linalg.norm(force, axis=1))), 1e-9)
    if _typical_size(implied) > max(_OUTRUNS * _typical_size(seen), _PLAIN_TILTING * size):
        return True
    # A steady rate that tilts nothing is a bias, and none is this large in rad/s.
    mean, up = np.median(rates, axis=0), np.median(force, axis=0) / size
    steady_tilting = np.linalg.norm(np.cross(mean, up)) - _STEEPEST_LEAN * abs(mean @ up)
    return bool(steady_tilting > max(_LARGEST_BIAS, _OUTRUNS * _typical_size(seen) / size))


def _typical_size(vectors: Floats) -> float:
    return float(np.quantile(np.linalg.norm(vectors, axis=1), 0.8))
