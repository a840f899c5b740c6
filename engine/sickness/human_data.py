"""Vomiting under vertical sinusoidal motion.

The figures are O'Hanlon and McCauley's (1974) and McCauley et al.'s (1976), as third parties
transcribed them. Points in one condition come from one group of people and are cumulative.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.arrays import Floats, Integers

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
