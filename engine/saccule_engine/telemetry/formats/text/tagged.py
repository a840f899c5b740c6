"""Logs with several kinds of row, each of its own width, whose first cell says which it is.

ArduPilot's text logs name the columns in `FMT` rows, and Android's GnssLogger does in comments.
"""

import contextlib
import io
import re
from collections import defaultdict

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.text.delimited import DelimitedTable
from saccule_engine.telemetry.tables.names import quantities_in
from saccule_engine.telemetry.tables.table import Table

_ROW = re.compile(rb"([A-Za-z]\w{1,23}),")
_NAMES = re.compile(rb"# ?(\w{2,24}),(.+)|FMT, *\d+, *\d+, *(\w{2,24}), *\w+,(.+)")
_VALUE = re.compile(rb", *-?\d")
_HEAD_BYTES = 2**16
_MOST_KINDS = 300
_FEWEST_ROWS = 10
_RIDE = ("acceleration", "angular_velocity", "coordinates", "speed")


def is_tagged(content: bytes) -> bool:
    lines = [line for line in content[:_HEAD_BYTES].splitlines()[:-1] if line[:1] not in b"#"]
    rows = [(found[1], line.count(b",")) for line in lines if (found := _ROW.match(line))]
    if len(rows) < max(_FEWEST_ROWS, 0.9 * len(lines)) or not _VALUE.search(lines[0]):
        return False  # in the last case it has one header for all its rows
    later = set(rows[len(rows) // 2 :])  # a header and a preamble come before these
    is_mixed = len({width for _, width in later}) > 1 and len(later) == len(dict(later))
    return is_mixed or sum(tag == b"FMT" for tag, _ in rows) >= _FEWEST_ROWS


def read_tagged(file: File, context: Context) -> list[Table]:
    """A table for each kind of row that may tell motion, named by its tag."""
    headers: dict[bytes, bytes] = {}
    rows: dict[bytes, bytearray] = defaultdict(bytearray)
    for line in io.BytesIO(file.content):
        if named := _NAMES.match(line):
            if len(headers) < _MOST_KINDS:
                headers[named[1] or named[3]] = (named[2] or named[4]).strip() + b"\n"
        elif (row := _ROW.match(line)) and (row[1] in rows or len(rows) < _MOST_KINDS):
            rows[row[1]] += line[row.end() :]
    tables: list[Table] = []
    for tag, cells in rows.items():
        name, is_named = tag.decode(), tag in headers
        if cells.count(b"\n") < _FEWEST_ROWS:
            continue
        with contextlib.suppress(InputError):  # rows of text, such as a log's messages
            table = DelimitedTable(name, headers.get(tag, b"") + bytes(cells))
            table.row_word = f"Among the {name} rows, line"
            is_motion = any(m and m.quantity in _RIDE and not m.is_loose for m in table.meanings())
            is_sensor = quantities_in(name.lower()) or re.search("(?i)imu|gps|gnss", name)
            is_wanted = context.declared.topic == name
            tables += [table] if is_wanted or (is_motion if is_named else is_sensor) else []
    return tables
