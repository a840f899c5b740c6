"""The cell's constants and gates, from Hight and Kalluri's 2018 revision. Times are in ms."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats


class Cell(NamedTuple):
    """Conductances are in mS/cm^2."""

    low_potassium: float
    sodium: float = 13.0
    high_potassium: float = 2.8
    leak: float = 0.03
    sodium_mv: float = 81.27
    potassium_mv: float = -80.78
    leak_mv: float = -65.0
    synapse_mv: float = 3.0
    capacitance_uf_cm2: float = 0.9


@dataclass(frozen=True)
class Ganglion:
    """A cell and its input. The last two are chosen here, to reach a little past 79 spikes/s."""

    cell: Cell
    epsc_size: float  # times the published amplitudes
    most_epscs_khz: float  # much more would hold the cell depolarised, and stop its spikes


GANGLIA = {
    # The sodium is from Reniers' table 5.6. With the published 13, spikes stop below 79 a second.
    "regular": Ganglion(Cell(low_potassium=0.0, sodium=30.0), epsc_size=0.5, most_epscs_khz=1.17),
    "irregular": Ganglion(Cell(low_potassium=1.1), epsc_size=3.0, most_epscs_khz=0.6),
}


@dataclass(frozen=True)
class Epscs:
    """Alpha functions at exponential intervals, with positive normal amplitudes."""

    peak_ms: float = 0.4
    mean_pa: float = 150.0
    sd_pa: float = 115.0
    pa_per_ms_cm2: float = 970.0
    interval_ms: float = 0.75  # Reniers fig. 5.19


EPSCS = Epscs()


def steady_gates(v: Floats) -> Floats:
    """[voltage, gate] for the gates m, h, n, p, w and z."""
    gates = [
        1 / (1 + np.exp(-(v + 38) / 7)),
        1 / (1 + np.exp((v + 65) / 6)),
        (1 + np.exp(-(v + 15) / 5)) ** -0.5,
        1 / (1 + np.exp(-(v + 23) / 6)),
        (1 + np.exp(-(v + 44.5) / 8.4)) ** -0.25,
        0.5 / (1 + np.exp((v + 71) / 10)) + 0.5,
    ]
    return np.stack(gates, axis=1)


def gate_times_ms(v: Floats) -> Floats:
    u = v + 60
    times_ms = [
        10 / (5 * np.exp(u / 18) + 36 * np.exp(-u / 25)) + 0.04,
        100 / (7 * np.exp(u / 11) + 10 * np.exp(-u / 25)) + 0.6,
        100 / (11 * np.exp(u / 24) + 21 * np.exp(-u / 23)) + 0.7,
        100 / (4 * np.exp(u / 32) + 5 * np.exp(-u / 22)) + 5,
        100 / (6 * np.exp(u / 6) + 16 * np.exp(-u / 45)) + 1.5,
        1000 / (np.exp(u / 20) + np.exp(-u / 8)) + 50,
    ]
    return np.stack(times_ms, axis=1)
