"""Vomiting under vertical sinusoidal motion, and the shape of sickness in horizontal motion.

The figures are O'Hanlon and McCauley's (1974) and McCauley et al.'s (1976), as third parties
transcribed them. Points in one condition come from one group of people and are cumulative.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from saccule_engine.core.arrays import Floats, Integers

LATERAL_RANGE_HZ = (0.0315, 0.8)
# Golding, Mueller and Gresty (2001): mean minutes to nausea in fore-aft motion of 1 m/s^2, by Hz.
FORE_AFT_MINUTES = {0.1: 18.0, 0.2: 11.2, 0.4: 20.2}
_TABLE = Path(__file__).parent / "data" / "vertical_vomiting.csv"


@dataclass(frozen=True)
class Observations:
    frequency_hz: Floats
    rms_g: Floats
    minutes: Floats
    vomited_percent: Floats

    @property
    def condition(self) -> Integers:
        """For each point, the number of the motion that it was observed in."""
        motions = np.stack([self.frequency_hz, self.rms_g], axis=1)
        return np.unique(motions, axis=0, return_inverse=True)[1].astype(np.int64)

    def take(self, points: Integers) -> "Observations":
        return Observations(*(column[points] for column in vars(self).values()))

    def rms_error(self, predicted_percent: Floats) -> float:
        return float(np.sqrt(np.mean((predicted_percent - self.vomited_percent) ** 2)))


def vertical_vomiting() -> Observations:
    return Observations(*np.loadtxt(_TABLE, delimiter=",", skiprows=1, usecols=range(4)).T)


def lateral_weighting(frequency_hz: Floats) -> Floats:
    """Donohew and Griffin (2004): flat to 0.25 Hz, then falling by 12 dB an octave."""
    return np.asarray(np.minimum(1, (0.25 / frequency_hz) ** 2), np.float64)
