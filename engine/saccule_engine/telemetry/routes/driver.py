"""The simulated driver, who goes as fast as a few stated limits allow."""

import math
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy.ndimage import uniform_filter1d

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.driving import Driving, Style
from saccule_engine.telemetry.routes.path import Path


@dataclass(frozen=True)
class Driver:
    top_speed_m_s: float
    acceleration_m_s2: float
    braking_m_s2: float
    lateral_acceleration_m_s2: float
    jerk_m_s3: float

    @property
    def easing_s(self) -> float:
        """The time from full acceleration to full braking."""
        return (self.acceleration_m_s2 + self.braking_m_s2) / self.jerk_m_s3


# Assumptions, fitted to no drivers.
STYLES: dict[Style, Driver] = {
    "gentle": Driver(80 / 3.6, 0.8, 1.0, 1.2, 0.6),
    "normal": Driver(90 / 3.6, 1.3, 1.8, 2.0, 1.0),
    "brisk": Driver(110 / 3.6, 2.0, 2.8, 3.2, 2.0),
}
RATE_HZ = 10
STOP_S = 5.0  # at each stop on the way
REST_S = 1.0  # before the start and after the end
SLOWEST_M_S, FASTEST_M_S = 1.0, 100.0  # bounds on a file's own speeds
_SHIFTS = np.linspace(-1, 1, 9)


@dataclass(frozen=True)
class Drive:
    time_s: Floats
    along_m: Floats
    speed_m_s: Floats
    forward_m_s2: Floats
    yaw_rad_s: Floats

    @property
    def leftward_m_s2(self) -> Floats:
        return self.speed_m_s * self.yaw_rad_s


def driver_of(driving: Driving, own_speeds_m_s: Floats | None) -> Driver:
    """A file's own speeds take the place of the style's top speed, but not of the user's."""
    driver = STYLES[driving.style]
    if own_speeds_m_s is not None:
        top_m_s = np.clip(own_speeds_m_s.max(), SLOWEST_M_S, FASTEST_M_S)
        driver = replace(driver, top_speed_m_s=float(top_m_s))
    given = driving.model_dump(include={each.name for each in fields(Driver)}, exclude_none=True)
    return replace(driver, **given)


def check_duration(length_m: float, duration_s: float, limits: Limits) -> None:
    if duration_s > limits.max_duration_s:
        raise InputError(
            "limit_exceeded",
            f"The road is {length_m / 1000:,.1f} km long, which would take at least "
            f"{duration_s / 3600:.3g} h, and a ride may last {limits.max_duration_s / 3600:.3g} h. "
            "Split it, or check it for a point that is far from the rest.",
        )


def drive(path: Path, driver: Driver, limits: Limits) -> Drive:
    """Plan the speed with no limit on jerk, and then take its moving average over `easing_s`.

    The average has the same limits on acceleration, covers the same distance, and limits jerk.
    """
    planned_m_s = _reachable(_speed_limits(path, driver), path.along_m, driver)
    window = 2 * math.ceil(RATE_HZ * driver.easing_s / 2) + 1
    easing_s, length_m = window / RATE_HZ, path.along_m[-1]
    steps_s = 2 * np.diff(path.along_m) / (planned_m_s[1:] + planned_m_s[:-1])
    steps_s = np.insert(steps_s, path.stops, STOP_S + easing_s)
    passing_s = REST_S + easing_s / 2 + np.append(0, steps_s.cumsum())
    duration_s = passing_s[-1] + easing_s / 2 + REST_S
    check_duration(length_m, duration_s, limits)

    time_s = np.arange(round(duration_s * RATE_HZ)) / RATE_HZ
    abrupt_m_s = np.interp(time_s, passing_s, np.insert(planned_m_s, path.stops, 0))
    speed_m_s = uniform_filter1d(abrupt_m_s, window, mode="constant")
    speed_m_s[speed_m_s < 1e-9] = 0  # the running sum's rounding
    along_m = (speed_m_s.cumsum() - speed_m_s / 2) / RATE_HZ
    along_m *= length_m / along_m[-1]
    yaw_rad_s = speed_m_s * np.interp(along_m, path.along_m, path.curvature)
    return Drive(time_s, along_m, speed_m_s, np.gradient(speed_m_s) * RATE_HZ, yaw_rad_s)


def _speed_limits(path: Path, driver: Driver) -> Floats:
    step_m = path.along_m[1]
    sharpness = np.maximum(np.abs(path.curvature), 1e-12)
    tightening = np.maximum(np.abs(np.gradient(path.curvature, step_m)), 1e-12)
    in_bends = np.sqrt(driver.lateral_acceleration_m_s2 / sharpness)
    while_steering = np.cbrt(driver.jerk_m_s3 / tightening)
    limits_m_s = np.minimum(np.minimum(in_bends, while_steering), driver.top_speed_m_s)
    if path.speeds_m_s is not None:
        limits_m_s = np.minimum(limits_m_s, np.maximum(path.speeds_m_s, SLOWEST_M_S))
    # Each limit is held for the time of the moving average, or the average would exceed it.
    held, reach = limits_m_s.copy(), limits_m_s * driver.easing_s / 2 / step_m
    for shift in _SHIFTS:
        cells = np.arange(len(held)) + np.rint(shift * reach).astype(np.int64)
        np.minimum.at(held, np.clip(cells, 0, len(held) - 1), limits_m_s)
    held[[0, *path.stops, -1]] = 0
    return held


def _reachable(limits_m_s: Floats, along_m: Floats, driver: Driver) -> Floats:
    """Return the highest speeds within the limits, given that v^2 changes by at most 2 a s."""
    gained, lost = 2 * driver.acceleration_m_s2 * along_m, 2 * driver.braking_m_s2 * along_m
    forward = np.minimum.accumulate(limits_m_s**2 - gained) + gained
    backward = np.minimum.accumulate((limits_m_s**2 + lost)[::-1])[::-1] - lost
    return np.asarray(np.sqrt(np.maximum(np.minimum(forward, backward), 0)), np.float64)
