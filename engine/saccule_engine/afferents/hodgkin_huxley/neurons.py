"""The ganglion neuron as a spiking model, by way of its measured response to EPSCs."""

import json
from functools import cache
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator

from saccule_engine.afferents.hodgkin_huxley.channels import GANGLIA
from saccule_engine.afferents.hodgkin_huxley.population import GanglionPopulation
from saccule_engine.afferents.statistics import (
    DRIVE_LIMIT_HZ,
    FiringStatistics,
    saturating_rates_hz,
)
from saccule_engine.core.arrays import Floats

RESPONSE_FILE = Path(__file__).parent / "response.json"


class GanglionNeurons:
    def __init__(self, kind_name: str) -> None:
        self._ganglion = GANGLIA[kind_name]
        self.statistics, self._epsc_rates_khz = _response(kind_name)

    def population(self, directions: Floats, *, seed: int, stream: int) -> GanglionPopulation:
        return GanglionPopulation(
            self._ganglion, self._epsc_rates_khz, directions, seed=seed, stream=stream
        )


@cache
def _response(kind_name: str) -> tuple[FiringStatistics, Floats]:
    """The statistics at each drive, and the EPSC rate that gives them.

    Below rest the cell follows the published rate. Above, it bends towards its own top rate.
    """
    measured = json.loads(RESPONSE_FILE.read_text())[kind_name]
    known_hz, wanted_hz = np.array(measured["rate_hz"]), saturating_rates_hz()
    rest_hz = wanted_hz[DRIVE_LIMIT_HZ]
    room_hz = known_hz[-1] - rest_hz
    bent_hz = rest_hz + room_hz * np.tanh((wanted_hz - rest_hz) / room_hz)
    rate_hz = np.where(wanted_hz > rest_hz, bent_hz, np.maximum(wanted_hz, known_hz[0]))
    epsc_rates_khz = PchipInterpolator(known_hz, measured["epsc_rate_khz"])(rate_hz)
    cv = np.interp(rate_hz, known_hz, measured["cv"])
    lead_s = np.polyval(np.polyfit(known_hz, measured["lead_s"], 2, w=known_hz), rate_hz)
    return FiringStatistics(rate_hz, cv, lead_s), np.asarray(epsc_rates_khz, np.float64)
