"""The vector kernels against plain versions, and the random numbers against their distributions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from engine.afferents import noise
from engine.afferents.trains import spike_trains
from engine.jit import kernel
from engine.lanes import WIDTH, store
from engine.perception import counting
from engine.timebase import STEP_S, TICK_S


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
