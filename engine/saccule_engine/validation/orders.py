"""Fifteen published results on which of two motions sickens more.

They were read from abstracts or from others' summaries. The head is on the axis of rotation.
"""

import math
from typing import NamedTuple

from saccule_engine.core.parallel import in_parallel
from saccule_engine.validation.motions import SteadyMotion, Sway, TiltedSpin
from saccule_engine.validation.rides import clock, result_of, ride_of


class Order(NamedTuple):
    study: str
    worse: str
    milder: str
    worse_percent: float  # with nausea after 10 min
    milder_percent: float

    @property
    def holds(self) -> bool:
        return self.worse_percent > self.milder_percent


def _peak_m_s2(hz: float) -> float:
    """A peak velocity of 1 m/s up to 0.2 Hz, and then a peak jerk of 1.96 m/s^3."""
    return 2 * math.pi * hz if hz <= 0.2 else 1.96 / (2 * math.pi * hz)


MOTIONS: dict[str, SteadyMotion] = {
    **{
        f"leaning, {hz} Hz": Sway.leaning(hz, _peak_m_s2(hz))
        for hz in (0.05, 0.08, 0.125, 0.16, 0.2, 0.315, 0.8)
    },
    "upright, 0.315 Hz": Sway(0.315, _peak_m_s2(0.315)),
    "roll in phase": Sway(0.2, 1.26, 7.32),
    "roll late": Sway(0.2, 1.26, 7.32, 29),
    "roll early": Sway(0.2, 1.26, 7.32, -29),
    **{f"roll of {deg} deg": Sway(0.2, 0.0, deg) for deg in (1.83, 7.32)},
    **{f"fore-aft, {hz} Hz": Sway(hz, 1.0, axis="x") for hz in (0.1, 0.2, 0.4)},
    **{f"tilted spin, {rate} deg/s": TiltedSpin(30, rate) for rate in (60, 105, 180)},
    **{f"tilted spin, {rpm} rpm": TiltedSpin(10, 6 * rpm) for rpm in (2.5, 15, 45)},
}
# For each study, pairs of the worse motion and the milder one.
PUBLISHED = {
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
        ride = ride_of(MOTIONS[name].sensed(clock(600)))
        return float(result_of(ride)["summary"]["nausea_percent"])

    found = dict(zip(MOTIONS, in_parallel(nausea_percent, MOTIONS), strict=True))
    return [
        Order(study, worse, milder, found[worse], found[milder])
        for study, pairs in PUBLISHED.items()
        for worse, milder in pairs
    ]
