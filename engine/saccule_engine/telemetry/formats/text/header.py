"""Find the separator, the header and the first row of data in the head of a text file."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.text.stated_units import units_in, with_unit
from saccule_engine.telemetry.tables.dates import is_stamp
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.numbers import is_blank, is_number
from saccule_engine.telemetry.tables.words import unit_named

WHITESPACE = " "
COMMENTS = ("#", "%", "//")
_SEPARATORS = (",", ";", "\t", "|", WHITESPACE)
_JUDGED_LINES = 30
_LONGEST_PREAMBLE = 60  # lines above the data, in which the header is sought
_MOST_COLUMNS = 2_000
_ROW_LABEL = re.compile(r"(?i)(names?|units?|labels?|signals?|channels?|fields|columns):?|\w+:")
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")
_NAME_AND_UNIT = re.compile(r"\S+(?:\s*[(\[][^)\]]{0,40}[)\]])?")
_RATE = re.compile(
    r"(?:(?:sampl\w*|update|output|data|log\w*)[ _-]*(?:rate|freq\w*)"
    r"|^\W*(?:rate|frequency|fs|odr))"
    r"(?P<between>[^\d\n]{0,24}?)(?P<rate>\d{1,6}(?:[.,]\d{1,9})?)[\s,;\"]*(?P<unit>[a-z]*)"
    r"|(?:sampled|recorded|logged) at (?P<at>\d{1,6}(?:\.\d+)?) ?hz",
    re.IGNORECASE | re.MULTILINE,
)


@dataclass(frozen=True)
class Header:
    separator: str
    names: list[str] | None
    width: int
    first_line: int  # of the data, from 0
    has_short_rows: bool  # some programs leave out a row's empty last cells
    names_line: int
    sample_rate_hz: float | None
    units: dict[str, str]  # by quantity, as the preamble states them


def split(lines: Iterable[str], separator: str) -> list[list[str]]:
    """One row for each line. A quote that is never closed takes only its own line with it."""
    rows = []
    for line in lines:
        if separator == WHITESPACE:
            line = line.replace("\t", " ").strip()
        if '"' not in line:
            rows.append(line.split(None if separator == WHITESPACE else separator))
            continue
        try:
            rows.append(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
        except csv.Error:
            rows.append([line])
    return rows


def filled_width(row: list[str]) -> int:
    return next((len(row) - back for back, cell in enumerate(row[::-1]) if cell.strip()), 0)


def is_value(cell: str) -> bool:
    return is_number(cell) or is_stamp(cell.strip())


def find_header(lines: list[str]) -> Header:
    judged = [line for line in lines if line.strip(" \t,;|") and not line.startswith(COMMENTS)]
    judged = judged[len(judged) // 2 :][:_JUDGED_LINES]
    if not judged or len(judged[0]) > 100 * _MOST_COLUMNS:
        raise _no_table(lines)
    shares = {separator: _share_of_values(split(judged, separator)) for separator in _SEPARATORS}
    if not (best := max(shares.values())):
        raise _no_table(lines)
    headers = [_header(lines, judged, s) for s, share in shares.items() if share > 0.9 * best]
    return max(headers, key=lambda pair: pair[1])[0]


def _no_table(lines: list[str]) -> InputError:
    if not any(line.strip() for line in lines):
        return InputError("empty", "The file is empty. Send one with samples in it.")
    return InputError(
        "not_telemetry",
        "The file has no rows of numbers, so no samples. Telemetry is a table with a column for "
        "time and one for each axis of acceleration.",
    )


def _share_of_values(rows: list[list[str]]) -> float:
    cells = [cell for row in rows for cell in row[:_MOST_COLUMNS] if not is_blank(cell)]
    return sum(map(is_value, cells)) / max(len(cells), 1)


def _header(lines: list[str], judged: list[str], separator: str) -> tuple[Header, tuple[bool, int]]:
    """Also how well it fits: whether the rows are as wide as the header, and the names known."""
    typical = split(judged, separator)
    width = Counter(map(len, typical)).most_common(1)[0][0]
    if width > _MOST_COLUMNS:
        raise InputError(
            "not_telemetry",
            "The table has thousands of columns. Put each sample in a row of its own.",
        )
    valued = {at for row in typical for at, cell in enumerate(row) if is_value(cell)}
    texts = Counter(at for row in typical for at, cell in enumerate(row) if _is_text(cell))
    valued -= {at for at, count in texts.items() if count > len(typical) / 5}
    first = next(
        (n for n, line in enumerate(lines) if _is_data(split([line], separator)[0], valued)), 0
    )
    titles = {
        n: _lined_up(_titles(lines[n], separator, width), typical, width)
        for n in range(max(0, first - _LONGEST_PREAMBLE), first)
    }
    known = {n: _count_known(row) for n, row in titles.items()}
    used = max(map(filled_width, typical))
    candidates = [
        n
        for n, row in titles.items()
        if filled_width(row) == width or (known[n] and not _is_a_title(row, known[n], used))
    ]
    candidates = [n for n in candidates if not _is_of_units(titles[n])] or candidates
    names, at = None, first
    if candidates:
        is_wordy = {n: not any(map(is_value, titles[n])) for n in candidates}
        at = max(candidates, key=lambda n: (known[n], -abs(len(titles[n]) - width), is_wordy[n], n))
        names = titles[at]
        if len(above := titles.get(at - 1, [])) >= len(names) and _is_of_units(above):
            names = _with_units(names, above)
        for number in range(at + 1, first):
            is_comment = lines[number].startswith(COMMENTS)
            if not is_comment and _is_faulty_data(titles[number], typical, valued):
                first = number  # it must not pass for a preamble, or for a row of units
                break
            if len(titles[number]) >= filled_width(names):
                names = _with_units(names, titles[number])
    elif split([lines[first]], separator)[0] == [str(at) for at in range(width)]:
        first += 1  # what pandas writes for columns with no names
    fits = names is None or filled_width(names) >= used
    if names is not None:
        width = min(len(names), max(filled_width(names), used))
        names = names[:width]
    has_short_rows = sum(len(row) < width for row in typical) > len(typical) / 5
    rate_hz = _sample_rate_hz("\n".join(line[:300] for line in lines[:first]))
    units = units_in("\n".join(line[:300] for n, line in enumerate(lines[:first]) if n != at))
    header = Header(separator, names, width, first, has_short_rows, at, rate_hz, units)
    return header, (fits, known.get(at, 0))


def _is_a_title(row: list[str], known: int, width: int) -> bool:
    """A few words, one of which happens to name a column: `Time history of run 4`."""
    return known == 1 and filled_width(row) < width


def _lined_up(titles: list[str], typical: list[list[str]], width: int) -> list[str]:
    """For a header with a cell more, or a cell fewer, than the rows below it."""
    rows = [row for row in typical if len(row) == width]
    if filled_width(titles) == width + 1 and _ROW_LABEL.fullmatch(titles[0]):
        return titles[1:] if is_value(rows[0][0]) else titles  # `#Name`, which the rows lack
    if len(titles) != width - 1 or _count_known(titles) < 2 or filled_width(rows[0]) < width:
        return titles
    for at, named in enumerate(map(meaning, titles)):
        if named and named.quantity == "time":  # one name over a date and a time, or a GPS week
            is_week = titles[at] == "GPST" and len({row[at] for row in rows}) == 1
            if is_week or (_DATE.fullmatch(rows[0][at].strip()) and is_value(rows[0][at + 1])):
                return [*titles[:at], "week" if is_week else "day", *titles[at:]]
    firsts = [row[0].strip() for row in rows]
    is_whole = len(firsts) > 2 and all(each.isdecimal() and len(each) < 10 for each in firsts)
    if is_whole and all(int(b) - int(a) == 1 for a, b in pairwise(firsts)):
        return ["row", *titles]  # R gives its row numbers no name
    return titles


def _count_known(titles: list[str]) -> int:
    return len({named for named in map(meaning, titles) if named and not named.is_loose})


def _is_text(cell: str) -> bool:
    return not is_blank(cell) and not is_value(cell)


def _is_data(row: list[str], valued: set[int]) -> bool:
    cells = [row[at] if at < len(row) else "" for at in valued]
    if any(map(_is_text, cells)) or (row and row[0].startswith(COMMENTS)):
        return False
    return sum(map(is_value, cells)) >= min(2, max(1, len(valued)))


def _is_faulty_data(row: list[str], typical: list[list[str]], valued: set[int]) -> bool:
    """Most of its values are there, or one is, beside a label that the rows below have too."""
    labels = {(at, cell.strip()) for each in typical for at, cell in enumerate(each)}
    has_label = any(_is_text(cell) and (at, cell) in labels for at, cell in enumerate(row))
    return sum(map(is_value, row)) > (0 if has_label else len(valued) / 2)


def _titles(line: str, separator: str, width: int) -> list[str]:
    line = re.sub(r'^("?)\s*(#+|%+|//)\s*', r"\1", line[: 100 * _MOST_COLUMNS])
    ways = split([line], separator)
    if separator != WHITESPACE and len(ways[0]) == width > 2:  # even if its last cell is empty
        return [" ".join(title.split()) for title in ways[0]]
    if separator == WHITESPACE:  # names may hold spaces
        ways += [
            re.split(r"\s{2,}|\t", line.strip()),
            _NAME_AND_UNIT.findall(line),
        ]
        ways.append(re.split(r"(?<=[)\]])\s+", line.strip()))
    if line.startswith(("timestamp ", "time ")) or "," in line or ";" in line:
        ways += [*split([line], ","), *split([line], ";"), line.split()]
    others = [*(split([line], other)[0] for other in _SEPARATORS), _NAME_AND_UNIT.findall(line)]
    ways += [way for way in others if len(way) <= width + 1 and _count_known(way) > 1]
    titles = next((way for way in ways if filled_width(way) == width), ways[0])
    return [" ".join(title.split()) for title in titles[:_MOST_COLUMNS]]


def _is_of_units(row: list[str]) -> bool:
    """Most of its cells are units, and none but the time's could be a name."""
    cells = [cell for cell in row if not is_blank(cell)]
    others = [cell for cell in cells if not unit_named(cell)]
    return len(others) < len(cells) / 2 and _count_known(others) <= 1


def _with_units(names: list[str], row: list[str]) -> list[str]:
    units = [cell.strip("()[] ") if unit_named(cell) else "" for cell in row] + [""] * len(names)
    return [with_unit(name, unit) for name, unit in zip(names, units, strict=False)]


def _sample_rate_hz(preamble: str) -> float | None:
    if not (found := _RATE.search(preamble)):
        return None
    if found["at"]:
        return float(found["at"]) or None
    unit = (found["between"] + found["unit"]).lower()
    if re.search(r"\b(ms|s|us|sec\w*)\b", unit) and not re.search("hz|/s|per", unit):
        return None  # an interval under a rate's name
    return float(found["rate"].replace(",", ".")) * (1000 if "khz" in unit else 1) or None
