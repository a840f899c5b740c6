"""The spiking models that can stand in for the LIF, and their kernels against plain versions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from saccule_engine.afferents.exwald import CONTINUUM, ExwaldNeurons, grades_of
from saccule_engine.afferents.exwald_distribution import Exwald
from saccule_engine.afferents.hodgkin_huxley import channels, population
from saccule_engine.afferents.models import SPIKING
from saccule_engine.afferents.parameters import KINDS, SATURATION
from saccule_engine.afferents.renewal import RenewalPopulation
from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ
from saccule_engine.afferents.trains import empty_raster, spike_trains
from saccule_engine.core.timebase import SAMPLE_S, STEP_S

UP = np.array([[0.0], [0.0], [1.0]])
exwalds = st.builds(
    lambda log_tau, log_shape: Exwald(0.0127, 10**log_shape, 10**log_tau),
    st.floats(-5, 0),
    st.floats(-2, 1.5),
)


def fire(cells, count, drive_hz):
    raster = cells.fire(cells.start(), np.outer(drive_hz, UP))
    return spike_trains(raster[:, :count])


@pytest.mark.parametrize("drive_hz", [-60, 0, 40])
@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
@pytest.mark.parametrize("name", ["poisson", "exwald", "hodgkin-huxley"])
def test_neurons_fire_as_the_decoder_is_told(name, kind, drive_hz):
    neurons = SPIKING[name].build(kind, 1.0)
    cells = neurons.population(np.tile(UP, 32), seed=5, stream=0)
    trains = [train[train > 0.5] for train in fire(cells, 32, np.full(650, drive_hz))]
    intervals = np.concatenate([np.diff(train) for train in trains])
    told, row = neurons.statistics, DRIVE_LIMIT_HZ + drive_hz
    assert sum(map(len, trains)) / (32 * 6) == pytest.approx(told.rate_hz[row], rel=0.04)
    assert intervals.std() / intervals.mean() == pytest.approx(told.cv[row], rel=0.08)
    if drive_hz <= 0 or name != "hodgkin-huxley":
        assert told.rate_hz[row] == pytest.approx(SATURATION.rate_hz(np.array(drive_hz)))


@pytest.mark.parametrize(("kind", "divisor"), [(KINDS[0], 60), (KINDS[1], 30)], ids=["60", "30"])
def test_the_thesis_afferent_fires_as_its_euler_steps_do(kind, divisor):
    drives_hz, generator = np.array([[-15], [0], [80]]), np.random.default_rng(0)
    v, held, spikes = generator.uniform(0, 15, (3, 200)), np.zeros((3, 200)), np.zeros(3)
    for step in range(12_000):  # 0.3 s in steps of 0.025 ms, in mV above rest
        current = 3.63 + drives_hz / divisor + kind.membrane.noise_na * generator.normal(size=200)
        v += 0.025 * (current - 0.22 * v) * (held <= 0)
        fired = v >= 15
        v[fired], held = 0, np.where(fired, 120, held - 1)
        spikes += fired.mean(axis=1) * (step >= 2000)
    neurons = SPIKING["reniers-lif"].build(kind, 1.0)
    for [drive_hz], plain_hz in zip(drives_hz, spikes / 0.25, strict=True):
        cells = neurons.population(np.tile(UP, 32), seed=5, stream=0)
        trains = fire(cells, 32, np.full(250, drive_hz))
        ours_hz = sum(np.sum(train > 0.5) for train in trains) / (32 * 2)
        stated_hz = neurons.statistics.rate_hz[DRIVE_LIMIT_HZ + drive_hz]
        assert (ours_hz, stated_hz) == pytest.approx((plain_hz, plain_hz), rel=0.04)


def test_a_renewal_neuron_fires_when_the_integral_of_its_rate_says():
    drive_hz = 80 * np.sin(np.arange(1, 201) * SAMPLE_S * 2 * np.pi * 2)
    clock = RenewalPopulation(np.array([[1.0, 1e18, 0.0]]), UP, seed=0, stream=0)
    rate_hz = SATURATION.rate_hz(np.append(0, drive_hz))
    time_s = np.linspace(0, 2, 200_001)
    fine_hz = np.interp(time_s, np.arange(201) * SAMPLE_S, rate_hz)
    turns = integrate.cumulative_trapezoid(fine_hz, time_s, initial=0)
    expected = np.interp(np.arange(clock.start().due[0], turns[-1]), turns, time_s)
    np.testing.assert_allclose(fire(clock, 1, drive_hz)[0], expected, atol=2e-5)


@given(exwalds, st.floats(-2, 2), st.floats(0, 4))
def test_the_exwald_density_is_the_convolution(exwald, sds, waits):
    wald = stats.invgauss(exwald.mu / exwald.shape, scale=exwald.shape)
    t = exwald.mu * np.exp(sds * wald.std() / exwald.mu) + waits * exwald.tau
    part = np.geomspace(max(t - 40 * exwald.tau, 1e-5), t, 20_001)
    plain = integrate.simpson(wald.pdf(part) * stats.expon.pdf(t - part, scale=exwald.tau), x=part)
    assert np.exp(exwald.log_density(np.array([t]))[0]) == pytest.approx(plain, rel=1e-5)


@given(exwalds)
def test_the_exwald_survival_is_the_densitys_tail(exwald):
    t = np.geomspace(1e-5, 100, 40_001)
    log_density = exwald.log_density(t)
    assert np.all(np.isfinite(log_density))
    below = integrate.cumulative_simpson(np.exp(log_density) * t, x=np.log(t), initial=0)
    np.testing.assert_allclose(np.exp(exwald.log_survival(t)), 1 - below, atol=1e-6)


def test_exwald_afferents_span_a_continuum_and_each_has_its_distribution():
    cvs = []
    for kind in KINDS:
        neurons = ExwaldNeurons(kind.name, 1.0)
        cells = neurons.population(np.tile(UP, 16), seed=1, stream=0)
        for grade, train in zip(grades_of(16), fire(cells, 16, np.zeros(2000)), strict=True):
            turns = np.diff(train) * neurons.statistics.resting_rate_hz
            chances = np.exp(neurons.shapes[grade].log_survival(turns))
            assert stats.kstest(chances, "uniform").pvalue > 1e-3
        cvs += [shape.cv for shape in neurons.shapes]
    assert len(cvs) == 2 * CONTINUUM.grades
    assert np.all(np.diff(cvs) > 0)
    assert cvs[0] < 0.05 < 0.5 < cvs[-1]


@pytest.mark.parametrize("kind_name", channels.GANGLIA)
def test_the_ganglion_kernel_agrees_with_an_adaptive_solver(kind_name):
    cell, peak_ms = channels.GANGLIA[kind_name].cell, channels.EPSCS.peak_ms
    onsets_ms, peaks = np.array([2.0, 15, 16, 31, 45]), np.array([0.9, 0.02, 0.8, 0.003, 1.2])

    def slopes(t, y):
        v, (m, h, n, p, w, z) = y[0], y[1:]
        ages = np.maximum(t - onsets_ms, 0) / peak_ms
        potassium = cell.high_potassium * (0.85 * n**2 + 0.15 * p) + cell.low_potassium * w**4 * z
        current = cell.sodium * m**3 * h * (cell.sodium_mv - v) + cell.leak * (cell.leak_mv - v)
        current += potassium * (cell.potassium_mv - v)
        current += peaks @ (ages * np.exp(1 - ages)) * (cell.synapse_mv - v)
        gates = (channels.steady_gates(y[:1])[0] - y[1:]) / channels.gate_times_ms(y[:1])[0]
        return [current / cell.capacitance_uf_cm2, *gates]

    def spike(t, y):
        return y[0] - population.SPIKE_MV

    spike.direction = 1
    levels = np.array([[cell.leak_mv], [0], [0], [0]])
    gates = channels.steady_gates(levels[0])
    first = [cell.leak_mv, *gates[0]]
    plain = integrate.solve_ivp(slopes, (0, 60), first, "LSODA", events=spike, max_step=0.2)

    arriving, raster = np.zeros((60 * population.SUBSTEPS, 1)), empty_raster(6, 1)
    arriving[np.round(onsets_ms * 1e-3 / STEP_S * population.SUBSTEPS).astype(int), 0] = peaks
    population.integrate(cell, population.gate_table(), arriving, gates, levels, raster)
    assert len(plain.t_events[0]) == 3
    np.testing.assert_allclose(1e3 * spike_trains(raster)[0], plain.t_events[0], atol=0.1)
