"""Eliasmith, Westover and Anderson's spiking network that tells tilt from translation.

It solves dI/dt = dA/dt + W x (A - I) for the translation I, given the force A and the spin W.
Ensembles stand for A, W, the pair (W, A - I), and I. A slow synapse feeds I back to itself. Sending
A through a fast synapse, and -A through the slow one, gives the derivative.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import State
from saccule_engine.core.timebase import SETTLING_TICKS, STEP_S, STEPS_PER_TICK
from saccule_engine.perception import ensembles
from saccule_engine.perception.ensembles import Ensemble, step
from saccule_engine.perception.tilt import SOMATOGRAVIC_S


@dataclass(frozen=True)
class Design:
    """The paper gives only the total of 5,000 neurons, and the two kinds of synapse."""

    neurons: tuple[int, ...] = (600, 400, 3000, 1000)  # force, spin, product, translation
    fast_synapse_s: float = 0.005  # AMPA
    slow_synapse_s: float = 0.1  # NMDA
    force_range: float = 2 * G
    spin_range: float = 2.0  # rad/s
    translation_range: float = G


DESIGN = Design()
_FORCE, _SPIN, _TRANSLATION = DESIGN.force_range, DESIGN.spin_range, DESIGN.translation_range
_SHARED_SPIN, _SHARED_GRAVITY = _SPIN * math.sqrt(2), G * math.sqrt(2)  # two vectors, one unit ball
_FAST = -math.expm1(-STEP_S / DESIGN.fast_synapse_s)
_SLOW = -math.expm1(-STEP_S / DESIGN.slow_synapse_s)
_FITTING_POINTS = 3000
_STREAM = 102


class NetworkState(State):
    synapses: Floats
    ensembles: dict[str, Floats32]


class TiltNetwork:
    """Translation fades over `fading_s`, as in the direct model. In the paper it never does."""

    def __init__(self, seed: int, fading_s: float = SOMATOGRAVIC_S) -> None:
        self._seed, self._fading_s = seed, fading_s

    def start(self) -> NetworkState:
        generator, ensembles = np.random.default_rng([self._seed, _STREAM]), {}
        for index, count in enumerate(DESIGN.neurons):
            cells = ensembles[f"cells{index}"] = np.zeros((3, count), np.float32)
            cells[0] = generator.random(count)
        return NetworkState(synapses=np.zeros((4, 3)), ensembles=ensembles)

    def advance(self, state: NetworkState, force: Floats, spin: Floats, first_tick: int) -> Floats:
        gravity = self.gravity(state, force, spin, first_tick)
        length = np.sqrt(np.square(gravity).sum(axis=1, keepdims=True))
        return np.where(length > 1e-9, G * gravity / np.maximum(length, 1e-9), [0, 0, G])

    def gravity(self, state: NetworkState, force: Floats, spin: Floats, first_tick: int) -> Floats:
        """A - I, as the network has it."""
        cells = tuple(state.ensembles.values())
        motion = np.ascontiguousarray(force), np.ascontiguousarray(spin)
        return _run(*motion, first_tick, 1 / self._fading_s, _wiring(), cells, state.synapses)


@cache
def _wiring() -> tuple[Ensemble, ...]:
    """The same for every seed, which sets only the first voltages."""
    generator = np.random.default_rng(_STREAM)

    def vectors(shortest: float, longest: float) -> Floats:
        points = generator.normal(size=(_FITTING_POINTS, 3))
        lengths = generator.uniform(shortest, longest, (_FITTING_POINTS, 1))
        return np.asarray(points * lengths / np.linalg.norm(points, axis=1)[:, None], np.float64)

    def relay(neurons: int, scale: float) -> Ensemble:
        mirrors = np.array([[1.0] * 3, [-1.0] * 3])
        return ensembles.build(neurons, vectors(0, 1), lambda x: scale * x, mirrors, generator)

    def cross(pair: Floats) -> Floats:
        product = np.cross(pair[:, :3] * _SHARED_SPIN, pair[:, 3:] * _SHARED_GRAVITY)
        return np.asarray(product, np.float64)

    force, spin, product, translation = DESIGN.neurons
    pairs = np.hstack([vectors(0, 1), vectors(0.8, 1.2)]) / math.sqrt(2)
    mirrors = np.repeat([[1.0, 1], [1, -1], [-1, 1], [-1, -1]], 3, axis=1)
    return (
        relay(force, _FORCE),
        relay(spin, _SPIN),
        ensembles.build(product, pairs, cross, mirrors, generator),
        relay(translation, _TRANSLATION),
    )


@kernel
def _run(
    force: Floats,
    spin: Floats,
    first_tick: int,
    fading: float,
    wiring: tuple[Ensemble, ...],
    cells: tuple[Floats32, ...],
    synapses: Floats,
) -> Floats:
    gravity = np.zeros_like(force)
    felt, turning, moving, slow = synapses[0], synapses[1], synapses[2], synapses[3]
    inputs, pair, outputs = np.empty((3, 3)), np.empty(6), np.empty((4, 3))
    for tick in range(len(force)):
        for _ in range(STEPS_PER_TICK):
            for a in range(3):
                inputs[0, a], inputs[1, a] = force[tick, a] / _FORCE, spin[tick, a] / _SPIN
                inputs[2, a] = (slow[a] + felt[a]) / _TRANSLATION
                pair[a] = turning[a] / _SHARED_SPIN
                pair[3 + a] = (felt[a] - moving[a]) / _SHARED_GRAVITY
            step(wiring[0], inputs[0], cells[0], outputs[0])
            step(wiring[1], inputs[1], cells[1], outputs[1])
            step(wiring[2], pair, cells[2], outputs[2])
            step(wiring[3], inputs[2], cells[3], outputs[3])
            for a in range(3):
                change = outputs[2, a] - fading * outputs[3, a]
                if first_tick + tick >= SETTLING_TICKS:
                    slow[a] += _SLOW * (outputs[3, a] - felt[a] - slow[a]) + STEP_S * change
                felt[a] += _FAST * (outputs[0, a] - felt[a])
                turning[a] += _FAST * (outputs[1, a] - turning[a])
                moving[a] += _FAST * (outputs[3, a] - moving[a])
                gravity[tick, a] += (felt[a] - moving[a]) / STEPS_PER_TICK
        settled = first_tick + tick
        if settled < SETTLING_TICKS:  # the mean force so far is taken for gravity
            for a in range(3):
                slow[a] -= (force[tick, a] + slow[a]) / (settled + 1)
                gravity[tick, a] = -slow[a]
    return gravity
