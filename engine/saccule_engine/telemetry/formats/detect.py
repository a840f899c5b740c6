"""Tell each file's format by its content, and read it into tables."""

from collections.abc import Callable, Sequence

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats import archives, arrow, excerpts, named_arrays, unread
from saccule_engine.telemetry.formats.file import Budget, Context, File
from saccule_engine.telemetry.formats.grouping import is_export
from saccule_engine.telemetry.formats.measurements import matlab, mdf
from saccule_engine.telemetry.formats.ros.containers import is_bag
from saccule_engine.telemetry.formats.ros.topics import read_bags
from saccule_engine.telemetry.formats.text import labelled, records, tagged
from saccule_engine.telemetry.formats.text.decoding import ascii_compatible
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.formats.text.rich_cells import read_rich_cells
from saccule_engine.telemetry.formats.vehicles import kitti, layouts, nmea, vbo
from saccule_engine.telemetry.formats.vehicles.xml_elements import is_xml
from saccule_engine.telemetry.formats.vehicles.xml_files import read_xml
from saccule_engine.telemetry.formats.workbooks import read_workbook
from saccule_engine.telemetry.recording import Unused
from saccule_engine.telemetry.tables.names import quantities_in
from saccule_engine.telemetry.tables.table import Table

_Reader = Callable[[File, Context], list[Table]]
_Formats = dict[Callable[[bytes], bool], _Reader]

# Each format is a test of the content, and a reader. The first test that passes decides.
_BINARY: _Formats = {
    archives.is_workbook: read_workbook,
    arrow.is_parquet: arrow.read_parquet,
    arrow.is_arrow: arrow.read_arrow,
    mdf.is_mdf: mdf.read_mdf,
    matlab.is_matlab: matlab.read_matlab,
    excerpts.is_excerpt: excerpts.read_excerpt,
}
_TEXT: _Formats = {
    records.is_json: records.read_json,
    is_xml: read_xml,
    vbo.is_vbo: vbo.read_vbo,
    nmea.is_nmea: nmea.read_nmea,
    tagged.is_tagged: tagged.read_tagged,
}
_MOST_FILES = 100
_NO_TABLE = ("not_telemetry", "empty")


def read_tables(
    files: Sequence[File],
    limits: Limits,
    notices: Notices,
    declared: DeclaredForFiles | None = None,
    unused: list[Unused] | None = None,
) -> list[Table]:
    """`declared` spares a bag or an MDF file the topics and channels that are not wanted."""
    budget, unused = Budget(limits.max_body_bytes), [] if unused is None else unused
    context = Context(limits, declared or DeclaredForFiles(), budget, notices, unused)
    unpacked = [
        inner for file in kitti.joined(files) for inner in archives.unpack(file, context.budget)
    ]
    if len(unpacked) > _MOST_FILES:
        raise InputError("too_large", f"A ride may have {_MOST_FILES} files. Send many as a batch.")
    arrays = [file for file in unpacked if named_arrays.is_npy(file.content)]
    recordings = [file for file in unpacked if is_bag(file.content)]
    tables = named_arrays.read_arrays(arrays) if arrays else []
    tables += read_bags(recordings, context) if recordings else []
    faults, named = [], () if is_export(files) else files
    for file in unpacked:
        is_note = len(unpacked) > 1 and file.name.endswith((".yaml", ".md"))
        if is_note or named_arrays.is_npy(file.content) or is_bag(file.content):
            continue
        try:
            tables += read_file(file, context)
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
                context.notices.add("file_skipped", str(faults[-1]))
                context.unused.append(Unused(name=file.name[:200], reason=str(error)))
    tables = [table for table in tables if table.names and len(table.preview(0))]
    if not tables:
        raise faults[0] if faults else InputError("empty", "The file has no samples.")
    return tables


def read_file(file: File, context: Context) -> list[Table]:
    """One that is no archive, no bag and no NumPy array."""
    if not (read := _reader_of(file, _BINARY)):
        unread.refuse_if_known(file)
        file = File(file.name, ascii_compatible(file.content))
        read = _reader_of(file, _TEXT) or _read_delimited
        if read is nmea.read_nmea and _is_by_number(
            context
        ):  # the user counts a sentence's own fields
            read = _read_delimited
    return [layouts.with_roles(table, context) for table in read(file, context)]


def _reader_of(file: File, formats: _Formats) -> _Reader | None:
    return next((read for is_it, read in formats.items() if is_it(file.content)), None)


def _read_delimited(file: File, context: Context) -> list[Table]:
    content = (not _is_by_number(context) and labelled.as_table(file.content)) or file.content
    return [read_rich_cells(file.name, content) or DelimitedTable(file.name, content)]


def _is_by_number(context: Context) -> bool:
    return any(str(name).isdecimal() for name in (context.declared.columns or {}).values())
