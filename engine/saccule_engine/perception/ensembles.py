"""Populations of integrate-and-fire neurons that stand for a vector, after Eliasmith and Anderson.

The paper gives no cell constants. These are the usual ones of their framework.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy import float32

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.jit import kernel
from saccule_engine.core.timebase import STEP_S

_MEMBRANE_S = 0.02
_REFRACTORY_S = 0.002
_TOP_RATES_HZ = (200.0, 400.0)
_DECODING_NOISE = 0.02  # of the top rate; the ridge of the least-squares fit


class Ensemble(NamedTuple):
    """Currents are in units of the threshold's."""

    encoders: Floats32  # [dimension, neuron], with each neuron's gain
    bias: Floats32
    decoders: Floats32  # [neuron, axis]; what one spike adds to a step's output


def build(
    neurons: int,
    points: Floats,
    function: Callable[[Floats], Floats],
    mirrors: Floats,
    generator: np.random.Generator,
) -> Ensemble:
    """Neurons that encode the unit ball and decode `function`, fitted on `points`.

    Each neuron has a twin for each row of `mirrors`, whose preferred direction has those signs.
    The function must be odd under them. It then decodes exactly 0 where it should, and so an
    integrator that it feeds does not drift at rest.
    """
    count = neurons // len(mirrors)
    directions = generator.normal(size=(points.shape[1], count))
    directions /= np.linalg.norm(directions, axis=0)
    onset = generator.uniform(-1, 0.9, count)
    top_rate_hz = generator.uniform(*_TOP_RATES_HZ, count)
    top_current = -1 / np.expm1((_REFRACTORY_S - 1 / top_rate_hz) / _MEMBRANE_S)
    gain = (top_current - 1) / (1 - onset)
    bias = 1 - gain * onset
    twins = [mirror[:, None] * directions * gain for mirror in mirrors]
    probe = points[:1]
    signs = [np.sign(np.sum(function(probe * mirror) * function(probe))) for mirror in mirrors]
    rates = np.zeros((len(points), count))
    for sign, twin in zip(signs, twins, strict=True):
        rates += sign * rate_hz(points @ twin + bias)
    ridge = len(points) * len(mirrors) * (_DECODING_NOISE * _TOP_RATES_HZ[1]) ** 2
    weights = np.linalg.solve(rates.T @ rates + ridge * np.eye(count), rates.T @ function(points))
    return Ensemble(
        np.ascontiguousarray(np.hstack(twins), float32),
        np.tile(bias, len(mirrors)).astype(float32),
        np.ascontiguousarray(np.vstack([sign * weights / STEP_S for sign in signs]), float32),
    )


def rate_hz(current: Floats) -> Floats:
    excess = np.maximum(current - 1, 1e-12)
    return np.where(current > 1, 1 / (_REFRACTORY_S + _MEMBRANE_S * np.log1p(1 / excess)), 0.0)


@kernel
def step(ensemble: Ensemble, value: Floats, cells: Floats32, output: Floats) -> None:
    """One step with the input `value`. `cells` is [(voltage, wait, current), neuron]."""
    voltage, wait, current = cells[0], cells[1], cells[2]
    encoders, bias, decoders = ensemble
    for i in range(len(bias)):
        current[i] = bias[i]
    for dimension in range(len(value)):
        part = float32(value[dimension])
        for i in range(len(bias)):
            current[i] += part * encoders[dimension, i]
    one, zero, leak = float32(1), float32(0), float32(STEP_S / _MEMBRANE_S)
    for i in range(len(bias)):
        free = leak * min(max(one - wait[i], zero), one)
        pull = free * (one - free * (float32(1 / 2) - free * float32(1 / 6)))  # 1 - exp(-free)
        voltage[i] = max(voltage[i] + pull * (current[i] - voltage[i]), zero)
        wait[i] = max(wait[i] - one, zero)
    x = y = z = 0.0
    for i in range(len(bias)):
        if voltage[i] > one:
            steps_ago = (voltage[i] - one) / (leak * (current[i] - (voltage[i] + one) * 0.5))
            voltage[i], wait[i] = zero, _REFRACTORY_S / STEP_S - min(steps_ago, 1.0)
            x, y, z = x + decoders[i, 0], y + decoders[i, 1], z + decoders[i, 2]
    output[0], output[1], output[2] = x, y, z
