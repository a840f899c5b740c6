"""The pipeline's state: named plain arrays, stored with a format version and never pickled."""

import math
import struct
from functools import lru_cache

import numpy as np
import orjson

from saccule_engine.core.arrays import StageState

STATE_FORMAT = 2
_HEAD = struct.Struct("<II")  # the format, and the length of the JSON list of arrays that follows


class NewerFormatError(Exception):
    """A record that a later release wrote."""

    def __init__(self, found: int) -> None:
        super().__init__(f"This record has format {found}, from a later release. Upgrade Saccule.")


def prefixed(prefix: str, state: StageState) -> StageState:
    """A stage's arrays under the names that they have in a larger state."""
    return {f"{prefix}.{name}": array for name, array in state.items()}


def part(prefix: str, state: StageState) -> StageState:
    """The inverse of `prefixed`. It shares the arrays, so updates in place reach the whole."""
    return {short: state[name] for short, name in _names_under(f"{prefix}.", tuple(state))}


@lru_cache(256)
def _names_under(head: str, names: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(name[len(head) :], name) for name in names if name.startswith(head)]


def dump_arrays(arrays: StageState) -> bytes:
    """Not as .npz, which takes longer than a second of a stream takes to simulate."""
    listing = orjson.dumps([[name, array.dtype.str, array.shape] for name, array in arrays.items()])
    contents = [array.tobytes() for array in arrays.values()]
    return b"".join([_HEAD.pack(STATE_FORMAT, len(listing)), listing, *contents])


def load_arrays(stored: bytes) -> StageState:
    found, length = _HEAD.unpack_from(stored)
    if found > STATE_FORMAT:
        raise NewerFormatError(found)
    arrays, at = {}, _HEAD.size + length
    for name, dtype, shape in orjson.loads(stored[_HEAD.size : at]):
        arrays[name] = np.frombuffer(stored, dtype, math.prod(shape), at).reshape(shape).copy()
        at += arrays[name].nbytes
    return arrays
