"""The thesis's neuron in plain Euler steps of 0.025 ms: the yardstick for accuracy and speed."""

import numpy as np

from saccule_engine.afferents.parameters import SATURATION, Membrane
from saccule_engine.afferents.siegert import current_for_rate_na
from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import SAMPLE_S


def euler_spikes(membrane: Membrane, drive_hz: Floats, seed: int = 0) -> list[Floats]:
    """Each neuron's spike times, for a drive, [sample, neuron], that is held over each sample."""
    return euler_spikes_for_current(membrane, currents_na(membrane, drive_hz), seed)


def currents_na(membrane: Membrane, drive_hz: Floats) -> Floats:
    return current_for_rate_na(membrane, SATURATION.rate_hz(drive_hz))


def euler_spikes_for_current(membrane: Membrane, current_na: Floats, seed: int) -> list[Floats]:
    most = int(len(current_na) * SAMPLE_S / membrane.refractory_s) + 1
    times = np.zeros((current_na.shape[1], most))
    _integrate(
        current_na,
        np.random.default_rng(seed),
        membrane.euler_step_s,
        membrane.noise_na,
        membrane.capacitance_nf,
        membrane.leak_us,
        membrane.threshold_mv - membrane.reset_mv,
        round(membrane.refractory_s / membrane.euler_step_s),
        times,
    )
    return [train[train > 0] for train in times]


@kernel
def _integrate(
    current_na: Floats,
    generator: np.random.Generator,
    step_s: float,
    noise_na: float,
    capacitance_nf: float,
    leak_us: float,
    threshold_mv: float,
    refractory_steps: int,
    times: Floats,
) -> None:
    steps_per_sample = round(SAMPLE_S / step_s)
    per_na = 1e3 * step_s / capacitance_nf
    for neuron in range(current_na.shape[1]):
        voltage, wait, spikes = 0.0, 0, 0
        for sample in range(len(current_na)):
            for step in range(steps_per_sample):
                if wait:
                    wait -= 1
                    continue
                current = current_na[sample, neuron] + noise_na * generator.standard_normal()
                voltage += per_na * (current - leak_us * voltage)
                if voltage >= threshold_mv:
                    times[neuron, spikes] = (sample * steps_per_sample + step + 1) * step_s
                    voltage, wait, spikes = 0.0, refractory_steps, spikes + 1
