"""Random numbers for scalar kernels. Each stream is one SplitMix64 word in a stage's state."""

import math

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from saccule_engine.core.jit import inline

Streams = NDArray[uint64]


def new_streams(count: int, *keys: int) -> Streams:
    return np.random.default_rng(keys).integers(2**64, size=count, dtype=uint64)


@inline
def word(streams: Streams, index: int) -> uint64:
    x: uint64 = streams[index] + uint64(0x9E3779B97F4A7C15)
    streams[index] = x
    x = (x ^ (x >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> uint64(27))) * uint64(0x94D049BB133111EB)
    return x ^ (x >> uint64(31))


@inline
def uniform(streams: Streams, index: int) -> float:
    """Strictly between 0 and 1."""
    return (float(np.int64(word(streams, index) >> uint64(12))) + 0.5) * 2.0**-52


@inline
def exponential(streams: Streams, index: int) -> float:
    return -math.log(uniform(streams, index))


@inline
def normal(streams: Streams, index: int) -> float:
    """Box and Muller's."""
    radius = math.sqrt(2 * exponential(streams, index))
    return radius * math.cos(2 * math.pi * uniform(streams, index))
