"""How the drive that one kind of afferent reports in a tick follows the ticks' mean forces."""

from functools import lru_cache, partial

import numpy as np

from saccule_engine.afferents import dynamics
from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.nerve import drive_response
from saccule_engine.afferents.parameters import CACHED_KINDS, AfferentKind
from saccule_engine.core.arrays import Complexes, Floats
from saccule_engine.core.timebase import STEP_S, STEPS_PER_TICK, TICK_S

_BAND_HZ = 5.0


def observation_model(bundle: Bundle, *, spans_intervals: bool = True) -> tuple[int, Floats]:
    """How many steps early to read the spikes, and the weights on the filter's memory.

    Afferents lead the force, which no causal filter at the tick's rate can do exactly. So their
    spikes are read early, by the time that lets such a filter match best.
    """
    statistics = bundle.neurons.statistics
    blur_hz = statistics.resting_rate_hz if spans_intervals else np.inf
    return _best_fit(bundle.kind, statistics.resting_lead_s, blur_hz)


@lru_cache(CACHED_KINDS)
def _best_fit(kind: AfferentKind, lead_s: float, blur_hz: float) -> tuple[int, Floats]:
    probe_hz = np.linspace(0.2, _BAND_HZ, 12)
    probe = dynamics.memory_response(probe_hz, TICK_S)

    def response(early_s: float, frequency_hz: Floats) -> Complexes:
        shift = np.exp(2j * np.pi * frequency_hz * (lead_s - early_s))
        blur = np.sinc(frequency_hz / blur_hz)  # over a spike's interval
        return np.asarray(drive_response(kind, lead_s, frequency_hz) * shift * blur, np.complex128)

    def fit(early_steps: int) -> tuple[float, int, Floats]:
        target = partial(response, early_steps * STEP_S)
        weights = dynamics.fit_weights(target, TICK_S, _BAND_HZ)
        error = np.abs(probe @ weights / target(probe_hz) - 1) / probe_hz
        return float(error.mean()), early_steps, weights

    return min(map(fit, range(STEPS_PER_TICK // 2)), key=lambda fit: fit[0])[1:]
