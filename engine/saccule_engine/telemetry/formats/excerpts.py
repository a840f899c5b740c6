"""One vehicle's rows of a table of many, as a file of its own.

A batch's item thus stores only its own rows. The file is a mark, a line of JSON about the table,
and a line of JSON for each row, which starts with the row's number in the user's file.
"""

import io
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
import orjson
from pydantic import BaseModel

from saccule_engine.core.arrays import Integers
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.file import Budget, Context, File, reading
from saccule_engine.telemetry.tables.fleets import Fleet, Key, runs
from saccule_engine.telemetry.tables.names import Meaning
from saccule_engine.telemetry.tables.table import PREVIEW_ROWS, Block, Kind, Table, as_text

_MARK = b"\x89Saccule rows 1\n"
_LONGEST_LINE = 2**20


class _About(BaseModel):
    name: str
    names: list[str]
    row_word: str
    declared: dict[str, Any]
    roles: dict[int, Meaning | None] = {}
    has_header: bool = True


def excerpts(fleet: Fleet, budget: Budget) -> dict[Key, bytes]:
    table = fleet.table
    about = {name: getattr(table, name) for name in _About.model_fields}
    head = _MARK + orjson.dumps(about, option=orjson.OPT_NON_STR_KEYS)
    lines: dict[Key, bytearray] = defaultdict(bytearray)
    for block in table.blocks(dict.fromkeys(range(len(table.names)), "text"), Notices()):
        rows = list(zip(block.rows.tolist(), *map(as_text, block.columns.values()), strict=True))
        for key, begin, end in runs(block, fleet.columns):
            piece = b"".join(b"\n" + orjson.dumps(row) for row in rows[begin:end])
            budget.spend(len(piece) + (0 if key in lines else len(head)))
            lines[key] += piece
    return {key: head + lines.pop(key) for key in list(lines)}


def is_excerpt(content: bytes) -> bool:
    return content.startswith(_MARK)


def read_excerpt(file: File, context: Context) -> list[Table]:
    return [_Excerpt(file)]


class _Excerpt(Table):
    def __init__(self, file: File) -> None:
        self._content = file.content
        with reading("file"):
            about = _About.model_validate_json(next(self._lines()))
            head = next(self.blocks(dict.fromkeys(range(len(about.names)), "text"), Notices()))
        self._preview_rows = head.rows
        super().__init__(columns=list(head.columns.values()), **dict(about))

    def preview_rows(self) -> Integers:
        return self._preview_rows

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        lines = islice(self._lines(), 1, None)
        with reading("file"):
            while rows := [_cells(line) for line in islice(lines, PREVIEW_ROWS)]:
                numbers = np.array([row[0] for row in rows], np.int64)
                yield Block({at: [row[at + 1] for row in rows] for at in kinds}, numbers)

    def _lines(self) -> Iterator[bytes]:
        stream = io.BytesIO(self._content)
        stream.seek(len(_MARK))
        return iter(lambda: stream.readline(_LONGEST_LINE), b"")


def _cells(line: bytes) -> list[str]:
    return list(map(str, orjson.loads(line)))
