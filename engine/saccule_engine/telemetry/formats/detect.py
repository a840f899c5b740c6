"""Tell each file's format by its content, and read it into tables."""

from collections.abc import Sequence

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.formats import archives, bags, named_arrays
from saccule_engine.telemetry.formats.file import Budget, File
from saccule_engine.telemetry.formats.grouping import is_export
from saccule_engine.telemetry.formats.parquet import ParquetTable
from saccule_engine.telemetry.formats.text import records
from saccule_engine.telemetry.formats.text.decoding import ascii_compatible
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.formats.text.rich_cells import read_rich_cells
from saccule_engine.telemetry.formats.workbooks import read_workbook
from saccule_engine.telemetry.tables.names import quantities_in
from saccule_engine.telemetry.tables.table import Table

_MOST_FILES = 100
_NO_TABLE = ("not_telemetry", "empty")


def read_tables(files: Sequence[File], limits: Limits, notices: Notices) -> list[Table]:
    budget = Budget(limits.max_body_bytes)
    unpacked = [inner for file in files for inner in archives.unpack(file, budget)]
    if len(unpacked) > _MOST_FILES:
        raise InputError("too_large", f"A ride may have {_MOST_FILES} files. Send many as a batch.")
    arrays = [file for file in unpacked if named_arrays.is_npy(file.content)]
    recordings = [file for file in unpacked if bags.is_bag(file.content)]
    tables = named_arrays.read_arrays(arrays) if arrays else []
    tables += bags.read_bags(recordings, budget) if recordings else []
    faults, named = [], () if is_export(files) else files
    for file in unpacked:
        is_note = len(unpacked) > 1 and file.name.endswith((".yaml", ".md"))
        if is_note or named_arrays.is_npy(file.content) or bags.is_bag(file.content):
            continue
        try:
            tables += _read(file, budget, limits)
        except InputError as error:
            if len(unpacked) == 1:
                raise
            faults.append(InputError(error.code, f"{quoted(file.name)}: {error}"))
            # An export also holds notes and other sensors. What a user sent by name must be read.
            is_motion = quantities_in(file.name.lower()) & {"acceleration", "angular_velocity"}
            is_table = error.code not in _NO_TABLE
            if file in named or error.code == "too_large" or (is_motion and is_table):
                raise faults[-1] from None
            if is_table and "meta" not in file.name.lower():
                notices.add("file_skipped", str(faults[-1]))
    tables = [table for table in tables if table.names and len(table.preview(0))]
    if not tables:
        raise faults[0] if faults else InputError("empty", "The file is empty of samples.")
    return tables


def _read(file: File, budget: Budget, limits: Limits) -> list[Table]:
    if archives.is_workbook(file.content):
        return read_workbook(file, budget)
    if file.content.startswith(b"PAR1"):
        return [ParquetTable(file, budget)]
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("not_telemetry", "This is an old Excel file. Save it as xlsx or CSV.")
    content = ascii_compatible(file.content)
    if records.is_json(content):
        return records.read_json(file.name, content, limits.max_json_bytes)
    return [read_rich_cells(file.name, content) or DelimitedTable(file.name, content)]
