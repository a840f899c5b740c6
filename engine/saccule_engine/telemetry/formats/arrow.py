"""Parquet and Arrow (Feather) files. Only the columns that are used are unpacked in full."""

import io
import re
from collections.abc import Iterator, Mapping
from copy import copy
from typing import Any

import numpy as np

from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats.file import Budget, Context, File, from_extra, reading
from saccule_engine.telemetry.formats.named_arrays import name_in_ns
from saccule_engine.telemetry.formats.unread import refusal
from saccule_engine.telemetry.tables.table import (
    BLOCK_ROWS,
    PREVIEW_ROWS,
    Block,
    Cells,
    Kind,
    Table,
)

_LONGEST_TEXT = 64
_LONGEST_LIST = 16  # a vector, a quaternion or a pose matrix
_MOST_COLUMNS = 2_000
_NS_PER_UNIT = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
# In Arrow a compressed buffer is its unpacked length, and then a frame of LZ4 or zstd.
_FRAME = re.compile(rb"\0\0\0(?:\x04\x22\x4d\x18|\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)")


def is_parquet(content: bytes) -> bool:
    return content.startswith(b"PAR1")


def is_arrow(content: bytes) -> bool:
    is_stream = content.startswith(b"\xff\xff\xff\xff") and content[8:12] in (
        b"\x10\0\0\0",
        b"\4\0\0\0",
    )
    return is_stream or content.startswith((b"ARROW1", b"FEA1"))


def read_parquet(file: File, context: Context) -> list[Table]:
    return [_ParquetTable(file, context.budget)]


def read_arrow(file: File, context: Context) -> list[Table]:
    if file.content.startswith(b"FEA1"):
        raise refusal("Feather of version 1", "Read it and save it again with pyarrow.")
    return [_ArrowTable(file, context.budget)]


class _ColumnarTable(Table):
    """A field of the file gives one column, or several if it is a record or a short list."""

    kind: str

    def __init__(self, name: str, fields: list[Any], budget: Budget) -> None:
        self._budget = budget
        self._sources: list[tuple[Any, str]] = []  # each column's field, and its path
        names: list[str] = []
        columns = []
        for field in fields:  # one at a time, so that the budget can stop it
            if max(len(fields), len(names)) > _MOST_COLUMNS:
                raise InputError("too_large", "The table has thousands of columns. Send fewer.")
            for path, array in self._head(field).items():
                self._sources.append((field, path))
                names.append(_time_name(path, array) if _is_ticks(array) else path)
                columns.append(_cells(array))
        super().__init__(name, names, columns)

    def _batches(self, fields: list[Any], rows: int) -> Iterator[Any]:
        """Of about so many rows, where the format lets the reader choose."""
        raise NotImplementedError

    def _head(self, field: Any) -> dict[str, Any]:
        import pyarrow

        batches, rows = [], 0
        with reading(self.kind):
            for batch in self._batches([field], PREVIEW_ROWS):
                batches.append(batch[:PREVIEW_ROWS])
                if (rows := rows + len(batch)) >= PREVIEW_ROWS or len(batches) > PREVIEW_ROWS:
                    break
            return _flat(pyarrow.Table.from_batches(batches)[:PREVIEW_ROWS]) if rows else {}

    def blocks(self, kinds: Mapping[int, Kind], notices: Notices) -> Iterator[Block]:
        import pyarrow

        done, room = 0, copy(self._budget)  # a table may be gone through several times
        with reading(self.kind):
            fields = list(dict.fromkeys(self._sources[at][0] for at in kinds))
            for batch in self._batches(fields, BLOCK_ROWS):
                room.spend(4 * len(batch) * len(kinds) + 64)  # equal values pack to nothing
                for begin in range(0, len(batch), BLOCK_ROWS):
                    arrays = _flat(pyarrow.table(piece := batch[begin : begin + BLOCK_ROWS]))
                    blank = [""] * len(piece)  # for a list that is empty in all these rows
                    paths = {at: self._sources[at][1] for at in kinds}
                    columns = {
                        at: _cells(arrays[p]) if p in arrays else blank for at, p in paths.items()
                    }
                    yield Block(columns, np.arange(done, done + len(piece)) + 1)
                    done += len(piece)


