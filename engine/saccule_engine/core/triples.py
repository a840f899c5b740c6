"""Three-vectors as tuples, which kernels keep in registers."""

import math

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline

Triple = tuple[float, float, float]


@inline
def triple(field: Floats) -> Triple:
    return field[0], field[1], field[2]


@inline
def set_triple(field: Floats, value: Triple) -> None:
    field[0], field[1], field[2] = value


@inline
def row(array: Floats, index: int) -> Triple:
    return array[index, 0], array[index, 1], array[index, 2]


@inline
def set_row(array: Floats, index: int, value: Triple) -> None:
    array[index, 0], array[index, 1], array[index, 2] = value


@inline
def scaled(a: Triple, factor: float) -> Triple:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inline
def plus(a: Triple, factor: float, b: Triple) -> Triple:
    """a + factor * b."""
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@inline
def minus(a: Triple, b: Triple) -> Triple:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inline
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inline
def unit(a: Triple) -> Triple:
    """Up, for a vector with no length."""
    square = dot(a, a)
    return scaled(a, 1 / math.sqrt(square)) if square > 1e-18 else (0.0, 0.0, 1.0)


@inline
def turned(fixed: Triple, spin: Triple, seconds: float) -> Triple:
    """A vector fixed in the world, after the head has turned. Cayley's form keeps its length."""
    half = scaled(spin, -0.5 * seconds)
    across = cross(half, fixed)
    return plus(fixed, 2 / (1 + dot(half, half)), plus(across, 1.0, cross(half, across)))
