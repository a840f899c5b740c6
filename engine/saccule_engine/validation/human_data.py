"""Published results for groups of people.

The vomiting is O'Hanlon and McCauley's (1974) and McCauley et al.'s (1976), as third parties
transcribed it. Points in one condition come from one group of people and are cumulative. The
single figures were read from abstracts or from others' summaries.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from saccule_engine.core.arrays import Floats, Integers

_TABLE = Path(__file__).parent / "vertical_vomiting.csv"

# Irmak, Kotian, Happee, de Winkel and Pool (2022): the percentage of 16 blindfolded people who had
# reached MISC 6 in a fore-aft sine, by its peak and by the minutes gone.
FORE_AFT_HZ = 0.3
FORE_AFT_PEAKS = np.array([1.0, 1.5, 2.0, 2.5])  # m/s^2
FORE_AFT_MINUTES = np.array([10, 20, 30, 45, 60])
FORE_AFT_NAUSEA_PERCENT = np.array(
    [[0, 19, 31, 62, 62], [12, 38, 56, 75, 88], [19, 75, 75, 88, 94], [44, 69, 81, 88, 94]], float
)

# The percentages who had nausea and who vomited, in two surveys of passengers.
SURVEYS = {
    "coaches": (12.8, 1.7),  # Turner and Griffin (1999): 3,256 people
    "flights": (8.4, 0.5),  # Turner, Griffin and Holland (2000): 923 people
}

# Golding, Mueller and Gresty (2001): the mean time until 12 susceptible people had moderate nausea
# in a fore-aft sine. A run that reached the longest time counts as that long.
GOLDING_HZ, GOLDING_MINUTES = np.array([0.1, 0.2, 0.4]), np.array([18.0, 11.2, 20.2])
GOLDING_PEAK, GOLDING_MISC, GOLDING_LONGEST_MINUTES = 1.0, 7.0, 30

# Donohew and Griffin (2004): sickness for a given lateral acceleration is flat from the first of
# these frequencies to the second, and falls by 12 dB an octave to the third.
LATERAL_CURVE_HZ = (0.0315, 0.25, 0.8)
FLAT_FORE_AFT_HZ = (0.15, 0.5)  # Irmak et al. (2021) found no effect of frequency between these

# Joseph and Griffin (2008): the percentage with mild nausea, over groups in roll or pitch alone.
ROLL_PEAKS_DEG, ROLL_HZ, ROLL_MINUTES, ROLL_NAUSEA_PERCENT = (1.83, 3.66, 7.32), 0.2, 30, 17.5
ROLL_HEAD_HEIGHT_M = 0.8  # an assumption: above the axis, which was at the seat

# Burns (1984), probably of O'Hanlon's people, and so not fitted: for each frequency and rms g, the
# percentages who had vomited by these minutes.
BURNS_MINUTES = (15, 30, 60, 90, 120)
BURNS_PERCENT = {(0.167, 0.111): (0, 5, 15, 20, 25), (0.333, 0.222): (15, 18, 18, 44, 52)}

ILL_PERCENT_BY_VIEW = {"cabin": 34.6, "outside": 12.7}  # on coaches; Turner and Griffin (1999)
ILLNESS_WITH_CUES = 0.83  # of that without; Kuiper et al. (2020)
SICKNESS_WITH_SNAP_TURNS = 0.6  # of that with smooth ones; Farmani and Teather (2018, 2020)

# Stanney et al. (2003): who stopped early and who vomited over exposures of these lengths to VR,
# and from a companion paper, who had stopped by the longest ("nearly half").
VR_MINUTES = np.array([15, 30, 45, 60])
VR_STOPPED_PERCENT, VR_VOMITED_PERCENT, VR_STOPPED_IN_AN_HOUR_PERCENT = 12.9, 1.2, 45.0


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
