"""Velocity storage by Karmali and Merfeld's Kalman filter, in its steady state."""

import math
from dataclasses import dataclass

from saccule_engine.perception.velocity_storage import CANALS, Observer


@dataclass(frozen=True)
class CanalNoise:
    """Standard deviations in rad/s, and how many afferents have them."""

    process_sd: float
    measurement_sd: float
    particles: int
    # The paper writes this corner as 400 Hz, but its gain and noise levels come out at 400 rad/s.
    corner_rad_s: float = 400.0


IRREGULAR_NOISE = CanalNoise(math.radians(14), math.radians(3.6), particles=158)  # their table 2
# The gain depends only on the two sds' ratio, so both scale with the afferents' own noise.
AFFERENT_SD_DEG_S = {"regular": 4.0, "irregular": 8.7}
_SCALE = AFFERENT_SD_DEG_S["regular"] / AFFERENT_SD_DEG_S["irregular"]
REGULAR_NOISE = CanalNoise(
    _SCALE * IRREGULAR_NOISE.process_sd, _SCALE * IRREGULAR_NOISE.measurement_sd, particles=33
)


def kalman_gain(noise: CanalNoise) -> float:
    """K = P C / R, where 0 = Q - 2 a P - (P C)^2 / R for the one state that the input drives."""
    a_over_c = 1 + CANALS.fast_s / CANALS.cupula_s
    return math.hypot(a_over_c, noise.process_sd / noise.measurement_sd) - a_over_c


class KalmanStorage(Observer):
    def __init__(self) -> None:
        super().__init__(kalman_gain(REGULAR_NOISE))
