"""Fifteen published results on which of two motions sickens more.

They were read from abstracts or from others' summaries. The head is on the axis of rotation.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from saccule_engine.core.gravity import G
from saccule_engine.validation.rides import (
    Arrays,
    along,
    clock,
    in_parallel,
    result_of,
    ride_of,
    sensed,
    sine,
)

_TIME_S = clock(600)


class Order(NamedTuple):
    study: str
    worse: str
    milder: str
    worse_percent: float  # with nausea after 10 min
    milder_percent: float

    @property
    def holds(self) -> bool:
        return self.worse_percent > self.milder_percent


def _sway(hz: float, *, is_leaning: bool = True) -> Arrays:
    """A peak velocity of 1 m/s up to 0.2 Hz, and then a peak jerk of 1.96 m/s^3."""
    sway = sine(_TIME_S, hz, 2 * np.pi * hz if hz <= 0.2 else 1.96 / (2 * np.pi * hz))
    lean = Rotation.from_rotvec(along("x", -np.arctan(sway / G) * is_leaning))
    return sensed(_TIME_S, along("y", sway), lean)


def _roll(peak_deg: float, sway: float = 0.0, late_deg: float = 0.0) -> Arrays:
    roll = -sine(_TIME_S - late_deg / 360 / 0.2, 0.2, np.radians(peak_deg))
    return sensed(
        _TIME_S, along("y", sine(_TIME_S, 0.2, sway)), Rotation.from_rotvec(along("x", roll))
    )


def _fore_aft(hz: float) -> Arrays:
    return sensed(_TIME_S, along("x", sine(_TIME_S, hz, 1.0)))


def _tilted_spin(tilt_deg: float, deg_s: float) -> Arrays:
    spin = Rotation.from_rotvec(along("z", np.radians(deg_s) * _TIME_S))
    turn = Rotation.from_euler("x", tilt_deg, degrees=True) * spin
    return sensed(_TIME_S, np.zeros((len(_TIME_S), 3)), turn)


_MOTIONS: dict[str, Callable[[], Arrays]] = {
    **{
        f"leaning, {hz} Hz": partial(_sway, hz) for hz in (0.05, 0.08, 0.125, 0.16, 0.2, 0.315, 0.8)
    },
    "upright, 0.315 Hz": partial(_sway, 0.315, is_leaning=False),
    "roll in phase": partial(_roll, 7.32, 1.26),
    "roll late": partial(_roll, 7.32, 1.26, 29),
    "roll early": partial(_roll, 7.32, 1.26, -29),
    **{f"roll of {deg} deg": partial(_roll, deg) for deg in (1.83, 7.32)},
    **{f"fore-aft, {hz} Hz": partial(_fore_aft, hz) for hz in (0.1, 0.2, 0.4)},
    **{f"tilted spin, {rate} deg/s": partial(_tilted_spin, 30, rate) for rate in (60, 105, 180)},
    **{f"tilted spin, {rpm} rpm": partial(_tilted_spin, 10, 6 * rpm) for rpm in (2.5, 15, 45)},
}
_PUBLISHED = {
    "Donohew and Griffin 2009": [
        *(("leaning, 0.2 Hz", f"leaning, {hz} Hz") for hz in (0.05, 0.08, 0.125)),
        ("leaning, 0.16 Hz", "leaning, 0.125 Hz"),
        ("leaning, 0.315 Hz", "leaning, 0.8 Hz"),
        ("leaning, 0.315 Hz", "upright, 0.315 Hz"),
    ],
    "Joseph and Griffin 2007": [("roll in phase", "roll late"), ("roll in phase", "roll early")],
    "Joseph and Griffin 2008": [("roll of 7.32 deg", "roll of 1.83 deg")],
    "Golding et al. 2001": [("fore-aft, 0.2 Hz", f"fore-aft, {hz} Hz") for hz in (0.1, 0.4)],
    "Denise et al. 1996": [
        ("tilted spin, 105 deg/s", f"tilted spin, {r} deg/s") for r in (60, 180)
    ],
    "Miller and Graybiel": [("tilted spin, 15 rpm", f"tilted spin, {r} rpm") for r in (2.5, 45)],
}


def orders() -> list[Order]:
    def nausea_percent(name: str) -> float:
        return float(result_of(ride_of(_MOTIONS[name]()))["summary"]["nausea_percent"])

    found = dict(zip(_MOTIONS, in_parallel(nausea_percent, _MOTIONS), strict=True))
    return [
        Order(study, worse, milder, found[worse], found[milder])
        for study, pairs in _PUBLISHED.items()
        for worse, milder in pairs
    ]
