"""Synthetic rides, and short ways to run them."""

from pathlib import Path

import numpy as np
import orjson
import pytest

from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.options import Options
from saccule_engine.predict import predict
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source

SHARED = Path(__file__).parents[2] / "shared"
PLAIN = {"acceleration_unit": "m/s^2", "includes_gravity": True, "frame": "ros"}


def shared(name):
    """A file that may not be committed. The test skips where it is absent."""
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not there")
    return SHARED / name


def clock(seconds, rate_hz=50):
    return np.arange(round(seconds * rate_hz)) / rate_hz


def wave(time_s, frequency_hz, peak):
    return peak * np.sin(2 * np.pi * frequency_hz * time_s)


def along(axis, series):
    vectors = np.zeros((len(series), 3))
    vectors[:, "xyz".index(axis)] = series
    return vectors


def upright(acceleration):
    return acceleration + np.array([0, 0, G])


def named(quantity, values):
    axes = "wxyz"[-values.shape[1] :]
    return {f"{quantity}.{axis}": values[:, index].copy() for index, axis in enumerate(axes)}


def read(arrays, **declared):
    return Source(Declared(**declared), arrays=arrays).read(Limits())


def result_of(ride, **options):
    return orjson.loads(predict(ride, Options(**options)))


def run(force, rate_hz=50, spin=None, **options):
    """The result for specific force in m/s^2 on `ros` axes."""
    arrays = named("acceleration", force)
    if spin is not None:
        arrays |= named("angular_velocity", spin)
    return result_of(read(arrays, sample_rate_hz=rate_hz, **PLAIN), **options)


def heave(frequency_hz, rms_g, minutes, **options):
    time_s = clock(60 * minutes, 25)
    force = upright(along("z", wave(time_s, frequency_hz, rms_g * G * np.sqrt(2))))
    return run(force, 25, **options)


def vectors(result, column):
    return np.array([result["windows"][column][axis] for axis in "xyz"]).T


def codes(result_or_ride):
    if isinstance(result_or_ride, dict):
        return [warning["code"] for warning in result_or_ride["warnings"]]
    return [warning.code for warning in result_or_ride.reading.warnings]
