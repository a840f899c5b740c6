"""Google's encoded polyline: steps in latitude and longitude, five bits to a character."""

import re

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError

ALPHABET = re.compile(r"[?-~]+")
_FIRST, _GOES_ON = ord("?"), 32
_MOST_CHARACTERS = 7  # in one number, which has 32 bits


def decode(text: str, digits: int | None = None) -> Floats:
    """Return [point, 2]. Left out, `digits` is 5, or 6 if 5 would put a point off the Earth."""
    if not ALPHABET.fullmatch(text):
        raise _broken()
    codes = np.frombuffer(text.encode(), np.uint8) - _FIRST
    ends = np.flatnonzero(codes < _GOES_ON) + 1
    sizes = np.diff(ends, prepend=0)
    if codes[-1] >= _GOES_ON or len(ends) % 2 or sizes.max() > _MOST_CHARACTERS:
        raise _broken()
    numbers = np.zeros(len(ends), np.int64)
    for place in range(sizes.max()):
        has = sizes > place
        numbers[has] |= (codes[(ends - sizes)[has] + place] % _GOES_ON).astype(
            np.int64
        ) << 5 * place
    wholes = np.cumsum(np.where(numbers & 1, ~(numbers >> 1), numbers >> 1).reshape(-1, 2), axis=0)
    digits = digits or (5 if (np.abs(wholes) <= (90e5, 180e5)).all() else 6)
    return np.asarray(wholes / 10**digits, np.float64)


def unescaped(text: str) -> str:
    """Undo the doubling of backslashes in a polyline that was copied out of JSON."""
    return text if "\\" in text.replace("\\\\", "") else text.replace("\\\\", "\\")


def _broken() -> InputError:
    return InputError(
        "damaged_file", "The encoded polyline is broken or cut off. Copy the whole of it again."
    )
