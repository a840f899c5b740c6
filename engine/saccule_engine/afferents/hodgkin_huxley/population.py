"""Ganglion neurons under a hail of EPSCs, whose rate follows the drive."""

import math
from functools import cache

import numpy as np

from saccule_engine.afferents.hodgkin_huxley.channels import (
    EPSCS,
    Cell,
    Ganglion,
    gate_times_ms,
    steady_gates,
)
from saccule_engine.afferents.lookup import at_drive, drive_along
from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ
from saccule_engine.afferents.trains import empty_raster, raster_level
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.draws import Streams, exponential, new_streams, normal
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import STEP_S, STEPS_PER_SAMPLE

SUBSTEPS = 20
_MOMENTS = STEPS_PER_SAMPLE * SUBSTEPS
_DT_MS = 1e3 * STEP_S / SUBSTEPS
_LOWEST_MV, _HIGHEST_MV, _ROWS_PER_MV = -100, 100, 20
# A spike is a rise through the first, after a fall through the second.
SPIKE_MV, _REARM_MV = -25.0, -40.0
_SYNAPSE_DECAY = math.exp(-_DT_MS / EPSCS.peak_ms)
_SYNAPSE_GROWTH = _DT_MS / EPSCS.peak_ms
_MEAN_PA, _SD_PA = EPSCS.mean_pa, EPSCS.sd_pa


class GanglionState(State):
    levels: Floats  # rows: voltage, the synapse's two stages, and whether the cell is armed
    gates: Floats
    due: Floats
    streams: Streams
    epsc_rate_khz: Floats


class GanglionPopulation:
    """`epsc_rates_khz` has one value for each of DRIVES_HZ."""

    def __init__(
        self,
        ganglion: Ganglion,
        epsc_rates_khz: Floats,
        directions: Floats,
        *,
        seed: int,
        stream: int,
    ) -> None:
        self._cell, self._epsc_rates_khz = ganglion.cell, epsc_rates_khz
        self._conductance_per_pa = ganglion.epsc_size / EPSCS.pa_per_ms_cm2
        self._directions = np.ascontiguousarray(directions)
        self._keys = seed, stream

    def start(self) -> GanglionState:
        count = self._directions.shape[1]
        levels = np.zeros((4, count))
        levels[0] = self._cell.leak_mv
        return GanglionState(
            levels=levels,
            gates=steady_gates(levels[0]),
            due=np.random.default_rng([*self._keys, 1]).exponential(size=(count,)),
            streams=new_streams(count, *self._keys),
            epsc_rate_khz=np.full(count, self._epsc_rates_khz[DRIVE_LIMIT_HZ]),
        )

    def fire(self, state: GanglionState, drive_hz: Floats) -> Raster:
        count = len(state.due)
        raster, arriving = empty_raster(len(drive_hz), count), np.empty((_MOMENTS, count))
        synapse = self._directions, self._epsc_rates_khz, state.epsc_rate_khz, state.due
        for sample, drive in enumerate(np.ascontiguousarray(drive_hz)):
            _release(drive, *synapse, state.streams, arriving)
            arriving *= self._conductance_per_pa
            steps = raster[sample * STEPS_PER_SAMPLE :]
            integrate(self._cell, gate_table(), arriving, state.gates, state.levels, steps)
        return raster


@cache
def gate_table() -> Floats:
    """[voltage, (keep, gain), gate]: Rush and Larsen's step is gate = keep * gate + gain."""
    v = np.arange(_LOWEST_MV, _HIGHEST_MV, 1 / _ROWS_PER_MV) + 0.5 / _ROWS_PER_MV
    keep = np.exp(-_DT_MS / gate_times_ms(v))
    return np.stack([keep, (1 - keep) * steady_gates(v)], axis=1)


@kernel
def _release(
    drive_hz: Floats,
    directions: Floats,
    epsc_rates_khz: Floats,
    rate_khz: Floats,
    due: Floats,
    streams: Streams,
    arriving_pa: Floats,
) -> None:
    """Fill `arriving_pa`, [moment, neuron], with one sample's EPSCs."""
    arriving_pa[:] = 0.0
    for i in range(len(due)):
        next_khz = at_drive(epsc_rates_khz, drive_along(directions, i, drive_hz))
        last_khz, left = rate_khz[i], due[i]
        for moment in range(_MOMENTS):
            left -= _DT_MS * (last_khz + (moment + 0.5) * (1 / _MOMENTS) * (next_khz - last_khz))
            while left < 0:
                amplitude_pa = 0.0
                while amplitude_pa <= 0:
                    amplitude_pa = _MEAN_PA + _SD_PA * normal(streams, i)
                arriving_pa[moment, i] += amplitude_pa
                left += exponential(streams, i)
        rate_khz[i], due[i] = next_khz, left


@kernel
def integrate(
    cell: Cell, table: Floats, arriving: Floats, gates: Floats, levels: Floats, raster: Raster
) -> None:
    """`arriving` is the peak conductance of the EPSCs that begin in each moment.

    Gates and voltage leapfrog. The voltage takes a trapezoidal step, which is always stable.
    """
    voltage, rising, synapse, armed = levels[0], levels[1], levels[2], levels[3]
    sodium, potassium = np.empty_like(voltage), np.empty_like(voltage)
    stiffness = cell.capacitance_uf_cm2 / _DT_MS
    for moment in range(len(arriving)):
        for i in range(len(voltage)):
            row = np.uint32(min(max((voltage[i] - _LOWEST_MV) * _ROWS_PER_MV, 0), len(table) - 1))
            m = gates[i, 0] = table[row, 0, 0] * gates[i, 0] + table[row, 1, 0]
            h = gates[i, 1] = table[row, 0, 1] * gates[i, 1] + table[row, 1, 1]
            n = gates[i, 2] = table[row, 0, 2] * gates[i, 2] + table[row, 1, 2]
            p = gates[i, 3] = table[row, 0, 3] * gates[i, 3] + table[row, 1, 3]
            w = gates[i, 4] = table[row, 0, 4] * gates[i, 4] + table[row, 1, 4]
            z = gates[i, 5] = table[row, 0, 5] * gates[i, 5] + table[row, 1, 5]
            sodium[i] = cell.sodium * m * m * m * h
            high = cell.high_potassium * (0.85 * n * n + 0.15 * p)
            potassium[i] = high + cell.low_potassium * (w * w) * (w * w) * z
        for i in range(len(voltage)):
            # The speck keeps a quiet synapse out of the denormal numbers, which are slow.
            risen = rising[i] + math.e * arriving[moment, i] + 1e-30
            rising[i] = _SYNAPSE_DECAY * risen
            synapse[i] = _SYNAPSE_DECAY * (synapse[i] + _SYNAPSE_GROWTH * risen)
        for i in range(len(voltage)):
            v = voltage[i]
            current = sodium[i] * (cell.sodium_mv - v) + potassium[i] * (cell.potassium_mv - v)
            current += cell.leak * (cell.leak_mv - v) + synapse[i] * (cell.synapse_mv - v)
            total = sodium[i] + potassium[i] + cell.leak + synapse[i]
            voltage[i] = v + current / (stiffness + 0.5 * total)
        for i in range(len(voltage)):
            if voltage[i] < _REARM_MV:
                armed[i] = 1.0
            elif voltage[i] > SPIKE_MV and armed[i]:
                armed[i] = 0.0
                raster[moment // SUBSTEPS, i] = raster_level((moment % SUBSTEPS + 0.5) / SUBSTEPS)
