"""Parquet files. Only the columns that are used are unpacked in full."""

import io
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.file import Budget, File, from_extra, reading
from saccule_engine.telemetry.tables.table import (
    BLOCK_ROWS,
    PREVIEW_ROWS,
    Block,
    Cells,
    Kind,
    Table,
)

_LONGEST_TEXT = 64


class ParquetTable(Table):
    def __init__(self, file: File, budget: Budget) -> None:
        parquet = from_extra("pyarrow.parquet", "a Parquet file", "parquet")
        self._budget = budget
        with reading("Parquet file"):
            metadata = parquet.read_metadata(io.BytesIO(file.content))
            groups = map(metadata.row_group, range(metadata.num_row_groups))
            budget.spend(sum(group.total_byte_size for group in groups))
            leaves = [metadata.schema.column(at) for at in range(metadata.num_columns)]
            # Lists are left out, and text stays a dictionary: either can expand without bound.
            self._paths = [leaf.path for leaf in leaves if not leaf.max_repetition_level]
            self._file = parquet.ParquetFile(io.BytesIO(file.content), read_dictionary=self._paths)
        self._rows = metadata.num_rows
        head = next(self._batches(self._paths, PREVIEW_ROWS), {})
        self._paths = list(head)
        names = [f"{path} (ns)" if _is_ticks(array) else path for path, array in head.items()]
        names = [name.replace("__index_level_0__ (ns)", "time (ns)") for name in names]
        super().__init__(file.name, names, [_cells(array) for array in head.values()])

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        self._budget.spend(4 * self._rows * len(kinds))  # a run of equal values packs to nothing
        done = 0
        for batch in self._batches([self._paths[at] for at in kinds], BLOCK_ROWS):
            count = len(next(iter(batch.values())))
            columns = {at: _cells(batch[self._paths[at]]) for at in kinds}
            yield Block(columns, np.arange(done, done + count) + 1)
            done += count

    def _batches(self, paths: list[str], rows: int) -> Iterator[dict[str, Any]]:
        import pyarrow

        with reading("Parquet file"):
            for batch in self._file.iter_batches(rows, columns=paths, use_threads=False):
                table = pyarrow.table(batch)
                while any(pyarrow.types.is_struct(kind) for kind in table.schema.types):
                    table = table.flatten()
                yield {
                    n: c.combine_chunks() for n, c in zip(table.column_names, table, strict=True)
                }


def _is_ticks(array: Any) -> bool:
    return str(array.type).startswith(("timestamp", "duration", "time"))


def _cells(array: Any) -> Cells:
    from pyarrow import types

    if types.is_dictionary(array.type):
        words = [str(word)[:_LONGEST_TEXT] for word in array.dictionary.to_pylist()] + [""]
        return [words[index] for index in array.indices.fill_null(-1).to_pylist()]
    is_null, scale = array.is_null().to_numpy(zero_copy_only=False), 1
    if _is_ticks(array):
        scale = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}[array.type.unit]
        array = array.view(f"int{array.type.bit_width}").cast("int64")
    if types.is_floating(array.type) or types.is_decimal(array.type):
        array = array.cast("float64")
    elif not types.is_integer(array.type):
        return [""] * len(array)
    return np.ma.array(array.fill_null(0).to_numpy() * scale, mask=is_null)
