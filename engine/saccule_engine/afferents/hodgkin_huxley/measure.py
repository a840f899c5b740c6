"""Measure the ganglion neuron's response, for which there is no formula.

`python -m saccule_engine.afferents.hodgkin_huxley.measure` rewrites response.json in two minutes.
"""

import json

import numpy as np

from saccule_engine.afferents.hodgkin_huxley.channels import GANGLIA, Ganglion
from saccule_engine.afferents.hodgkin_huxley.neurons import RESPONSE_FILE
from saccule_engine.afferents.hodgkin_huxley.population import GanglionPopulation
from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ, DRIVES_HZ
from saccule_engine.afferents.trains import spike_trains
from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import SAMPLE_S

_LEVELS = 16
_SETTLING_S = 1.0
_PROBE_HZ, _PROBE_DEPTH = 3.0, 0.25


def trains_at(
    ganglion: Ganglion, epsc_rate_khz: float, *, neurons: int, seconds: float, depth: float = 0.0
) -> list[Floats]:
    """Spike times under an EPSC rate that is steady, or that swings by the share `depth`."""
    rates_khz = epsc_rate_khz * (1 + depth * DRIVES_HZ / DRIVE_LIMIT_HZ)
    population = GanglionPopulation(ganglion, rates_khz, np.ones((3, neurons)), seed=0, stream=0)
    time_s = SAMPLE_S * np.arange(1, round((_SETTLING_S + seconds) / SAMPLE_S) + 1)
    drive_hz = np.outer(np.cos(2 * np.pi * _PROBE_HZ * time_s), [DRIVE_LIMIT_HZ, 0, 0])
    raster = population.fire(population.start(), drive_hz)[:, :neurons]
    return [train[train > _SETTLING_S] for train in spike_trains(raster)]


def measure(ganglion: Ganglion, neurons: int = 128, seconds: float = 30) -> dict[str, list[float]]:
    shares = np.append(0.004, np.linspace(0, 1, _LEVELS)[1:] ** 1.5)
    rows = []
    for rate_khz in (ganglion.most_epscs_khz * shares).tolist():
        steady = trains_at(ganglion, rate_khz, neurons=neurons, seconds=seconds)
        probed = trains_at(ganglion, rate_khz, neurons=neurons, seconds=seconds, depth=_PROBE_DEPTH)
        intervals = np.concatenate([np.diff(train) for train in steady])
        turn = 2 * np.pi * _PROBE_HZ
        phase = np.angle(np.exp(-1j * turn * np.concatenate(probed)).sum())
        rate_hz = sum(map(len, steady)) / (neurons * seconds)
        rows.append([rate_khz, rate_hz, intervals.std() / intervals.mean(), phase / turn])
    columns = np.round(rows, 5).T.tolist()
    return dict(zip(("epsc_rate_khz", "rate_hz", "cv", "lead_s"), columns, strict=True))


if __name__ == "__main__":
    responses = {name: measure(ganglion) for name, ganglion in GANGLIA.items()}
    RESPONSE_FILE.write_text(json.dumps(responses, indent=1) + "\n")
