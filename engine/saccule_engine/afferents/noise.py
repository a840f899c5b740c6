"""Random numbers for the neuron loop, at the cost of a few loads.

A pool holds a distribution's exact quantiles, shuffled so that it has no autocorrelation. In each
step, each run of neurons reads the pool from places that a hash of the step picks. A normal is the
sum of two such reads, which gives 2^27 values and true tails. There is no generator state, so the
noise cannot depend on where a ride is cut into chunks.
"""

from functools import cache

import numpy as np
from numpy import uint64
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.jit import inline
from saccule_engine.core.lanes import WIDTH, Lanes, load

_NORMAL_BITS = 14
_EXPONENTIAL_BITS = 10
_EXPONENTIALS_AT = 2**_NORMAL_BITS + WIDTH
_WHITENING_ROUNDS = 12


def population_key(seed: int, stream: int) -> uint64:
    return np.random.default_rng([seed, stream]).integers(2**64, dtype=uint64)


@cache
def pools() -> Floats32:
    """Half-variance normals, then unit exponentials. Each is a ring, with its start repeated."""
    normals = ndtri(_midpoints(2**_NORMAL_BITS))
    exponentials = -np.log1p(-_midpoints(2**_EXPONENTIAL_BITS))
    rings = _whitened(normals / normals.std() / np.sqrt(2)), _whitened(exponentials)
    return np.concatenate([np.append(ring, ring[:WIDTH]) for ring in rings], dtype=np.float32)


def _midpoints(count: int) -> Floats:
    return np.asarray((np.arange(count) + 0.5) / count, np.float64)


def _whitened(ascending: Floats) -> Floats:
    """An order with a flat spectrum, so that neighbouring neurons' noise is uncorrelated."""
    ring = np.random.default_rng(0).permutation(ascending)
    for _ in range(_WHITENING_ROUNDS):
        flat = np.fft.irfft(np.exp(1j * np.angle(np.fft.rfft(ring))))
        ring[np.argsort(flat)] = ascending
    return ring


@inline
def draw(pool: Floats32, key: uint64, number: int) -> tuple[Lanes, Lanes]:
    """A population's `number`th standard normals and unit exponentials. The hash is SplitMix64."""
    x = key + uint64(number) * uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> uint64(27))) * uint64(0x94D049BB133111EB)
    x ^= x >> uint64(31)
    first, second = _bits(x, 0, _NORMAL_BITS), _bits(x, 20, _NORMAL_BITS)
    third = _EXPONENTIALS_AT + _bits(x, 40, _EXPONENTIAL_BITS)
    return load(pool, first) + load(pool, second), load(pool, third)


@inline
def _bits(word: uint64, lowest: int, count: int) -> int:
    return int(np.int64(word >> uint64(lowest)) & ((1 << count) - 1))
