"""Each unit that a quantity may come in, and its size in SI."""

import math

from saccule_engine.core.gravity import G

EARTH_RADIUS_M = 6_371_000.0
M_S2_PER_UNIT = {
    "m/s^2": 1.0,
    "g": G,
    "mg": G / 1000,
    "cm/s^2": 0.01,
    "mm/s^2": 1e-3,
    "ft/s^2": 0.3048,
}
RAD_S_PER_UNIT = {"rad/s": 1.0, "deg/s": math.pi / 180}
M_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
M_S_PER_UNIT = {
    "m/s": 1.0,
    "km/h": 1 / 3.6,
    "mph": 0.44704,
    "kn": 1852 / 3600,
    "ft/s": 0.3048,
    "cm/s": 0.01,
}
DEG_PER_UNIT = {"deg": 1.0, "rad": 180 / math.pi}
