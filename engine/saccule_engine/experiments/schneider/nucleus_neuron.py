"""Schneider's vestibular-nucleus neuron, and its quadratic integrate-and-fire reduction.

Times are in ms, voltages in mV, conductances in mS/cm^2 and currents in uA/cm^2.
"""

import math
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel

STEP_MS = 0.02  # Euler's, as in 3.4
_STEPS_PER_MS = round(1 / STEP_MS)
_SODIUM_MV, _POTASSIUM_MV, _CALCIUM_MV, _LEAK_MV = 55.0, -80.0, 124.0, -50.0
_SPIKE_MV = -20.0
# The thesis's text gives no threshold or reset for the reduction. These are chosen here.
_THRESHOLD_MV, _RESET_MV = -30.0, -55.0
_PEAK_MV, _RISE_MS, _REFRACTORY_MS = 30.0, 0.4, 3.0  # eq. 4.9


class Cell(NamedTuple):
    """The constants of 3.4."""

    sodium: float = 10.0
    potassium: float = 2.0
    persistent_sodium: float = 0.05
    calcium: float = 0.25
    calcium_potassium: float = 1.0
    leak: float = 0.3
    calcium_block: float = 1.0  # 1 / Kc


def simplified(calcium: float) -> Cell:
    """The cell of 4.4.1."""
    return Cell(calcium=calcium, persistent_sodium=0.0, calcium_block=0.0)


@inline
def _open_share(v: float, slope: float, half_mv: float) -> float:
    return 1 / (1 + math.exp(-2 * slope * (v - half_mv)))


@inline
def _calcium_step(cell: Cell, v: float, x: float, c: float) -> tuple[float, float, float]:
    """The outward current of both calcium channels, and the next gate and concentration."""
    calcium = cell.calcium * x * x * (v - _CALCIUM_MV) / (1 + cell.calcium_block * c)
    potassium = cell.calcium_potassium * c / (0.5 + c) * (v - _POTASSIUM_MV)
    x += STEP_MS * (_open_share(v, 0.08, -30.0) - x) / 10
    return calcium + potassium, x, c - STEP_MS * 0.05 * (calcium + c)


@kernel
def conductance_spikes_ms(cell: Cell, current: Floats) -> Floats:
    """Eqs. 3.1 to 3.4. The current has a value each ms, and runs straight between them."""
    spikes, count = np.empty(len(current)), 0
    v, n, x, c, p = -60.0, 0.1, 0.0, 0.0, 0.3
    for ms in range(len(current) - 1):
        for step in range(_STEPS_PER_MS):
            given = current[ms] + step * STEP_MS * (current[ms + 1] - current[ms])
            outward, x, c = _calcium_step(cell, v, x, c)
            sodium = cell.sodium * _open_share(v, 0.055, -33.0) ** 3 * (1 - n)
            outward += (sodium + cell.persistent_sodium * p) * (v - _SODIUM_MV)
            outward += cell.potassium * n**4 * (v - _POTASSIUM_MV) + cell.leak * (v - _LEAK_MV)
            opening = math.exp(0.055 * (v + 40))  # eqs. 3.3 and 3.4, as rates
            n += STEP_MS * 0.2 * (opening * (1 - n) - n / opening)
            p += STEP_MS * (_open_share(v, 0.075, -56.0) - p) / 5
            before, v = v, v + STEP_MS * (given - outward)
            if before < _SPIKE_MV <= v and count < len(spikes):
                spikes[count], count = ms + step * STEP_MS, count + 1
    return spikes[:count]


@kernel
def quadratic_spikes_ms(cell: Cell, current: Floats) -> Floats:
    """Eqs. 4.8 and 4.9. A drawn spike lets the calcium in."""
    spikes, count = np.empty(len(current)), 0
    v, x, c, age_ms = _RESET_MV, 0.0, 0.0, _REFRACTORY_MS
    for step in range(len(current) * _STEPS_PER_MS):
        outward, x, c = _calcium_step(cell, v, x, c)
        age_ms += STEP_MS
        if age_ms < _RISE_MS:
            v = _THRESHOLD_MV + (_PEAK_MV - _THRESHOLD_MV) * age_ms / _RISE_MS
        elif age_ms < _REFRACTORY_MS + STEP_MS / 2:
            v = _PEAK_MV + (_RESET_MV - _PEAK_MV) * (age_ms - _RISE_MS) / (
                _REFRACTORY_MS - _RISE_MS
            )
        else:
            v += STEP_MS * (current[step // _STEPS_PER_MS] + 0.1 * (v + 50) ** 2 - outward)
            if v >= _THRESHOLD_MV:
                spikes[count], count, age_ms = step * STEP_MS, count + 1, 0.0
    return spikes[:count]
