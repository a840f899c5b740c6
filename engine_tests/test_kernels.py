"""The vector kernels against plain versions, and the random numbers against their distributions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from saccule_engine.afferents import dynamics, noise
from saccule_engine.afferents.statistics import DRIVES_HZ
from saccule_engine.afferents.trains import spike_trains
from saccule_engine.afferents.tuning import preferred_directions
from saccule_engine.core.jit import kernel
from saccule_engine.core.lanes import WIDTH, padded, store
from saccule_engine.core.timebase import STEP_S, TICK_S
from saccule_engine.perception import counting, kalman, readout


@kernel
def fill(pool, key, normals, exponentials):
    for index in range(0, normals.size, WIDTH):
        normal, exponential = noise.draw(pool, key, index)
        store(normals, index, normal)
        store(exponentials, index, exponential)


def draws(seed=0, steps=200_000):
    """[step, neuron], numbered as the neuron loop numbers them."""
    normals, exponentials = np.empty((2, steps, 64), np.float32)
    fill(noise.pools(), noise.population_key(seed, 0), normals, exponentials)
    return normals, exponentials


@pytest.fixture(scope="module")
def drawn():
    return draws()


def test_a_neurons_draws_have_their_distributions(drawn):
    normals, exponentials = drawn
    for neuron in (0, 17, 63):
        assert stats.kstest(normals[:, neuron], "norm").pvalue > 0.001
        assert stats.kstest(exponentials[:, neuron], "expon").pvalue > 0.001
    assert normals.var(dtype=float) == pytest.approx(1, abs=4 * np.sqrt(2 / normals.size))


@pytest.mark.parametrize("sds", [2, 3, 4, 4.5])
def test_both_tails_are_as_heavy_as_a_normals(drawn, sds):
    expected = drawn[0].size * stats.norm.sf(sds)
    for sign in (1, -1):
        assert abs(np.count_nonzero(sign * drawn[0] > sds) - expected) < 4 * np.sqrt(expected)


def test_draws_are_uncorrelated_between_neurons_steps_and_seeds(drawn):
    normals, exponentials = drawn
    series = np.hstack([normals[1:], normals[:-1], exponentials[1:], draws(seed=1)[0][1:]])
    correlations = np.corrcoef(series.T)
    correlations[128:192, 128:192] = np.eye(64)  # the coarse exponentials are held to less, below
    assert np.abs(correlations - np.eye(256)).max() < 5 / np.sqrt(len(series))
    assert np.abs(np.corrcoef(exponentials.T) - np.eye(64)).max() < 0.03


def test_large_draws_do_not_come_together(drawn):
    assert np.abs(np.corrcoef(drawn[0].T ** 2) - np.eye(64)).max() < 0.02
    assert drawn[0].sum(axis=1).var() == pytest.approx(64, rel=0.015)


@given(st.integers(0, 24), st.integers(0, 2**32))
def test_counts_are_the_turns_of_a_clock_whose_hand_moves_evenly_between_spikes(early_steps, seed):
    generator = np.random.default_rng(seed)
    raster = generator.integers(1, 256, (600, WIDTH)) * (generator.random((600, WIDTH)) < 0.35)
    raster = raster.astype(np.uint8)
    counts = counting.count_spikes(counting.start(WIDTH), raster, early_steps)
    edges_s = np.arange(1, 12) * TICK_S - early_steps * STEP_S
    for neuron, train in enumerate(spike_trains(raster)):
        turns = np.interp(edges_s, train, np.arange(train.size))
        np.testing.assert_allclose(counts[2:, neuron], np.diff(turns), atol=1e-4)


@given(st.integers(1, 7), st.integers(0, 2**32))
def test_the_filter_is_the_textbook_kalman_filter(window_ticks, seed):
    generator, size = np.random.default_rng(seed), dynamics.MEMORY
    weights, readings = generator.normal(size=(2, size)), generator.uniform(1, 9, (2, 20, 2, 3))
    found = kalman.update(kalman.start(), readings, weights, 0, window_ticks)

    step = np.eye(size + 1)
    for memory in step.T[:size]:
        dynamics.remember(memory[:size], dynamics.lag_decays(TICK_S), memory[0])
    step[size, 0] = 1
    for axis in range(3):
        mean, covariance = np.zeros(size + 1), kalman.start().covariance[..., axis]
        for tick in range(20):
            step[size, size] = tick % window_ticks > 0
            walk = kalman._WALK_SD**2 * np.outer(step[:, 0], step[:, 0])
            walk[1], walk[:, 1] = 0, 0  # the second tap takes the old force
            mean, covariance = step @ mean, step @ covariance @ step.T + walk
            seen, (reading, noise_variance) = (
                np.pad(weights, [(0, 0), (0, 1)]),
                readings[:, tick, :, axis].T,
            )
            spread = seen @ covariance @ seen.T + np.diag(noise_variance)
            gain = np.linalg.solve(spread, seen @ covariance).T
            mean, covariance = (
                mean + gain @ (reading - seen @ mean),
                covariance - gain @ spread @ gain.T,
            )
            count = tick % window_ticks + 1
            plain = mean[0], covariance[0, 0] ** 0.5, mean[size] / count
            ours = found.force, found.sd, found.window_mean
            assert [each[tick, axis] for each in ours] == pytest.approx(plain, rel=1e-5, abs=1e-6)


@given(st.sampled_from([6, 32, 100]), st.integers(0, 2**32))
def test_the_readout_of_linear_neurons_is_least_squares(neurons, seed):
    generator, slope, variance = np.random.default_rng(seed), 0.05, 0.01
    table = np.zeros((DRIVES_HZ.size, 5), np.float32)
    table[:, 0], table[:, 1], table[:, 2] = 4 + slope * DRIVES_HZ, slope, slope / variance
    directions = preferred_directions(neurons)
    counts = 4 + slope * generator.uniform(-20, 20, 3) @ directions
    counts += generator.normal(0, variance**0.5, neurons)
    ((drive, spread),) = readout.read_out(
        padded(counts[None].astype(np.float32)), padded(directions), table, np.zeros(3)
    )
    plain = np.linalg.lstsq(slope * directions.T, counts - 4)[0]
    assert drive == pytest.approx(plain, abs=0.002)
    covariance = variance / slope**2 * np.linalg.inv(directions @ directions.T)
    assert spread == pytest.approx(np.diag(covariance), rel=1e-3)
