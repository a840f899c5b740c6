"""Preferred directions: each afferent is driven by the specific force along its own."""

from functools import lru_cache

import numpy as np

from saccule_engine.core.arrays import Floats

IRREGULAR_SHARE = 0.25
_FEWEST_PAIRS = 3  # fewer cannot span three axes


def population_sizes(afferents: int, irregular_share: float = IRREGULAR_SHARE) -> tuple[int, int]:
    """How an even number of afferents divides into regular and irregular ones."""
    fewest = _FEWEST_PAIRS if 0 < irregular_share < 1 else 0
    pairs = afferents // 2
    irregular = 2 * min(max(fewest, round(pairs * irregular_share)), pairs - fewest)
    return afferents - irregular, irregular


def preferred_directions(count: int) -> Floats:
    """Unit vectors in opposed pairs, [axis, neuron], that sense every axis equally well."""
    half = _half_of_directions(count // 2)
    return np.ascontiguousarray(np.hstack([half, -half]))


@lru_cache(32)
def _half_of_directions(pairs: int) -> Floats:
    height = (np.arange(pairs) + 0.5) / pairs
    turn = np.arange(pairs) * np.pi * (3 - np.sqrt(5))  # a Fibonacci spiral on a hemisphere
    ring = np.sqrt(1 - height**2)
    half = np.stack([ring * np.cos(turn), ring * np.sin(turn), height])
    for _ in range(20):  # a short spiral is lopsided: whiten it until it is not
        left, _, right = np.linalg.svd(half, full_matrices=False)
        half = left @ right
        half /= np.linalg.norm(half, axis=0)
    return half
