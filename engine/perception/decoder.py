"""The decoder: spikes in, a posterior over specific force out. It never sees the stimulus."""

from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from engine.afferents import dynamics
from engine.afferents.nerve import drive_response
from engine.afferents.parameters import KINDS, AfferentKind
from engine.afferents.statistics import DRIVE_LIMIT_HZ, lif_statistics
from engine.afferents.tuning import population_sizes, preferred_directions
from engine.arrays import Complexes, Floats, Raster, StageState
from engine.lanes import padded
from engine.perception import counting, kalman, misfit
from engine.perception.readout import likelihood_table, read_out
from engine.state import part, prefixed
from engine.timebase import LEAD_IN_TICKS, STEP_S, STEPS_PER_TICK, TICK_S

FIRST_TICK = -LEAD_IN_TICKS - counting.LATENCY_TICKS
_BAND_HZ = 5.0


@dataclass(frozen=True)
class _ObservationModel:
    """How one kind of afferent's counts follow the ticks' mean forces."""

    table: Floats
    early_steps: int
    weights: Floats


class Decoder:
    def __init__(self, afferents: int, window_ticks: int) -> None:
        self._directions = [padded(preferred_directions(n)) for n in population_sizes(afferents)]
        self._models = [_observation_model(kind) for kind in KINDS]
        self._weights = np.stack([model.weights for model in self._models])
        self._window_ticks = window_ticks

    def start(self) -> StageState:
        state: StageState = {"tick": np.array([FIRST_TICK])}
        state |= prefixed("kalman", kalman.start()) | prefixed("misfit", misfit.start())
        for kind, directions in zip(KINDS, self._directions, strict=True):
            own = counting.start(directions.shape[1]) | {"drive": np.zeros(3)}
            state |= prefixed(kind.name, own)
        return state

    def decode(self, state: StageState, rasters: list[Raster]) -> kalman.Posterior:
        """The posterior for each tick that these spikes complete, from time 0 on."""
        readings = []
        for kind, raster, directions, model in zip(
            KINDS, rasters, self._directions, self._models, strict=True
        ):
            own = part(kind.name, state)
            counts = counting.count_spikes(own, raster, model.early_steps)
            readings.append(read_out(counts, directions, model.table, own["drive"]))
        tick = int(state["tick"][0])
        state["tick"] += len(readings[0])
        posterior = kalman.update(
            part("kalman", state), np.stack(readings), self._weights, tick, self._window_ticks
        )
        doubt = misfit.window_sd(
            part("misfit", state), posterior.force, max(tick, 0), self._window_ticks
        )
        return replace(posterior, window_sd=np.hypot(posterior.window_sd, doubt))


@cache
def _observation_model(kind: AfferentKind) -> _ObservationModel:
    """Afferents lead the force, which no causal filter at the tick's rate can do exactly.

    So their spikes are counted early, by the time that lets such a filter match best.
    """
    probe_hz = np.linspace(0.2, _BAND_HZ, 12)
    probe = dynamics.memory_response(probe_hz, TICK_S)

    def fit(early_steps: int) -> tuple[float, int, Floats]:
        target = partial(_counted_response, kind, early_steps * STEP_S)
        weights = dynamics.fit_weights(target, TICK_S, _BAND_HZ)
        error = np.abs(probe @ weights / target(probe_hz) - 1) / probe_hz
        return float(error.mean()), early_steps, weights

    _, early_steps, weights = min(map(fit, range(STEPS_PER_TICK // 2)), key=lambda fit: fit[0])
    return _ObservationModel(likelihood_table(lif_statistics(kind.membrane)), early_steps, weights)


def _counted_response(kind: AfferentKind, early_s: float, frequency_hz: Floats) -> Complexes:
    statistics = lif_statistics(kind.membrane)
    shift = np.exp(2j * np.pi * frequency_hz * (statistics.resting_lead_s - early_s))
    blur = np.sinc(frequency_hz / statistics.rate_hz[DRIVE_LIMIT_HZ])  # over a spike's interval
    return np.asarray(drive_response(kind, frequency_hz) * shift * blur, np.complex128)
