"""What a path's own shape says: that it is one, which way is up, and what its companions mean."""

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.gravity import G
from saccule_engine.telemetry.recording import LARGEST_VALUE
from saccule_engine.telemetry.units import M_PER_UNIT

_MOST_SAMPLES = 20_000
_HEAD_M = (0.8, 2.2)  # above the floor, seated or standing
_HEAD_BOBBING_M = 0.4  # the sd of its height, with sitting down and standing up
_SMOOTH_STEP = 0.2  # of a position's spread; an accelerometer's steps are as large as its spread
_HILL_M, _STEEPEST_ROAD, _FLATTER = (
    2.0,
    0.15,
    10,
)  # up spreads less than these allow of a level axis
_LEAST_TURN, _UPRIGHT = 1e-4, 0.1  # mean squares of a quaternion's components
FASTER_THAN_CARS_M_S = 100.0
_ROUGHER_THAN_FLIGHT_M_S2, LARGEST_BEARABLE_M_S2 = 8.0, 5 * G
_FEWEST_STRIDES = 8
_MISFIT = 0.2  # the share of a variance that a factor may leave unexplained
_STRIDE_S = 0.5  # long enough for noise and held samples to average out


def thinned(values: Floats | Floats32) -> Floats:
    some = np.asarray(values[:: 1 + len(values) // _MOST_SAMPLES], np.float64)
    return some.clip(-LARGEST_VALUE, LARGEST_VALUE)


def is_smooth(values: Floats) -> bool:
    """A position wanders, so that each sample is near the last. An accelerometer is rough."""
    steps = np.linalg.norm(np.diff(values, axis=0), axis=1)
    return len(steps) > 1 and bool(np.quantile(steps, 0.75) <= _SMOOTH_STEP * spread(values))


def spread(values: Floats) -> float:
    return float(np.linalg.norm(values.std(axis=0)))


def is_at_head_height(position: Floats) -> bool:
    """On y, in metres."""
    return bool(
        _HEAD_M[0] < np.median(position[:, 1]) < _HEAD_M[1]
        and position[:, 1].std() < _HEAD_BOBBING_M
    )


def is_y_up(position: Floats | None, orientation: Floats | None) -> bool:
    """As against z. A path spreads least along up, and a body turns mostly about it."""
    if position is not None:
        position = thinned(position)
        x, y, z = position.std(axis=0)
        if (
            z > max(_HILL_M, _FLATTER * y, _STEEPEST_ROAD * x) and position[:, :2].any()
        ):  # too steep for a road
            return True
        if y > max(_HILL_M, _FLATTER * z, _STEEPEST_ROAD * x):
            return False
    if orientation is not None:
        _, x, y, z = np.mean(thinned(orientation) ** 2, axis=0)
        if y > 2 * z + _LEAST_TURN and x + z < _UPRIGHT:
            return True
        if z > 2 * y + _LEAST_TURN:
            return False
    if position is None or not is_at_head_height(position):
        return False
    z_is_too = is_at_head_height(position[:, [0, 2]])
    return not z_is_too or bool(position[:, 2].std() > 2 * position[:, 1].std())


def strides(time_s: Floats, values: Floats) -> tuple[Floats, Floats]:
    """The times of, and the rates of change over, steps of about half a second."""
    order = np.argsort(time_s, kind="stable")
    _, firsts = np.unique(np.floor(time_s[order] / _STRIDE_S), return_index=True)
    time_s, values = (
        time_s[order[firsts]],
        np.clip(values[order[firsts]], -LARGEST_VALUE, LARGEST_VALUE),
    )
    steps_s = np.maximum(np.diff(time_s), 1e-6)
    return time_s[:-1] + steps_s / 2, np.diff(values, axis=0) / steps_s[:, None]


def is_too_wild_for_metres(time_s: Floats, position: Floats) -> bool:
    """Faster than any car, and rougher than any train or aircraft."""
    speeds, accelerations = _sizes_of_rates(time_s, position)
    if len(speeds) < _FEWEST_STRIDES or np.median(speeds) < FASTER_THAN_CARS_M_S:
        return False
    return bool(np.quantile(accelerations, 0.75) > _ROUGHER_THAN_FLIGHT_M_S2)


def bearable_units(time_s: Floats, position: Floats) -> list[str]:
    """Return the units in which a person could ride along this path, likeliest first."""
    hardest = float(np.quantile(_sizes_of_rates(time_s, position)[1], 0.98))
    return [u for u in ("cm", "mm", "ft", "m") if hardest * M_PER_UNIT[u] < LARGEST_BEARABLE_M_S2]


def _sizes_of_rates(time_s: Floats, position: Floats) -> tuple[Floats, Floats]:
    middles_s, velocity = strides(time_s[:_MOST_SAMPLES], position[:_MOST_SAMPLES])
    gains = strides(middles_s, velocity)[1] if len(velocity) else velocity
    return np.linalg.norm(velocity, axis=1), np.linalg.norm(gains, axis=1)


def follows_speed(time_s: Floats, way: Floats, speed: Floats) -> bool:
    """Whether a position on one axis moves one way, in proportion to the speed."""
    middles_s, rates = strides(time_s, way[:, None])
    speed = np.interp(middles_s, time_s, speed.clip(-LARGEST_VALUE, LARGEST_VALUE))
    return _fitted_factor(rates[:, 0], speed) is not None


def ratio(found: Floats, given: Floats) -> float | None:
    """The factor that takes `given` to `found`, if one does so well."""
    return _fitted_factor(found, given) if len(given) >= 4 else None


def _fitted_factor(found: Floats, given: Floats) -> float | None:
    if not (size := float(given @ given)):
        return None
    factor = float(found @ given) / size
    return factor if np.sum((found - factor * given) ** 2) < _MISFIT * (found @ found) else None


def nearest_unit(factor: float | None, units: dict[str, float], within: float) -> str | None:
    if not factor or factor < 0:
        return None
    unit = min(units, key=lambda name: abs(np.log(factor / units[name])))
    return unit if abs(np.log(factor / units[unit])) < within else None


def angle_fit(velocity: Floats, angle_rad: Floats) -> float:
    """How well an angle from x points where the path goes, from -1 to 1."""
    course = velocity[:, 0] + 1j * velocity[:, 1]
    return float(np.sum(course * np.exp(-1j * angle_rad)).real / max(np.abs(course).sum(), 1e-9))
