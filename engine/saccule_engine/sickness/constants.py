"""The constants that are fitted to human data. `saccule calibrate` writes them."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from saccule_engine.core.arrays import Floats

CALIBRATION_FILE = Path(__file__).parent / "calibration.json"
NAUSEA_MISC, VOMITING_MISC = 6.0, 10.0


@dataclass(frozen=True)
class Beliefs:
    """The sensed vertical is a low-pass of the force, and the expected one a low-pass of that."""

    sensed_hz: float
    sensed_q: float
    expected_hz: float
    sd: float = 1.0  # m/s^2, of both beliefs; for the vertical it only sets the unit of conflict

    def sine_conflict_nats(self, frequency_hz: Floats | float, rms: Floats | float) -> Floats:
        """The mean conflict that a steady sine of `rms` m/s^2 gives, in closed form."""
        s = 1j * np.asarray(frequency_hz)
        sensed = 1 / (1 + s / (self.sensed_hz * self.sensed_q) + (s / self.sensed_hz) ** 2)
        gain = np.abs(sensed * s / (s + self.expected_hz))
        return np.asarray((rms * gain) ** 2 / (2 * self.sd**2), np.float64)

    def sine_conflict_size(self, frequency_hz: Floats | float, rms: Floats | float) -> Floats:
        """The mean of the root of twice that conflict."""
        return np.asarray(4 / np.pi * np.sqrt(self.sine_conflict_nats(frequency_hz, rms)))


class People(NamedTuple):
    """How conflict builds a load (after Oman 1990), and how the load makes people feel."""

    fast_s: float  # each of the fast path's two lags
    fast_gain: float
    misc_exponent: float  # up to nausea, MISC goes as the load to this power
    leak_s: float  # each of the slow path's two lags
    long_gain: float  # the weight of the slow path's third lag, which fills over hours
    median_dose: float  # the load at which half of people have vomited
    log_dose_sd: float  # the spread of people's thresholds, in natural log
    log_nausea_to_vomiting: float  # the log of the ratio of a person's two thresholds

    @property
    def nausea_load(self) -> float:
        return float(self.median_dose * np.exp(-self.log_nausea_to_vomiting))


class Riders(NamedTuple):
    """How one person departs from the median, which says how to learn from their ratings."""

    recovery_sd: float  # of their fast path's pace, where 1 is three times as quick
    drift_sd: float  # of the part of their log threshold that comes and goes
    drift_s: float  # how long that part lasts
    scatter_misc: float  # the sd of a rating about the rider's level
    echo_s: float  # how long a rating's departure from that level lasts
    band_sds: float  # so many sds either side of the level hold 90 % of ratings
    trend_gain: float  # the level goes on rising at this many times the rate of recent ratings


class Conditions(NamedTuple):
    """Factors on the size of the conflict."""

    view_outside: float
    cues: float


class Sight(NamedTuple):
    """Motion that is seen and not felt. Its size is in rad/s of slow, steady turning."""

    angular_acceleration_s: float  # these four are the weights of the other terms
    force: float
    snap_turns: float
    travel: float
    fms_gain: float  # FMS follows gain * size ** exponent, through one lag
    fms_exponent: float
    fms_lag_s: float
    level: float  # it sickens as a felt conflict of level * size ** load_exponent does
    load_exponent: float


class Tested(NamedTuple):
    """The range of the human data. Conflict is the mean, in nats."""

    lowest_hz: float
    highest_hz: float
    most_rms_g: float
    most_nats: float
    least_horizontal_nats: float
    most_horizontal_nats: float
    longest_s: float
    longest_horizontal_s: float


@dataclass(frozen=True)
class Calibration:
    vertical: Beliefs
    horizontal: Beliefs
    people: People
    riders: Riders
    conditions: Conditions
    sight: Sight
    tested: Tested
    turn_gain: float  # in roll and pitch, the beliefs turn this many times as far as the head
    interval_probits: float  # either side of a share of riders
    extrapolation_probits: float  # added to that in quadrature, for motion unlike the data

    @classmethod
    def of(cls, stored: dict[str, Any]) -> Self:
        return cls(
            Beliefs(**stored["vertical"]),
            Beliefs(**stored["horizontal"]),
            People(**stored["people"]),
            Riders(**stored["riders"]),
            Conditions(**stored["conditions"]),
            Sight(**stored["sight"]),
            Tested(**stored["tested"]),
            stored["rotation"]["turn_gain"],
            stored["interval"]["probits"],
            stored["interval"]["extrapolation_probits"],
        )


@cache
def fitted() -> Calibration:
    return Calibration.of(json.loads(CALIBRATION_FILE.read_text()))
