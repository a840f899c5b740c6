"""The LIF loop: its time for a neuron's step, its machine code, and the core's limit."""

import re
from collections.abc import Iterator
from typing import Any

import numba
import numpy as np

from benchmarks.rides import imu
from benchmarks.timing import Row, best_in_turn_s
from saccule_engine.afferents import lif
from saccule_engine.afferents.parameters import REGULAR
from saccule_engine.afferents.tuning import preferred_directions
from saccule_engine.core.arrays import Floats32
from saccule_engine.core.jit import kernel
from saccule_engine.core.lanes import WIDTH, load, store
from saccule_engine.core.timebase import STEPS_PER_SAMPLE

_NEURONS, _SAMPLES, _ROUNDS = 128, 5_000, 2_000_000
_ARITHMETIC = r"\tv(?:f\w+|add|sub|mul|div|sqrt|rsqrt\d*|rcp\d*|min|max|cmp\w*)"


def rows() -> Iterator[Row]:
    population = lif.LifPopulation(
        REGULAR.membrane, preferred_directions(_NEURONS), seed=0, stream=0
    )
    state, drive_hz = population.start(), 5 * imu(_SAMPLES / 100, 100)[:3].T
    steps = _NEURONS * _SAMPLES * STEPS_PER_SAMPLE
    chains = np.ones(3 * WIDTH, np.float32)
    firing_s, peak_s = best_in_turn_s(
        lambda: population.fire(state, drive_hz),
        lambda: _multiply_add(chains, _ROUNDS),
        repeats=100,
    )
    step_ns = 1e9 * firing_s / steps
    yield Row("LIF loop, a neuron's step", f"{step_ns:.2f} ns")
    loop = _inner_loop(_assembly(lif._fire))
    if not loop:
        yield Row("Its machine code", "not x86 with AVX, so not inspected")
        return
    packed = re.findall(_ARITHMETIC + r"ps\t.*%([xyz]mm)", loop)
    scalar = re.findall(_ARITHMETIC + r"s[sd]\t", loop)
    lanes = {"xmm": 4, "ymm": 8, "zmm": 16}
    operations = sum(lanes[register] for register in packed) / WIDTH
    yield Row(
        "Its arithmetic, in the assembly",
        f"{len(packed)} vector instructions on {max(packed)} registers, {len(scalar)} scalar",
    )
    limit_ns = 1e9 * operations * peak_s / (_ROUNDS * chains.size)
    yield Row(
        f"Its {operations:.0f} operations a step, at the core's peak rate of multiply-adds",
        f"{limit_ns:.2f} ns, so the loop is at {limit_ns / step_ns:.0%} of the limit",
    )


def _assembly(compiled: Any) -> str:
    """numba keeps no assembly for a cached kernel, so this compiles it again."""
    fresh = numba.jit(**compiled.targetoptions)(compiled.py_func)
    fresh.compile(compiled.signatures[0])
    return str(fresh.inspect_asm(fresh.signatures[0]))


def _inner_loop(assembly: str) -> str:
    """The two blocks of a step: one takes the square roots, and the other divides."""
    blocks = re.split(r"\n\.LBB\w+:", assembly)
    return "".join(block for block in blocks if re.search(r"\tv(r?sqrt|div|rcp)\d*ps", block))


@kernel
def _multiply_add(values: Floats32, rounds: int) -> None:
    """Enough independent chains to fill the core's pipelines, and few enough for its registers."""
    a, b, c = load(values, 0), load(values, WIDTH), load(values, 2 * WIDTH)
    for _ in range(rounds):
        a, b, c = a * 0.5 + 0.5, b * 0.5 + 0.5, c * 0.5 + 0.5
    store(values, 0, a + b + c)
