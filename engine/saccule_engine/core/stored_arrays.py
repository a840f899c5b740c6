"""Named plain arrays as bytes, with a format version. Nothing is pickled."""

import math
import struct
import sys
from functools import lru_cache
from operator import attrgetter
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray

NamedArrays = dict[str, NDArray[Any]]
Form = tuple[np.dtype[Any], tuple[int, ...]]
STATE_FORMAT = 3
_HEAD = struct.Struct("<II")  # the format, and the length of the JSON list of arrays that follows
_FORM = attrgetter("dtype", "shape")


class NewerFormatError(Exception):
    """A record that a later release wrote."""

    def __init__(self, found: int) -> None:
        super().__init__(f"This record has format {found}, from a later release. Upgrade Saccule.")


def dump_arrays(arrays: NamedArrays) -> bytes:
    """Not as .npz, which takes longer than a second of a stream takes to simulate."""
    return b"".join([heading(arrays), *map(np.ndarray.tobytes, arrays.values())])


def heading(arrays: NamedArrays, listed: bytes = b"") -> bytes:
    """Return what precedes the arrays' bytes. `listed` is the `listing` of arrays before these."""
    own = listing(tuple(arrays), tuple(map(_FORM, arrays.values())))
    whole = b"[%b]" % b",".join(filter(None, [listed, own]))
    return _HEAD.pack(STATE_FORMAT, len(whole)) + whole


@lru_cache(1024)
def listing(names: tuple[str, ...], forms: tuple[Form, ...]) -> bytes:
    pairs = zip(names, forms, strict=True)
    return orjson.dumps([[name, kind.str, shape] for name, (kind, shape) in pairs])[1:-1]


def format_of(stored: bytes) -> int:
    found: int = _HEAD.unpack_from(stored)[0]
    return found


def under(prefix: str, arrays: NamedArrays) -> NamedArrays:
    """Return the arrays whose dotted names start with this part, without it."""
    head = f"{prefix}."
    return {name[len(head) :]: array for name, array in arrays.items() if name.startswith(head)}


def load_arrays(stored: bytes) -> NamedArrays:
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
