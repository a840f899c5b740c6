"""The Hodgkin-Huxley afferents at rest, tuned as in Reniers 5.4.3."""

import numpy as np
from scipy.optimize import brentq

from saccule_engine.afferents.hodgkin_huxley.channels import EPSCS, Cell, Ganglion
from saccule_engine.afferents.hodgkin_huxley.measure import trains_at
from saccule_engine.afferents.parameters import RESTING_DRIVE_HZ
from saccule_engine.core.arrays import Floats

# The cells of table 5.6, each with EPSC sizes between which it fires at the resting rate.
_CELLS = {
    "regular": (Cell(low_potassium=0.0, sodium=30.0), (0.2, 0.45)),
    "irregular": (Cell(low_potassium=2.0), (1.5, 3.0)),
}
_NEURONS, _SECONDS = 16, 2


def resting_intervals_s(kind_name: str) -> Floats:
    """Hold the EPSCs at one in 0.75 ms, and scale them until the cell fires at 79 spikes/s."""
    cell, sizes = _CELLS[kind_name]
    rate_khz = 1 / EPSCS.interval_ms

    def trains(size: float) -> list[Floats]:
        ganglion = Ganglion(cell, size, most_epscs_khz=rate_khz)
        return trains_at(ganglion, rate_khz, neurons=_NEURONS, seconds=_SECONDS)

    def excess_hz(size: float) -> float:
        return sum(map(len, trains(size))) / (_NEURONS * _SECONDS) - RESTING_DRIVE_HZ

    return np.concatenate([np.diff(each) for each in trains(brentq(excess_hz, *sizes, rtol=0.01))])
