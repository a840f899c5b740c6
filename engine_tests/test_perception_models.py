"""The grid decoders, velocity storages and tilt network, against plain versions."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy import linalg, signal, special, stats

from engine_tests.rides import along, clock, upright, wave
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.afferents.parameters import SATURATION
from saccule_engine.afferents.trains import empty_raster
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import LEAD_IN_TICKS, STEP_S, STEPS_PER_TICK, TICK_S
from saccule_engine.options import Options
from saccule_engine.perception import ensembles
from saccule_engine.perception.grid.decoder import GridDecoder
from saccule_engine.perception.grid.presets import GRID, PRESETS
from saccule_engine.perception.kalman_storage import IRREGULAR_NOISE, REGULAR_NOISE, kalman_gain
from saccule_engine.perception.models import TILTS, VELOCITY_STORAGES
from saccule_engine.perception.particle_storage import ParticleStorage
from saccule_engine.perception.velocity_storage import CANALS


def plain_grid_decoder(preset, kinds, rasters, steps):
    """Each tick's MAP in G and KL, with scipy's distributions."""
    centre = 0 if preset.infers_gravity else 1
    grid = centre + np.linspace(-3, 3, 1000)
    evidence, window_s, zero = 0, steps / 1000, LEAD_IN_TICKS * STEPS_PER_TICK
    ends = np.arange(zero + steps * (steps <= STEPS_PER_TICK), len(rasters[0]), steps)
    for index in range(2 if preset.reads_irregular else 1):
        bundle = kinds[index]
        fired = rasters[index][:, : bundle.size, None] > 0
        counts = np.array([fired[end - steps : end].sum(axis=0) for end in ends])
        static, moving = np.abs(bundle.kind.dynamics.response(np.array([0.0, 1.0])))
        drive = np.clip(np.outer(bundle.directions[2], static + moving * (grid - 1)), -400, 400)
        expected, seen = np.maximum(SATURATION.rate_hz(drive), 1e-3), counts / window_s
        logs = {
            "poisson": stats.poisson.logpmf(counts, expected * window_s),
            "cv-gaussian": stats.norm.logpdf(
                seen, expected, (0.1, 0.3)[index] * seen + 0.5 / window_s
            ),
            "inverse-rate-gaussian": stats.norm.logpdf(
                seen, expected, (500, 1200)[index] / (seen + 1)
            ),
        }
        evidence = evidence + logs[preset.likelihood].sum(axis=1)
    prior, rows = special.softmax(-0.5 * (grid - centre) ** 2), []
    for tick_evidence in evidence:
        posterior = special.softmax(np.log(prior) + tick_evidence)
        rows.append((grid[posterior.argmax()], stats.entropy(posterior, prior)))
        recentred = special.softmax(-0.5 * (grid - rows[-1][0]) ** 2)
        prior = prior + preset.alpha * (posterior - prior) if preset.alpha else recentred
    tick_ends = np.arange(zero + STEPS_PER_TICK, len(rasters[0]), STEPS_PER_TICK)
    return np.transpose(rows)[:, np.searchsorted(ends, tick_ends, side="right") - 1]


@pytest.mark.parametrize(
    ("preset", "steps"),
    [
        *((preset, 50) for preset in PRESETS[1:]),
        *((PRESETS[1], steps) for steps in (10, 70)),
        *((replace(PRESETS[4], alpha=0.1), steps) for steps in (20, 100)),
    ],
)
def test_grid_decoders_agree_with_a_plain_one(preset, steps):
    kinds = Options(afferents=16).population.bundles()
    nerve = Nerve(kinds, seed=2)
    rasters = nerve.fire(nerve.start(), upright(along("z", wave(clock(1.5, 100), 1, 5))))
    decoder = GridDecoder(preset, replace(GRID, window_s=steps / 1000), kinds, window_ticks=1)
    state, cuts = decoder.start(), STEPS_PER_TICK * np.array([0, 3, 3, 11, 12, 12, 13, 20, 30])
    pieces = [decoder.decode(state, [each[a:b] for each in rasters]) for a, b in pairwise(cuts)]
    posterior = decoder.decode(decoder.start(), rasters)
    np.testing.assert_array_equal(np.concatenate([p.force for p in pieces]), posterior.force)
    peak_g, nats = plain_grid_decoder(preset, kinds, rasters, steps)
    assert np.ptp(peak_g) > 0.7
    np.testing.assert_allclose(posterior.force[:, 2] / G, peak_g, atol=0.007)
    np.testing.assert_allclose(posterior.surprise_nats, nats, atol=0.01)


@pytest.mark.parametrize("preset", PRESETS, ids=range(6))
def test_grid_decoders_stay_finite_when_thousands_of_afferents_are_silent(preset):
    kinds = Options(afferents=2000).population.bundles()
    decoder = GridDecoder(preset, GRID, kinds, window_ticks=2)
    posterior = decoder.decode(decoder.start(), [empty_raster(70, each.size) for each in kinds])
    assert len(posterior.force) == 3
    assert all(np.all(np.isfinite(series)) for series in vars(posterior).values())


def test_the_kalman_gain_solves_the_riccati_equation():
    slow, fast = 1 / CANALS.cupula_s, 1 / CANALS.fast_s
    a, b = np.array([[0, 1], [-slow * fast, -slow - fast]]), np.array([[0.0], [1.0]])
    c, r = np.array([[0, fast]]), IRREGULAR_NOISE.measurement_sd**2
    p = linalg.solve_continuous_are(a.T, c.T, b @ b.T * IRREGULAR_NOISE.process_sd**2, r)
    assert kalman_gain(IRREGULAR_NOISE) == pytest.approx((p @ c.T)[1, 0] / r, rel=2e-3)


@pytest.mark.parametrize("name", VELOCITY_STORAGES)
def test_every_storage_passes_a_quick_turn_and_forgets_it_in_23_s(name):
    storage = VELOCITY_STORAGES[name].build(0)
    spin = along("z", 1.5 * (clock(33, 20) >= 3))
    estimate = storage.advance(storage.start(), spin)
    np.testing.assert_allclose(estimate[62:, 2], 1.5 * np.exp(-clock(30, 20)[2:] / 23), atol=0.15)
    assert np.abs(estimate[:, :2]).max() < 0.05


def test_particles_with_little_noise_are_the_linear_observer():
    quiet = replace(REGULAR_NOISE, process_sd=1e-9, measurement_sd=1e-9)
    storage = ParticleStorage(0, quiet, axes=1)
    spin = np.random.default_rng(0).normal(size=(20, 1))  # while the gain is held at 3
    canal = [1 / CANALS.fast_s, 0]
    poles = np.polymul([1, 1 / CANALS.cupula_s], [1, 1 / CANALS.fast_s])
    loop = np.multiply(3, canal), np.polyadd(poles, np.multiply(3, canal))
    _, plain, _ = signal.lsim(loop, np.repeat(spin, 400), np.arange(8000) / 8000, interp=False)
    estimate = storage.trace(storage.start(), spin).estimate
    # The paper's Euler steps are a tenth of the loop's fast time constant.
    np.testing.assert_allclose(estimate[:, 0], plain.reshape(20, -1).mean(axis=1), atol=0.01)


def test_an_ensembles_neurons_fire_at_their_closed_form_rates():
    currents = np.array([0.9, 1.5, 6, 30], np.float32)
    for current, rate_hz in zip(currents, ensembles.rate_hz(currents), strict=True):
        one = np.ones((1, 3), np.float32)
        neuron = ensembles.Ensemble(one[:, :1] * current, np.zeros(1, np.float32), one)
        cells, output, spikes = np.zeros((3, 1), np.float32), np.zeros(3), 0
        for _ in range(round(4 / STEP_S)):
            ensembles.step(neuron, np.ones(1), cells, output)
            spikes += output[0]
        assert spikes / 4 == pytest.approx(rate_hz, rel=0.01, abs=0.3)


@pytest.mark.parametrize("name", TILTS)
def test_pure_tilt_is_not_felt_as_translation(name):
    time_s = clock(8, 20) + TICK_S / 2
    turning = 2 * np.pi * 0.3 * np.maximum(time_s - 1, 0)
    roll, roll_rate = 0.2 * (1 - np.cos(turning)), 0.2 * 2 * np.pi * 0.3 * np.sin(turning)
    force = along("y", G * np.sin(roll)) + along("z", G * np.cos(roll))
    tilt = TILTS[name].build(0)
    gravity = tilt.advance(tilt.start(), force, along("x", roll_rate), 0)
    assert np.ptp(force[:, 1]) > 3.5
    assert np.abs(force - gravity).max() < 0.4
