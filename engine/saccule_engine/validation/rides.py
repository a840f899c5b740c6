"""Made-up rides, and running them through the spikes."""

from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.predict import simulate_ride
from saccule_engine.results.report import result
from saccule_engine.results.windows import Windows
from saccule_engine.sickness.constants import Calibration
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.ride import Ride
from saccule_engine.telemetry.source import Source

Arrays = dict[str, Floats]
RATE_HZ = 25


def clock(seconds: float) -> Floats:
    return np.arange(round(seconds * RATE_HZ)) / RATE_HZ


def sine(time_s: Floats, frequency_hz: float, peak: Floats | float) -> Floats:
    return np.asarray(peak * np.sin(2 * np.pi * frequency_hz * time_s), np.float64)


def along(axis: str, series: Floats) -> Floats:
    return np.outer(series, np.eye(3)["xyz".index(axis)])


def sensed(time_s: Floats, acceleration: Floats, turn: Rotation | None = None) -> Arrays:
    """What a head's sensors read when it has this acceleration in the world, and this attitude."""
    force, arrays = acceleration + np.array([0, 0, G]), {"time_s": time_s}
    if turn is not None:
        force = turn.inv().apply(force)
        rates = (turn[:-2].inv() * turn[2:]).as_rotvec() * RATE_HZ / 2
        arrays |= _named("angular_velocity", np.pad(rates, ((1, 1), (0, 0)), "edge"))
    return arrays | _named("acceleration", force)


def posed(time_s: Floats, position: Floats, turn: Rotation) -> Arrays:
    quaternions = _named("orientation", turn.as_quat(scalar_first=True))
    return {"time_s": time_s} | _named("position", position) | quaternions


def ride_of(head: Arrays | None, camera: Arrays | None = None) -> Ride:
    def source(arrays: Arrays, virtual: Source | None = None) -> Source:
        units: dict[str, Any] = {"position_unit": "m", "angular_velocity_unit": "rad/s"}
        if "acceleration.z" in arrays:
            units |= {"acceleration_unit": "m/s^2", "includes_gravity": True}
        return Source(Declared(frame="ros", **units), arrays=arrays, virtual=virtual)

    return source(head or {}, source(camera) if camera else None).read(Limits())


def result_of(ride: Ride, **options: Any) -> dict[str, Any]:
    chosen = Options(**options)
    state, windows = simulate_ride(Pipeline(chosen, ride.reading.layout), ride, chosen)
    return result(state, windows, ride.reading, chosen)


def windows_of(ride: Ride, window_s: float, model: Calibration | None = None) -> Windows:
    options = Options(window_s=window_s)
    return simulate_ride(Pipeline(options, ride.reading.layout, model), ride, options)[1]


def _named(quantity: str, values: Floats) -> Arrays:
    axes = "wxyz"[-values.shape[1] :]
    return {f"{quantity}.{axis}": values[:, at].copy() for at, axis in enumerate(axes)}
