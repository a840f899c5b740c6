"""Tell rad/s from deg/s, and check the gyroscope against gravity."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.notices import Notices

RAD_S_PER_UNIT = {"rad/s": 1.0, "deg/s": np.pi / 180}
_FASTEST_LIKELY = 6.0  # rad/s; a head that is shaken hard
_BLOCK_S = 0.75
_MOST_SAMPLES = 200_000


def find_gyro_unit(
    time_s: Floats, rates: Floats, force: Floats | None, unit: str | None, notices: Notices
) -> str:
    """`force` is given only if it includes gravity."""
    middle = slice(max(0, (len(rates) - _MOST_SAMPLES) // 2), (len(rates) + _MOST_SAMPLES) // 2)
    sizes = np.abs(rates[:: 1 + len(rates) // _MOST_SAMPLES]).max(axis=1)
    fast = float(np.quantile(sizes, 0.98))
    seen = implied = 0.0
    if force is not None:
        seen, implied = _swing_rates(time_s[middle], rates[middle], force[middle])
    is_degrees = fast > _FASTEST_LIKELY or implied > max(6 * seen, 0.4)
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
        )
    return unit


def _swing_rates(time_s: Floats, rates: Floats, force: Floats) -> tuple[float, float]:
    """How fast the force is seen to swing, in rad/s, and how fast these rates would swing it."""
    blocks = np.unique(np.searchsorted(time_s, np.arange(time_s[0], time_s[-1], _BLOCK_S)))
    if len(blocks) < 6:
        return 0.0, 0.0
    sizes = np.diff(blocks, append=len(time_s))[:, None]
    mean_s, rates, force = (
        np.add.reduceat(np.clip(each, -1e15, 1e15), blocks) / sizes
        for each in (time_s[:, None], rates, force)
    )
    seen = (force[2:] - force[:-2]) / (mean_s[2:] - mean_s[:-2])
    implied = np.cross(rates - rates.mean(axis=0), force)  # less the gyro's bias
    implied = (implied[2:] + 2 * implied[1:-1] + implied[:-2]) / 4
    size = max(float(np.median(np.linalg.norm(force, axis=1))), 1e-9)
    return _typical_size(seen) / size, _typical_size(implied) / size


def _typical_size(vectors: Floats) -> float:
    return float(np.quantile(np.linalg.norm(vectors, axis=1), 0.8))
