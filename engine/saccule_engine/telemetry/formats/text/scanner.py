"""The quick way through a block of delimited text whose rows are all plain.

It gives up on anything unusual, and the block then goes to Python's csv module. With pyarrow's
reader in its place a ride takes 1.4 to 1.5 times as long to read.
"""

from collections.abc import Mapping

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.jit import inline, kernel
from saccule_engine.telemetry.tables.dates import LONGEST_STAMP
from saccule_engine.telemetry.tables.table import Block, Cells, Kind

Bytes = NDArray[np.uint8]
_SKIP, _NUMBER, _WHOLE, _SPAN = range(4)
_CODES = {"number": _NUMBER, "whole": _WHOLE, "stamp": _SPAN, "text": _SPAN}
_POWERS = 10.0 ** np.arange(290)
_LF, _CR, _SPACE, _QUOTE, _PLUS, _MINUS, _ZERO, _E, _HASH, _PERCENT, _SLASH = b'\n\r "+-0e#%/'
_NAN_BITS = 0x7FF8 << 48  # for a blank; kernels are compiled to assume that no float is NaN
_ONE = uint64(1)  # unsigned indices spare numba its check for negative ones


def scan(
    piece: bytes, separator: str, width: int, kinds: Mapping[int, Kind], marks: Mapping[int, str]
) -> tuple[Block, int] | None:
    """The block, with rows counted from 0, and the number of lines."""
    text = np.frombuffer(piece + b"\n\n", np.uint8)
    plan = np.zeros((width, 3), np.int64)  # what to do, where to put it, and the decimal mark
    for slot, (at, kind) in enumerate(kinds.items()):
        plan[at] = _CODES[kind], slot, ord(marks.get(at, "."))
    room = len(text) // width + 1
    found, rows = np.empty((len(kinds), room), np.int64), np.empty(room, np.int64)
    count, lines = _scan(text, len(piece), ord(separator), plan, found, found.view(float), rows)
    if count < 0:
        return None
    columns: dict[int, Cells] = {}
    for (at, kind), filled in zip(kinds.items(), found[:, :count], strict=True):
        cells = filled.copy()  # a view would keep all the spare room alive
        if kind == "number":
            is_blank = np.isnan(values := cells.view(float))
            columns[at] = np.ma.array(values, mask=is_blank) if is_blank.any() else values
        elif kind == "whole":
            columns[at] = cells
        elif (longest := int((cells & 0xFFFF).max(initial=1))) >= LONGEST_STAMP:
            return None
        else:
            letters = _gather(text, cells, longest)
            if letters.max(initial=0) > 127:
                return None
            columns[at] = letters.view(f"S{longest}").ravel()
    return Block(columns, rows[:count].copy()), lines


@kernel
def _scan(
    text: Bytes,
    end: int,
    separator: int,
    plan: Integers,
    ints: Integers,
    floats: Floats,
    rows: Integers,
) -> tuple[int, int]:
    """A span is its start * 65,536 + its length. The count is -1 if it gave up."""
    at, count, line, width = uint64(0), 0, 0, len(plan)
    while at < uint64(end):
        if text[at] == _HASH or text[at] == _PERCENT or text[at] == _SLASH:
            return -1, 0
        if not _is_line_end(text[at]):
            is_filled = False
            for column in range(width):
                while _is_padding(text[at], separator) or (separator == _SPACE == text[at]):
                    at += _ONE
                is_quoted = text[at] == _QUOTE
                at += uint64(is_quoted)
                action, slot, begin = plan[column, 0], plan[column, 1], at
                if action == _NUMBER:
                    at, floats[slot, count] = _number(text, at, plan[column, 2])
                    if at == begin:
                        ints[slot, count] = _NAN_BITS
                elif action == _WHOLE:
                    at, whole, digits = _digits(text, at, uint64(0))
                    if not 0 < digits < 20 or whole >> uint64(63):
                        return -1, 0
                    ints[slot, count] = whole
                else:
                    stop = _QUOTE if is_quoted else separator
                    while text[at] != stop and text[at] != _LF and text[at] != _CR:
                        at += _ONE
                    if action == _SPAN:
                        ints[slot, count] = (begin << uint64(16)) + min(at - begin, uint64(0xFFFF))
                if (is_quoted and text[at] != _QUOTE) or (separator == _SPACE and at == begin):
                    return -1, 0
                is_filled |= at != begin
                at += uint64(is_quoted)
                while _is_padding(text[at], separator):
                    at += _ONE
                if column < width - 1:
                    if text[at] != separator:
                        return -1, 0
                    at += _ONE
            while text[at] == separator:
                at += _ONE
            if not _is_line_end(text[at]):
                return -1, 0
            rows[count] = line
            count += is_filled
        at += _ONE + uint64(text[at] == _CR and text[at + _ONE] == _LF)
        line += 1
    return count, line


@inline
def _is_line_end(letter: int) -> bool:
    return (letter == _LF) | (letter == _CR)


@inline
def _is_padding(letter: int, separator: int) -> bool:
    return letter == _SPACE and separator != _SPACE


@inline
def _digits(text: Bytes, at: uint64, value: uint64) -> tuple[uint64, uint64, int]:
    begin = at
    while uint64(text[at]) - uint64(_ZERO) < uint64(10):
        value = value * uint64(10) + (uint64(text[at]) - uint64(_ZERO))
        at += _ONE
    return at, value, int(np.int64(at - begin))


@inline
def _number(text: Bytes, begin: uint64, mark: int) -> tuple[uint64, float]:
    """What is no number is left unread, so that the row is found not to be plain."""
    is_negative = text[begin] == _MINUS
    at = begin + uint64(is_negative | (text[begin] == _PLUS))
    at, mantissa, digits = _digits(text, at, uint64(0))
    exponent = 0
    if text[at] == mark:
        fraction = at + _ONE
        at, longer, decimals = _digits(text, fraction, mantissa)
        if digits + decimals > 18 and digits <= 18:  # more than a float holds: keep the first
            longer, decimals = mantissa, 18 - digits
            for offset in range(decimals):
                longer = longer * uint64(10) + uint64(text[fraction + uint64(offset)] - _ZERO)
        mantissa, digits, exponent = longer, digits + decimals, -decimals
    if digits and text[at] | 32 == _E:
        sign = text[at + _ONE]
        at, power, length = _digits(text, at + _ONE + uint64(sign in (_MINUS, _PLUS)), uint64(0))
        if not 0 < length < 4:
            return begin, 0.0
        exponent += int(np.int64(power)) * (-1 if sign == _MINUS else 1)
    if not 0 < digits <= 18 or abs(exponent) >= len(_POWERS):
        return begin, 0.0
    size = float(np.int64(mantissa))
    size = size / _POWERS[-exponent] if exponent < 0 else size * _POWERS[exponent]
    return at, size * (1 - 2 * is_negative)


@kernel
def _gather(text: Bytes, spans: Integers, longest: int) -> Bytes:
    letters = np.zeros((len(spans), longest), np.uint8)
    for row in range(len(spans)):
        source, target = text[spans[row] >> 16 :], letters[row]
        for offset in range(spans[row] & 0xFFFF):
            target[offset] = source[offset]
    return letters
