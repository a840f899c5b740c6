"""Dates and clock times in their usual spellings.

Cells that differ only in their digits have one shape. Each shape is parsed once, and its digits
are then read for all of its cells together.
"""

import re
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from saccule_engine.core.arrays import Floats, Integers, Mask
from saccule_engine.core.errors import InputError
from saccule_engine.core.jit import kernel
from saccule_engine.telemetry.tables.numbers import CellError, is_blank
from saccule_engine.telemetry.tables.table import Cells, as_text

LONGEST_STAMP = 48
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[a-z]*\.?"
_DATES = (
    r"(?P<year>0000)[-/._:](?P<month>00?)[-/._:](?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<either>00?)[-/.] ?(?P<other>00?)[-/.] ?(?P<year>0000|00)",
    rf"(?P<day>00?)\.?[- ]{_NAME}[- ,]+(?P<year>0000|00)",
    rf"{_NAME} +(?P<day>00?),? (?P<year>0000)",
)
_END = (
    r"(?:[.,:_](?P<part>0{1,12}))? ?(?P<half>[ap]\.?m\.?)? ?(?:z|utc|gmt)?"
    r"(?:(?:(?P<west>-)|\+)(?P<zone_h>00):?(?P<zone_m>00)?)?"
)
_DATED_TIMES = (
    r"(?P<hour>00?)[-:._](?P<minute>00?)(?:[-:._](?P<second>00?))?",
    r"(?P<hour>00)(?P<minute>00)(?P<second>00)",
)
_SHAPES = [
    re.compile(rf"[ '\"]*{pattern}[ '\"]*")
    for pattern in (
        *(
            rf"(?:[a-z]{{3,9}},? )?{day}[t _,]+{time}{_END}"
            for day in _DATES
            for time in _DATED_TIMES
        ),
        rf"(?:0 days? )?(?P<hour>00?):(?P<minute>00?):(?P<second>00?){_END}",
        rf"(?P<hour>00?)\.(?P<minute>00)\.(?P<second>00){_END}",
        r"(?P<minute>0{1,3}):(?P<second>00)(?:[.,](?P<part>0{1,12}))?",
    )
]
_ZEROED = str.maketrans("123456789", "0" * 9)
_ZERO = ord("0")
_NUMBERS = ("year", "month", "day", "either", "other", "hour", "minute", "second", "part",
            "zone_h", "zone_m")  # fmt: skip
_HALF_DAY_S = 43_200

# The columns of `parse`'s result. A date is year * 10,000 + month * 100 + day, and negative where
# the month and the day might be the other way round.
DATE, SECONDS, PART, PART_DIGITS, PERIOD_S = range(5)


def is_stamp(cell: str) -> bool:
    return len(cell) < LONGEST_STAMP and _match(cell.translate(_ZEROED)) is not None


@lru_cache(4096)
def _match(shape: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(shape.lower()) for pattern in _SHAPES)), None)


def parse(cells: Cells) -> Floats:
    """[cell, field]. A blank cell's row is NaN."""
    if not (isinstance(cells, np.ndarray) and cells.dtype.kind == "S"):
        spaced = (" ".join(cell.split())[:LONGEST_STAMP] for cell in as_text(cells))
        cells = np.array([cell.encode("ascii", "replace") for cell in spaced], f"S{LONGEST_STAMP}")
    letters = np.ascontiguousarray(cells).view(np.uint8).reshape(len(cells), cells.itemsize)
    fields = np.full((len(cells), 5), np.nan, order="F")
    todo = np.arange(len(cells))
    while todo.size:
        shape = cells[todo[0]].decode("latin-1").translate(_ZEROED)
        match = _match(shape)
        found = (
            {name: match.span(name) for name, text in match.groupdict().items() if text}
            if match
            else {}
        )
        spans = np.array([found.get(name, (0, 0)) for name in _NUMBERS])
        is_alike, numbers = _numbers(letters, todo, spans)
        rows, todo = todo[is_alike], todo[~is_alike]
        if match:
            read = _read(match, set(found), dict(zip(_NUMBERS, numbers, strict=True)))
            fields[slice(None) if len(rows) == len(cells) else rows] = read
            rows = rows[np.isnan(read[:, SECONDS])]
        if rows.size and not is_blank(shape):
            raise CellError(int(rows[0]), cells[rows[0]].decode("latin-1"), "a time")
    return fields


