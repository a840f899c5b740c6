"""Small tables as spreadsheets save them. Each row knows its line, for error messages."""

import csv
import io
import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.telemetry.formats.archives import is_workbook
from saccule_engine.telemetry.formats.file import File, from_extra, reading
from saccule_engine.telemetry.formats.text.decoding import ascii_compatible, decode
from saccule_engine.telemetry.tables import numbers

_DELIMITERS = ",;\t|"
_MOST_TITLE_LINES = 50
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_GUARDED = re.compile(r'="(.*)"|\'(.*)', re.DOTALL)  # against a spreadsheet's conversions
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_MORE_BLANKS = ("nan", ".", "\N{EN DASH}", "\N{EM DASH}")
_RANGE = re.compile(r"_\d+_(to_)?\d+$")  # as in "MISC (0-10)"
_Line = tuple[int, list[str]]


def study_error(where: str, fault: str) -> InputError:
    return InputError("bad_study", f"{where}: {fault}")


@dataclass(frozen=True)
class Row:
    where: str  # the file and the line
    cells: Mapping[str, str]
    decimal_mark: str

    def error(self, fault: str) -> InputError:
        return study_error(self.where, fault)

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def required(self, column: str) -> str:
        if not self.text(column):
            raise self.error(f"`{column}` is empty. Fill it in on every row.")
        return self.text(column)

    def number(self, column: str, low: float = -1e12, high: float = 1e12) -> float | None:
        """None for a missing value. The message leaves a number out, since it may be a rating."""
        cell = self.text(column)
        if self.decimal_mark == "." and _PLAIN_NUMBER.fullmatch(cell):
            value = float(cell)
        elif numbers.is_blank(cell) or cell.lower() in _MORE_BLANKS:
            return None
        elif column.endswith("_s") and (clock := _CLOCK.fullmatch(cell)):
            hours, minutes, seconds = (float(each.replace(",", ".")) for each in clock.groups())
            value = 3600 * hours + 60 * minutes + seconds
        else:
            mark = numbers.decimal_mark([cell]) or self.decimal_mark
            try:
                value = float(numbers.to_floats([cell], mark)[0])
            except numbers.CellError:
                raise self.error(
                    f"`{column}` has {quoted(cell)} where a number belongs. Give a plain number, "
                    "or leave the cell empty."
                ) from None
        if not low <= value <= high:
            raise self.error(
                f"`{column}` must be from {low:,.0f} to {high:,.0f}. Correct it, or leave the cell "
                "empty if the value is missing."
            )
        return value

    def required_number(self, column: str, low: float = -1e12, high: float = 1e12) -> float:
        if (value := self.number(column, low, high)) is None:
            raise self.error(f"`{column}` is empty. Give a number.")
        return value


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: list[str]
    rows: list[Row]

    def numbers(self, column: str) -> Floats:
        if not self.rows:
            raise study_error(self.name, "The table has no rows.")
        return np.array([row.required_number(column) for row in self.rows])


def read_sheet(file: File, needed: Sequence[Collection[str]]) -> Sheet:
    """The header is the first row with a column from each set in `needed`."""
    try:
        readings = list(_workbook(file) if is_workbook(file.content) else _delimited(file))
    except InputError as error:
        is_binary = error.code == "not_telemetry"
        fault = "It is not a table. Save it as CSV." if is_binary else str(error)
        raise study_error(file.name, fault) from None
    nearest: tuple[int, int, list[str]] = (-1, 1, [])
    for delimiter, lines in readings:
        for _, (line, cells) in zip(range(_MOST_TITLE_LINES), lines, strict=False):
            header = [_column_name(cell) for cell in cells]
            found = sum(bool({*header} & {*names}) for names in needed)
            if found == len(needed):
                return _sheet(file.name, line, header, list(lines), delimiter)
            if any(cells) and found > nearest[0]:
                nearest = found, line, cells
    _, line, cells = nearest
    wanted = ", ".join(" or ".join(f"`{name}`" for name in names) for names in needed)
    has = f"It has {listed(cells, 8)}." if nearest[0] > 0 else "No row has any of them."
    raise study_error(f"{file.name}, line {line}", f"The header must name {wanted}. {has}")


def _delimited(file: File) -> Iterator[tuple[str, Iterator[_Line]]]:
    text = decode(ascii_compatible(file.content))

    def lines(delimiter: str) -> Iterator[_Line]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        line = 1
        try:
            for cells in reader:
                yield line, [_cleaned(cell) for cell in cells]
                line = reader.line_num + 1
        except csv.Error:
            raise _open_quote(f"{file.name}, line {line}") from None

    return ((delimiter, lines(delimiter)) for delimiter in _DELIMITERS)


def _workbook(file: File) -> Iterator[tuple[str, Iterator[_Line]]]:
    openpyxl = from_extra("openpyxl", "an xlsx file", "xlsx")
    with reading("xlsx file"):
        for sheet in openpyxl.load_workbook(io.BytesIO(file.content), data_only=True).worksheets:
            rows = [
                ["" if value is None else _cleaned(str(value)) for value in row]
                for row in sheet.iter_rows(values_only=True)
            ]
            yield ",", enumerate(rows, 1)


def _sheet(name: str, at: int, header: list[str], lines: list[_Line], delimiter: str) -> Sheet:
    named = [column for column in header if column]
    if twice := [column for column in named if named.count(column) > 1]:
        fault = f"Two columns are named {quoted(twice[0])}. Rename or remove one."
        raise study_error(f"{name}, line {at}", fault)
    cells_seen = (cell for _, cells in lines for cell in cells)
    mark = numbers.decimal_mark(cells_seen) or ("," if delimiter == ";" else ".")
    rows = []
    for line, cells in lines:
        where, filled = f"{name}, line {line}", [cell for cell in cells if cell]
        is_comment = len(filled) == 1 and filled[0].startswith("#")
        if not filled or is_comment or _is_header(cells, header):
            continue
        if any(cell.count("\n") and cell.count(delimiter) >= len(named) - 1 for cell in cells):
            raise _open_quote(where)
        if any(cells[max(map(header.index, named)) + 1 :]):
            raise study_error(
                where,
                "The row has more cells than the header has names. Name every column, and put "
                f"quotes round a cell that holds {quoted(delimiter)}.",
            )
        rows.append(Row(where, dict(zip(header, cells, strict=False)), mark))
    return Sheet(name, named, rows)


def _is_header(cells: list[str], header: list[str]) -> bool:
    """Tables that are pasted one under another repeat it."""
    return all(_column_name(cell) == name for cell, name in zip(cells, header, strict=False))


def _open_quote(where: str) -> InputError:
    return study_error(where, "A quote opens here and swallows the next rows. Close or remove it.")


def _cleaned(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).replace("\xa0", " ")
    guarded = _GUARDED.fullmatch(cell := cell.strip())
    return (guarded[1] or guarded[2] or "") if guarded else cell


def _column_name(cell: str) -> str:
    """`Time (s)`, `timeS` and `time_s` are one name."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", cell).casefold()
    return _RANGE.sub("", re.sub(r"[\W_]+", "_", words).strip("_"))
