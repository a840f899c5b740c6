"""Synthetic streams and plans for a planner's calls."""

import json
from pathlib import Path

import numpy as np

from engine_tests.streams import advanced
from engine_tests.test_streams import LIMITS
from saccule_engine.live.cost import CostRequest, cost
from saccule_engine.live.forecast import forecast
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.sickness.study_calibration import StudyCalibration
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source

RATE_HZ = 10
SI = {"frame": "ros", "includes_gravity": False, "angular_velocity_unit": "rad/s"}


def seconds(duration_s, rate_hz=RATE_HZ):
    return np.arange(round(duration_s * rate_hz)) / rate_hz


def stream_of(arrays, options=None, **declared):
    said = Declared(**{"sample_rate_hz": RATE_HZ} | SI | declared)
    opened = Stream.opened({"motion": said}, Options(**options or {}))
    return sent(opened, arrays) if arrays else opened


def calibration(**weights):
    stored = json.loads((Path(__file__).parent / "stored/calibration_1.json").read_text())
    by_axis = {axis: dict.fromkeys(("factor", "low", "high"), w) for axis, w in weights.items()}
    return StudyCalibration.model_validate(stored | {"axis_weights": by_axis})


def sent(stream, arrays, ratings=()):
    return advanced(stream, Source(Declared(), arrays=arrays), LIMITS, ratings)[0]


def outcome(stream, arrays, gradient=False, **declared):
    plans = [(None, Source(Declared(**declared), arrays=arrays))]
    return forecast(stream, plans, LIMITS, gradient=gradient)["candidates"][0]


def dose(stream, arrays, **declared):
    return outcome(stream, arrays, **declared)["added_dose_nat_s"]


def flat(forward=0.0, leftward=0.0):
    forward, leftward = np.broadcast_arrays(forward, leftward)
    return {"acceleration.x": forward * 1.0, "acceleration.y": leftward * 1.0}


def quadratic_dose(stream, arrays, step_s=1 / RATE_HZ):
    """As the API's description of the cost has it."""
    found = cost(stream, CostRequest(step_s=step_s), LIMITS)
    x, total = found["state"], 0.0
    for u in np.stack([arrays["acceleration.x"], arrays["acceleration.y"]], axis=1):
        x = found["a"] @ x + found["b"] @ u
        total += x @ found["q"] @ x
    return total + x @ found["terminal"] @ x


def braking(time_s, from_s=1.0, peak=3.0, length_s=4.0):
    return -peak * np.sin(np.pi * np.clip((time_s - from_s) / length_s, 0, 1)) ** 2


def steered(leftward, speed_m_s):
    return flat(0.0, leftward) | {"angular_velocity.z": leftward / speed_m_s}


def lane_change(time_s):
    """3.5 m in 4 s, at 25 m/s."""
    leftward = 2 * np.pi * 3.5 / 16 * np.sin(2 * np.pi * np.clip((time_s - 1) / 4, 0, 1))
    return steered(leftward, 25.0)


def bend(time_s, radius_m, degrees=90.0, leftward_m_s2=3.0):
    """It is eased in and out over a second."""
    speed = np.sqrt(leftward_m_s2 * radius_m)
    end_s = 2 + np.radians(degrees) * radius_m / speed
    return steered(leftward_m_s2 * np.clip(np.minimum(time_s - 1, end_s - time_s + 1), 0, 1), speed)
