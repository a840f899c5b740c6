"""Tell rad/s from deg/s."""

import numpy as np

from engine.arrays import Floats
from engine.notices import Notices

RAD_S_PER_UNIT = {"rad/s": 1.0, "deg/s": np.pi / 180}
_FASTEST_LIKELY = 6.0  # rad/s; a head that is shaken hard
_BLOCK_S = 0.25
_MOST_SAMPLES = 200_000


def find_gyro_unit(
    time_s: Floats, rates: Floats, force: Floats | None, unit: str | None, notices: Notices
) -> str:
    """`force` is given only if it includes gravity."""
    middle = slice(max(0, (len(rates) - _MOST_SAMPLES) // 2), (len(rates) + _MOST_SAMPLES) // 2)
    sizes = np.abs(rates[:: 1 + len(rates) // _MOST_SAMPLES]).max(axis=1)
    fast = float(np.quantile(sizes, 0.98))
    is_degrees = fast > _FASTEST_LIKELY
    if force is not None and not is_degrees and unit != "deg/s":
        is_degrees = _gravity_lags(time_s[middle], rates[middle], force[middle])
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


def _gravity_lags(time_s: Floats, rates: Floats, force: Floats) -> bool:
    """Whether the rates, as rad/s, would swing gravity about far more than it is seen to move."""
    blocks = np.unique(np.searchsorted(time_s, np.arange(time_s[0], time_s[-1], _BLOCK_S)))
    if len(blocks) < 4:
        return False
    sizes = np.diff(blocks, append=len(time_s))[:, None]
    mean_s, rates, force = (
        np.add.reduceat(a, blocks) / sizes for a in (time_s[:, None], rates, force)
    )
    seen = np.linalg.norm(np.diff(force, axis=0) / np.diff(mean_s, axis=0), axis=1).mean()
    implied = np.linalg.norm(np.cross(rates, force), axis=1).mean()
    turning = implied / np.linalg.norm(force, axis=1).mean()
    return bool(implied > 3 * seen and turning > 0.15)  # above any gyro's bias
