"""CSV and its kin, a block at a time. A plain block is scanned; any other goes row by row."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from saccule_engine.core.arrays import Integers
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.text.decoding import decode
from saccule_engine.telemetry.formats.text.header import (
    COMMENTS,
    filled_width,
    find_header,
    is_value,
    split,
)
from saccule_engine.telemetry.formats.text.scanner import scan
from saccule_engine.telemetry.formats.text.stated_units import apply_units
from saccule_engine.telemetry.tables.cells import mark_of
from saccule_engine.telemetry.tables.numbers import is_number
from saccule_engine.telemetry.tables.table import PREVIEW_ROWS, Block, Kind, Table

_HEAD_BYTES = 2**20
_BLOCK_BYTES = 2**19
_FOOTER_LINES = 10
_LINE_END = re.compile(rb"\r\n|\r|\n")
_OPENS = re.compile(r'(^|[,;\t|]) ?"([^"]|"")*+$')
_CLOSES = re.compile(r'([^"]|"")*+" ?([,;\t|]|$)')


class DelimitedTable(Table):
    def __init__(self, name: str, content: bytes) -> None:
        self._content = content
        end = self._piece_end(0, _HEAD_BYTES)
        head = _lines(content[:end])
        self._header = header = find_header(head[: 3 * PREVIEW_ROWS])
        self._width, first = header.width, header.first_line
        lines = head[first : first + PREVIEW_ROWS]
        is_all = end == len(content) and len(head) <= first + PREVIEW_ROWS
        rows, self._preview_rows = self._checked(lines, first + 1, is_all, Notices())
        columns = [[row[at] for row in rows] for at in range(self._width)]
        names = list(header.names or ()) or [str(at) for at in range(self._width)]
        declared = {"sample_rate_hz": header.sample_rate_hz} if header.sample_rate_hz else {}
        super().__init__(name, names, columns, header.names is not None, "Line", declared)
        apply_units(self, header.units)

    @property
    def separator(self) -> str:
        return self._header.separator

    def preview_rows(self) -> Integers:
        return self._preview_rows

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        marks = {at: mark_of(self, at) for at, kind in kinds.items() if kind == "number"}
        separator, begin, number = self._header.separator, 0, self._header.first_line + 1
        if separator in marks.values():  # then the cells are quoted, or are not one number each
            marks = {}
        for _ in range(self._header.first_line):
            begin = self._line_end(begin)
        while begin < len(self._content):
            end = self._piece_end(begin, _BLOCK_BYTES)
            piece, is_last, begin = self._content[begin:end], end == len(self._content), end
            can_scan = bool(marks) or "number" not in kinds.values()
            if can_scan and (scanned := scan(piece, separator, self._width, kinds, marks)):
                yield Block(scanned[0].columns, scanned[0].rows + number)
                number += scanned[1]
            else:
                lines = _lines(piece)
                rows, numbers = self._checked(lines, number, is_last, notices)
                yield Block({at: [row[at] for row in rows] for at in kinds}, numbers)
                number += len(lines)

    def _piece_end(self, begin: int, size: int) -> int:
        content = self._content
        end = self._line_end(begin + size)
        close = content.find(b'"', end, end + 4096)
        if close > 0 and content.count(b'"', begin, end) % 2:  # inside a quoted cell
            end = self._line_end(close)
        return len(content) if len(content) - end < size // 4 else end  # a footer stays whole

    def _line_end(self, after: int) -> int:
        found = _LINE_END.search(self._content, after)
        return found.end() if found else len(self._content)

    def _checked(
        self, lines: list[str], first_number: int, is_last: bool, notices: Notices
    ) -> tuple[list[list[str]], Integers]:
        """The rows of data, each as wide as the header, and their lines' numbers."""
        width, names = self._width, self._header.names
        rows = [
            (number, row)
            for number, row in enumerate(split(lines, self._header.separator), first_number)
            if "".join(row).strip()
            and not row[0].lstrip().startswith(COMMENTS)
            and not (names and [" ".join(cell.split()) for cell in row[:2]] == names[:2])
        ]
        if is_last:
            self._drop_ending(rows, notices)
        for number, row in rows:
            is_short = len(row) < width and not self._header.has_short_rows
            if is_short or (len(row) > width and filled_width(row) > width):
                raise self._ragged(number, row)
            row += [""] * (width - len(row))
        return [row for _, row in rows], np.array([number for number, _ in rows], np.int64)

    def _drop_ending(self, rows: list[tuple[int, list[str]]], notices: Notices) -> None:
        """A footer, or the row that the logger was writing when it stopped."""
        if len(rows) < 3:
            return
        typical = rows[len(rows) // 2][1]
        valued = [at for at, cell in enumerate(typical) if is_value(cell)]
        for dropped in range(min(_FOOTER_LINES, len(rows) // 2)):
            number, row = rows[-1]
            is_cut = not dropped and len(row) < min(self._width, len(typical))
            is_words = bool(valued) and not any(is_value(row[at]) for at in valued if at < len(row))
            is_label = (
                0 in valued and bool(re.match(r"\s*[^\W\d]", row[0])) and not is_value(row[0])
            )
            if not (is_cut or is_words or is_label):
                return
            notices.add("line_skipped", f"Line {number:,}, at the end, is not a whole row of data.")
            rows.pop()

    def _ragged(self, number: int, row: list[str]) -> InputError:
        cure = "Correct or remove it."
        is_split = sum(is_number(cell) and "." not in cell for cell in row) >= 2
        if self._header.separator == "," and len(row) > self._width and is_split:
            cure = "If its commas are decimal marks, export it with points, or with semicolons."
        return InputError(
            "ragged",
            f"Line {number:,} has {len(row)} cells, but the table has {self._width}. {cure}",
        )


def _lines(piece: bytes) -> list[str]:
    """A quoted cell may hold line ends. Its row is put on one line, and the others left empty."""
    lines = decode(piece).removesuffix("\n").split("\n")
    if b'"' not in piece:
        return lines
    odd = [number for number, line in enumerate(lines) if line.count('"') % 2]
    joined = list(lines)
    for begin, end in zip(odd[::2], odd[1::2], strict=False):
        if end - begin < 20 and _OPENS.search(lines[begin]) and _CLOSES.match(lines[end]):
            joined[begin : end + 1] = [" ".join(lines[begin : end + 1])] + [""] * (end - begin)
    return joined
