"""Synthetic rides of any length, in each form that the product takes."""

import io

import numpy as np
import orjson

from saccule_engine.core.arrays import Floats
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.ride import Ride
from saccule_engine.telemetry.source import Source

DECLARED = {
    "acceleration_unit": "m/s^2",
    "angular_velocity_unit": "rad/s",
    "includes_gravity": True,
    "frame": "ros",
}
_COLUMNS = ("ax", "ay", "az", "wx", "wy", "wz")


def imu(duration_s: float, rate_hz: int) -> Floats:
    """An accelerometer and a gyroscope, [column, sample]: slow sway, and a sensor's noise."""
    time_s = np.arange(round(duration_s * rate_hz)) / rate_hz
    values = np.random.default_rng(0).normal(0, 0.02, (6, time_s.size))
    waves = [(0.8, 0.11), (1.0, 0.07), (0.7, 0.2), (0.02, 0.3), (0.02, 0.25), (0.1, 0.07)]
    for column, (peak, frequency_hz) in zip(values, waves, strict=True):
        column += peak * np.sin(2 * np.pi * frequency_hz * time_s)
    values[2] += 9.81
    return values.round(4)


def samples(values: Floats) -> dict[str, dict[str, Floats]]:
    rows = np.ascontiguousarray(values)
    return {
        "acceleration": dict(zip("xyz", rows[:3], strict=True)),
        "angular_velocity": dict(zip("xyz", rows[3:], strict=True)),
    }


def as_json(value: object) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)


def json_request(values: Floats, rate_hz: int, **options: object) -> bytes:
    return as_json({"motion": {"sample_rate_hz": rate_hz, **samples(values)}, "options": options})


def csv_file(values: Floats, rate_hz: int) -> bytes:
    table = np.vstack([np.arange(values.shape[1]) / rate_hz, values]).T
    header = ",".join(["time", *_COLUMNS])
    np.savetxt(content := io.BytesIO(), table, "%.4f", ",", header=header, comments="")
    return content.getvalue()


def npy_file(values: Floats) -> bytes:
    records = np.ascontiguousarray(values.T, np.float32).view([(c, "<f4") for c in _COLUMNS])[:, 0]
    np.save(content := io.BytesIO(), records)
    return content.getvalue()


def source(values: Floats, rate_hz: int) -> Source:
    arrays = {
        f"{quantity}.{axis}": series
        for quantity, axes in samples(values).items()
        for axis, series in axes.items()
    }
    return Source(Declared(sample_rate_hz=rate_hz), arrays=arrays)


def read_ride(duration_s: float, rate_hz: int = 50) -> Ride:
    return source(imu(duration_s, rate_hz), rate_hz).read(Limits())
