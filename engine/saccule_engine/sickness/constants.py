"""The constants that are fitted to human data. `saccule calibrate` writes them."""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from saccule_engine.core.arrays import Floats

CALIBRATION_FILE = Path(__file__).parent / "data" / "calibration.json"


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


@dataclass(frozen=True)
class Susceptibility:
    leak_s: float  # how long the dose takes to fall to 1/e
    median_dose: float  # nat seconds at which half of people have vomited
    log_dose_sd: float  # the spread of people's thresholds, in natural log


@dataclass(frozen=True)
class Calibration:
    vertical: Beliefs
    horizontal: Beliefs
    people: Susceptibility
    interval_probits: float  # either side of an MSI


@cache
def fitted() -> Calibration:
    stored = json.loads(CALIBRATION_FILE.read_text())
    return Calibration(
        Beliefs(**stored["vertical"]),
        Beliefs(**stored["horizontal"]),
        Susceptibility(**stored["people"]),
        stored["interval"]["probits"],
    )
