"""Random numbers for the neuron loop, as branch-free 32-bit arithmetic.

A draw is a hash of the neuron's key and the step's number. There is no generator state, so the
noise cannot depend on where a ride is cut into chunks.
"""

from collections.abc import Callable
from statistics import NormalDist

import numpy as np
from numpy import float32, int32, uint32, uint64
from numpy.typing import NDArray

from engine.arrays import Floats
from engine.jit import inline


def _polynomial(
    function: Callable[[Floats], Floats], low: float, high: float, degree: int
) -> tuple[float32, ...]:
    """Coefficients of the Chebyshev interpolant, highest power first."""
    series = np.polynomial.Chebyshev.interpolate(function, degree, domain=(low, high))
    return tuple(float32(c) for c in series.convert(kind=np.polynomial.Polynomial).coef[::-1])


_LOG2 = _polynomial(np.log2, 1.0, 2.0, 4)
# |z| as a function of sqrt(-log2 p), where p is its two-sided tail probability.
_MAGNITUDE = _polynomial(
    np.vectorize(lambda root: -NormalDist().inv_cdf(0.5 ** (root**2 + 1))), 0.0, 24**0.5, 7
)


def neuron_keys(seed: int, stream: int, count: int) -> tuple[NDArray[uint32], uint64]:
    """A distinct key for each neuron, and the population's key."""
    generator = np.random.default_rng([seed, stream])
    keys = generator.choice(2**32, count, replace=False).astype(uint32)
    return keys, generator.integers(2**64, dtype=uint64)


@inline
def step_words(population_key: uint64, step: int) -> tuple[uint32, uint32]:
    """64 fresh bits for one step (SplitMix64)."""
    x = population_key + uint64(step) * uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> uint64(27))) * uint64(0x94D049BB133111EB)
    x ^= x >> uint64(31)
    return uint32(x), uint32(x >> uint64(32))


@inline
def draw(key: uint32, first_word: uint32, second_word: uint32) -> uint32:
    """32 bits for one neuron in one step. The casts stop numba from widening to 64 bits."""
    x = uint32(key + first_word)
    x = uint32(uint32(x ^ (x >> uint32(16))) * uint32(0x85EBCA6B))  # MurmurHash3's finaliser
    x = uint32(x + second_word)
    x = uint32(uint32(x ^ (x >> uint32(13))) * uint32(0xC2B2AE35))
    return uint32(x ^ (x >> uint32(16)))


@inline
def _evaluate(coefficients: tuple[float32, ...], x: float32) -> float32:
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = total * x + coefficient
    return total


@inline
def normal(bits: uint32) -> float32:
    """A standard normal from the top 24 bits, by the inverse distribution. It ends at 5.4."""
    odd = float32(int32(uint32(bits >> uint32(8)) | uint32(1)))  # p * 2^24
    pattern = float32(odd).view(uint32)
    exponent = float32(int32(pattern >> uint32(23)))
    mantissa = uint32((pattern & uint32(0x7FFFFF)) | uint32(0x3F800000)).view(float32)
    minus_log2 = float32(127 + 24) - exponent - _evaluate(_LOG2, mantissa)
    magnitude = _evaluate(_MAGNITUDE, np.sqrt(abs(minus_log2)))
    sign = uint32(uint32(bits << uint32(23)) & uint32(0x80000000))
    return uint32(float32(magnitude).view(uint32) ^ sign).view(float32)


@inline
def exponential(bits: uint32) -> float32:
    """A coarse unit exponential from the low 8 bits. A float's bit pattern is nearly its log."""
    pattern = float32(float32(int32(bits & uint32(0xFF))) + float32(0.5)).view(int32)
    mean_shortfall = 1.5 - 1 / np.log(2)  # of the pattern against log2
    return float32((127 + 8 - mean_shortfall) * np.log(2)) - float32(pattern) * float32(
        np.log(2) / 2**23
    )
