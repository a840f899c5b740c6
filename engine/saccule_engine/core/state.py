"""The pipeline's state: named plain arrays, stored with a format version and never pickled."""

import math
import struct
import sys
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np
import orjson

from saccule_engine.core.arrays import StageState

STATE_FORMAT = 2
_HEAD = struct.Struct("<II")  # the format, and the length of the JSON list of arrays that follows
_FORM = attrgetter("dtype", "shape")


class NewerFormatError(Exception):
    """A record that a later release wrote."""

    def __init__(self, found: int) -> None:
        super().__init__(f"This record has format {found}, from a later release. Upgrade Saccule.")


def copied(state: StageState) -> StageState:
    """One that stages may change in place."""
    return {name: array.copy() for name, array in state.items()}


def prefixed(prefix: str, state: StageState) -> StageState:
    """A stage's arrays under the names that they have in a larger state."""
    return dict(zip(_names_with(prefix, tuple(state)), state.values(), strict=True))


@lru_cache(1024)
def _names_with(prefix: str, names: tuple[str, ...]) -> list[str]:
    """The same strings each time, so that they are hashed only once."""
    return [sys.intern(f"{prefix}.{name}") for name in names]


def part(prefix: str, state: StageState) -> StageState:
    """The inverse of `prefixed`. It shares the arrays, so updates in place reach the whole."""
    return {short: state[name] for short, name in _names_under(f"{prefix}.", tuple(state))}


@lru_cache(1024)
def _names_under(head: str, names: tuple[str, ...]) -> list[tuple[str, str]]:
    return [(sys.intern(name[len(head) :]), name) for name in names if name.startswith(head)]


def dump_arrays(arrays: StageState) -> bytes:
    """Not as .npz, which takes longer than a second of a stream takes to simulate."""
    listing = _listing(tuple(arrays), tuple(map(_FORM, arrays.values())))
    contents = map(np.ndarray.tobytes, arrays.values())
    return b"".join([_HEAD.pack(STATE_FORMAT, len(listing)), listing, *contents])


@lru_cache(256)
def _listing(names: tuple[str, ...], forms: tuple[tuple[np.dtype[Any], Any], ...]) -> bytes:
    pairs = zip(names, forms, strict=True)
    return orjson.dumps([[name, kind.str, shape] for name, (kind, shape) in pairs])


def load_arrays(stored: bytes) -> StageState:
    found, length = _HEAD.unpack_from(stored)
    if found > STATE_FORMAT:
        raise NewerFormatError(found)
    places = _places(bytes(stored[_HEAD.size : _HEAD.size + length]))
    return {name: np.ndarray(shape, kind, stored, at).copy() for name, shape, kind, at in places}


@lru_cache(256)
def _places(listing: bytes) -> list[tuple[str, list[int], np.dtype[Any], int]]:
    places, at = [], _HEAD.size + len(listing)
    for name, kind, shape in orjson.loads(listing):
        places.append((sys.intern(name), shape, np.dtype(kind), at))
        at += math.prod(shape) * np.dtype(kind).itemsize
    return places