@kernel
def _numbers(letters: NDArray[np.uint8], rows: Integers, spans: Integers) -> tuple[Mask, Integers]:
    """Which rows have the first one's shape, and for those the number in each span."""
    model = letters[rows[0]]
    is_digit = (model >= _ZERO) & (model <= _ZERO + 9)
    low = np.where(is_digit, np.uint8(_ZERO), model)
    slack = np.where(is_digit, np.uint8(9), np.uint8(0))
    is_alike, numbers = np.empty(len(rows), np.bool_), np.zeros((len(spans), len(rows)), np.int64)
    count = 0
    for index in range(len(rows)):
        cell, is_same = letters[rows[index]], True
        for at in range(len(model)):
            is_same &= np.uint8(cell[at] - low[at]) <= slack[at]
        is_alike[index] = is_same
        if is_same:
            for span in range(len(spans)):
                value = 0
                for at in range(spans[span, 0], spans[span, 1]):
                    value = 10 * value + cell[np.uint64(at)] - _ZERO
                numbers[span, count] = value
            count += 1
    return is_alike, numbers[:, :count]


def _read(match: re.Match[str], found: set[str], number: dict[str, Integers]) -> Floats:
    hour, minute, second = number["hour"], number["minute"], number["second"]
    if "half" in found:
        hour = hour % 12 + 12 * match["half"].startswith("p")
    zone_min = (60 * number["zone_h"] + number["zone_m"]) * (-1 if "west" in found else 1)
    month = number["other" if "other" in found else "month"]
    month = month + (_MONTHS.index(match["name"]) + 1 if "name" in found else 0)
    year = number["year"] + (2000 if "year" in found and len(match["year"]) == 2 else 0)
    code = year * 10_000 + month * 100 + number["either" if "either" in found else "day"]
    fields = np.empty((len(hour), 5), order="F")
    fields[:, DATE] = -code if "either" in found else code
    fields[:, SECONDS] = 60 * (60 * hour + minute - zone_min) + second
    fields[(second > 60) | ((minute > 59) & ("hour" in found)), SECONDS] = np.nan
    fields[:, PART] = number["part"]
    fields[:, PART_DIGITS] = len(match["part"] or "")
    fields[:, PERIOD_S] = _HALF_DAY_S if "hour" in found else 3600
    return fields


def to_seconds(fields: Floats, name: str) -> tuple[Floats, float]:
    """Seconds from an origin, and the origin. `fields` has no blank rows."""
    seconds = fields[:, SECONDS] + _fractions(fields)
    if not fields[:, DATE].any():
        return _unwrapped(seconds, fields[:, PERIOD_S].max()), 0.0
    starts = np.append(0, np.flatnonzero(np.diff(fields[:, DATE])) + 1)  # of each run of one date
    codes, which = np.unique(fields[starts, DATE], return_inverse=True)
    readings = [each for is_swapped in (False, True) if (each := _days(codes, is_swapped))]
    if not readings:
        raise InputError("bad_time", f"{name} has a date that does not exist. Correct it.")
    days = np.array(min(readings, key=np.ptp))  # a ride is short, which tells 01/02 from 02/01
    seconds += np.repeat(
        86_400.0 * (days - days.min())[which], np.diff(starts, append=len(seconds))
    )
    return seconds, 86_400.0 * float(days.min())


def _fractions(fields: Floats) -> Floats:
    """After .099, .1 is a tenth; but some loggers write 5 ms as .5, and then 50 ms as .50."""
    unpadded = fields[:, PART] / 10 ** (longest := fields[:, PART_DIGITS].max())
    if fields[:, PART_DIGITS].min() == longest:
        return np.asarray(unpadded, np.float64)
    trimmed = fields[:, PART] / 10 ** fields[:, PART_DIGITS]

    def disorder(fractions: Floats) -> int:
        steps = np.diff(fields[:, SECONDS] + fractions)
        return int(min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)))

    return np.asarray(min(trimmed, unpadded, key=disorder), np.float64)


def _days(codes: Floats, is_swapped: bool) -> list[int] | None:
    days = []
    for code in codes.astype(int).tolist():
        year, month, day = abs(code) // 10_000, abs(code) // 100 % 100, abs(code) % 100
        try:
            when = date(year, day, month) if is_swapped and code < 0 else date(year, month, day)
        except ValueError:
            return None
        days.append((when - date(1970, 1, 1)).days)
    return days


def _unwrapped(seconds: Floats, period_s: float) -> Floats:
    """Over midnight, over one o'clock on a 12-hour clock, and over the hour in mm:ss."""
    steps = np.diff(seconds, prepend=seconds[0])
    turns = np.round(steps / period_s)
    turns[np.abs(steps / period_s - turns) > 0.1] = 0
    return np.asarray(seconds - period_s * np.cumsum(turns), np.float64)
