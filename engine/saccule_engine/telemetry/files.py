"""Uploaded files to a recording."""

from collections.abc import Sequence

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.detect import read_tables
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.recording import Recording, Unused
from saccule_engine.telemetry.tables.assembly import to_recording
from saccule_engine.telemetry.tables.computed import with_computed_columns
from saccule_engine.telemetry.tables.row_filters import by_source, narrowed
from saccule_engine.telemetry.tables.table import Table

_MOST_OFFERED = 200
_MOST_UNUSED = 50
_NO_OPTION_CURES = ("ragged", "damaged_file", "too_large")


def read_files(files: Sequence[File], declared: DeclaredForFiles, limits: Limits) -> Recording:
    notices, unused = Notices(), list[Unused]()
    tables = read_tables(files, limits, notices, declared, unused)
    try:
        tables = [
            with_computed_columns(table, declared)
            for whole, settled in narrowed(tables, declared)
            for table in by_source(whole, settled, declared, notices, unused)
        ]
        recording = to_recording(tables, declared, notices)
    except InputError as error:
        error.columns = None if error.code in _NO_OPTION_CURES else _offered(tables)
        raise
    recording.offered = _offered(tables)
    recording.unused = (unused + recording.unused)[:_MOST_UNUSED]
    return recording


def _offered(tables: list[Table]) -> list[str]:
    before = [f"{table.name}: " if len(tables) > 1 else "" for table in tables]
    names = [b + name for b, table in zip(before, tables, strict=True) for name in table.names]
    return [name[:200] for name in names[:_MOST_OFFERED]]
