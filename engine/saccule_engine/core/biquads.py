"""Recursive filters as second-order sections. scipy.signal would add a second to every start."""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel


def section(numerator: list[float], denominator: list[float], step_s: float) -> Floats:
    """(b0, b1, b2, a1, a2) for polynomials in s, highest power first: the bilinear transform."""
    k = 2 / step_s
    powers = np.array([[k * k, -2 * k * k, k * k], [k, 0, -k], [1, 2, 1]])
    b, a = numerator @ powers, denominator @ powers
    return np.asarray(np.concatenate([b, a[1:]]) / a[0], np.float64)


def resonance(corner_hz: float, q: float) -> list[float]:
    """s^2 + s w / q + w^2."""
    w = 2 * np.pi * corner_hz
    return [1, w / q, w * w]


def low_pass(corner_hz: float, q: float, step_s: float) -> Floats:
    poles = resonance(corner_hz, q)
    return section([0, 0, poles[2]], poles, step_s)


def butterworth_low_pass(corner_hz: float, sections: int, step_s: float) -> Floats:
    angles = np.pi * (2 * np.arange(sections) + 1) / (4 * sections)
    return np.stack([low_pass(corner_hz, 0.5 / np.cos(angle), step_s) for angle in angles])


@kernel
def filtered(series: Floats, sections: Floats, memory: Floats) -> Floats:
    """`series` is [sample, channel], and `memory` [section, 2, channel]."""
    out = series.copy()
    for sample in range(len(out)):
        for index in range(len(sections)):
            b0, b1, b2 = sections[index, 0], sections[index, 1], sections[index, 2]
            a1, a2 = sections[index, 3], sections[index, 4]
            for channel in range(out.shape[1]):
                # The speck keeps a filter at rest out of the denormal numbers, which are slow.
                x = out[sample, channel] + 1e-30
                y = b0 * x + memory[index, 0, channel]
                memory[index, 0, channel] = b1 * x - a1 * y + memory[index, 1, channel]
                memory[index, 1, channel] = b2 * x - a2 * y
                out[sample, channel] = y
    return out