class _ParquetTable(_ColumnarTable):
    kind = "Parquet file"

    def __init__(self, file: File, budget: Budget) -> None:
        parquet = from_extra("pyarrow.parquet", "a Parquet file", "parquet")
        with reading(self.kind):
            metadata = parquet.read_metadata(io.BytesIO(file.content))
            groups = [metadata.row_group(at) for at in range(metadata.num_row_groups)]
            budget.spend(sum(group.total_byte_size for group in groups))
            # Long lists are left out, and text stays a dictionary: either can expand without bound.
            paths = [
                leaf.path
                for at, leaf in enumerate(metadata.schema)
                if not leaf.max_repetition_level
                or all(g.column(at).num_values <= _LONGEST_LIST * g.num_rows for g in groups)
            ]
            self._file = parquet.ParquetFile(io.BytesIO(file.content), read_dictionary=paths)
            super().__init__(file.name, paths, budget)

    def _batches(self, fields: list[Any], rows: int) -> Iterator[Any]:
        yield from self._file.iter_batches(rows, columns=fields, use_threads=False)


class _ArrowTable(_ColumnarTable):
    kind = "Arrow file"

    def __init__(self, file: File, budget: Budget) -> None:
        self._ipc = from_extra("pyarrow.ipc", "an Arrow or Feather file", "parquet")
        self._content = content = file.content
        starts = (found.start() for found in _FRAME.finditer(content, 5))
        budget.spend(sum(int.from_bytes(content[at - 5 : at], "little") for at in starts))
        with reading(self.kind):
            schema = self._open(None).schema
            fields = [at for at, field in enumerate(schema) if _count_leaves(field.type) <= 64]
            super().__init__(file.name, fields, budget)

    def _open(self, fields: list[int] | None) -> Any:
        options = self._ipc.IpcReadOptions(use_threads=False, included_fields=fields)
        opener = self._ipc.open_file if self._content[0] != 0xFF else self._ipc.open_stream
        return opener(self._content, options=options)

    def _batches(self, fields: list[Any], rows: int) -> Iterator[Any]:
        reader = self._open(fields)
        is_file = hasattr(reader, "get_batch")
        for batch in map(reader.get_batch, range(reader.num_record_batches)) if is_file else reader:
            batch.validate(full=True)  # pyarrow trusts a file's offsets until it is asked
            yield batch


def _count_leaves(kind: Any) -> int:
    return sum(_count_leaves(kind.field(at).type) for at in range(kind.num_fields)) or 1


def _flat(table: Any) -> dict[str, Any]:
    from pyarrow import compute, types

    while any(types.is_struct(kind) for kind in table.schema.types):
        table = table.flatten()
    arrays = {}
    for path, column in zip(table.column_names, table.columns, strict=True):
        array = column.combine_chunks()
        if not types.is_nested(array.type):
            arrays[path] = array
        elif "list<" in str(array.type)[:16] and types.is_floating(array.type.value_type):
            lengths = compute.list_value_length(array)
            if (longest := compute.max(lengths).as_py() or 0) <= _LONGEST_LIST:
                whole = compute.if_else(compute.equal(lengths, longest), array, None)
                arrays |= {f"{path}[{n}]": compute.list_element(whole, n) for n in range(longest)}
    return arrays


def _is_ticks(array: Any) -> bool:
    return str(array.type).startswith(("timestamp", "duration", "time", "date64"))


def _time_name(path: str, array: Any) -> str:
    name = path.replace("__index_level_0__", "time")  # pandas' name for an index that has none
    return name_in_ns(name, is_date=not str(array.type).startswith("duration"))


def _cells(array: Any) -> Cells:
    from pyarrow import compute, types

    if types.is_dictionary(array.type):
        used = compute.unique(array.indices).drop_null()
        words = dict(zip(used.to_pylist(), _texts(array.dictionary.take(used)), strict=True))
        return [words.get(index, "") for index in array.indices.to_pylist()]
    is_null, scale = array.is_null().to_numpy(zero_copy_only=False), 1
    if _is_ticks(array):
        scale = _NS_PER_UNIT[getattr(array.type, "unit", "ms")]
        array = array.view(f"int{array.type.bit_width}").cast("int64")
    if types.is_floating(array.type) or types.is_decimal(array.type):
        array = array.cast("float64")
    elif not types.is_integer(array.type):
        return _texts(array)
    return np.ma.array(array.fill_null(0).to_numpy() * scale, mask=is_null)


def _texts(array: Any) -> list[str]:
    return ["" if (v := cell.as_py()) is None else str(v)[:_LONGEST_TEXT] for cell in array]
