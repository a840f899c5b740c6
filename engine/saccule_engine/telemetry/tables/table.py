"""What every format is read into."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from saccule_engine.core.arrays import Integers
from saccule_engine.core.notices import Notices

Cells = NDArray[Any] | Sequence[str]
"""Part of a column: text, or numbers, in which a masked one is a blank."""
Kind = Literal["number", "whole", "stamp", "text"]
"""How a column will be used. A format may give text for any of them."""

PREVIEW_ROWS = 1_000
BLOCK_ROWS = 50_000


@dataclass(frozen=True)
class Block:
    columns: Mapping[int, Cells]
    rows: Integers  # the number by which a person finds each row in the file


@dataclass
class Table:
    """Columns that are already in memory. Text files are read only when `blocks` is called."""

    name: str
    names: list[str]
    columns: Sequence[Cells]  # at least the preview
    has_header: bool = True
    row_word: str = "Row"
    declared: dict[str, Any] = field(default_factory=dict)  # what the file says of itself

    def preview(self, column: int) -> Cells:
        return self.columns[column][:PREVIEW_ROWS]

    def preview_rows(self) -> Integers:
        return np.arange(1, len(self.preview(0)) + 1)

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        count = len(self.columns[0])
        for begin in range(0, count, BLOCK_ROWS):
            end = min(begin + BLOCK_ROWS, count)
            yield Block(
                {at: self.columns[at][begin:end] for at in kinds}, np.arange(begin, end) + 1
            )


def as_text(cells: Cells) -> list[str]:
    values = cells.tolist() if isinstance(cells, np.ndarray) else cells
    if set(map(type, values)) == {str}:
        return list(values)
    return [
        "" if v is None else v.decode("latin-1") if isinstance(v, bytes) else str(v) for v in values
    ]


def is_numeric(cells: Cells) -> bool:
    return isinstance(cells, np.ndarray) and cells.dtype.kind in "iuf"
