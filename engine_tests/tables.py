"""One synthetic ride, written as files in many ways."""

import io
import tarfile
import zipfile

import numpy as np

from engine_tests.rides import clock, wave
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.detect import read_tables
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_engine.telemetry.tables.cells import number_column, read_columns

TIME_S = clock(6)
FORCE = np.stack([wave(TIME_S, 0.5, 0.3), wave(TIME_S, 1, 0.2), 9.81 + wave(TIME_S, 0.5, 1)], 1)
FORCE = FORCE.round(4)
SPIN = np.stack([wave(TIME_S, 1, 0.01), wave(TIME_S, 2, 0.02), wave(TIME_S, 0.5, 0.3)], 1).round(4)
NS = (TIME_S * 1000).round().astype(int) * 10**6 + 1_700_000_000_123_456_789

# A car on a circle of 50 m at 10 m/s, turning left, on `ros` axes.
YAW = TIME_S / 5
PATH = np.stack([50 * np.sin(YAW), 50 - 50 * np.cos(YAW), 0 * YAW], 1)
TURN = np.stack([0 * YAW, 0 * YAW, np.sin(YAW / 2), np.cos(YAW / 2)], 1)  # x, y, z, w


def lines(header, *columns, separator=","):
    """Columns are arrays, [row] or [row, axis], or one value for every row."""
    cells = []
    for column in map(np.asarray, columns):
        table = np.broadcast_to(column.T, (*column.shape[1:], len(TIME_S)))
        cells += np.atleast_2d(table).tolist()
    rows = [separator.join(map(str, row)) for row in zip(*cells, strict=True)]
    return rows if header is None else [header, *rows]


def text(header, *columns, separator=","):
    return "\n".join(lines(header, *columns, separator=separator)) + "\n"


PLAIN = text("time,x,y,z", TIME_S, FORCE)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def as_files(contents):
    """Each is text, bytes, or a name with either."""
    named = [each if isinstance(each, tuple) else ("ride.csv", each) for each in contents]
    return [File(name, as_bytes(content)) for name, content in named]


def read(*contents, limits=None, **declared):
    return Source(DeclaredForFiles(**declared), as_files(contents)).read(limits or Limits())


def columns_of(content, *names, **declared):
    """The numbers in a file's one table, before they are given a meaning."""
    (table,) = read_tables(as_files([content]), Limits(), Notices(), DeclaredForFiles(**declared))
    columns = [number_column(table, table.names.index(name)) for name in names]
    return np.stack(list(read_columns(table, columns, Notices()).values()), 1)


def saved(save, *arguments, **named):
    buffer = io.BytesIO()
    save(buffer, *arguments, **named)
    return buffer.getvalue()


def zipped(members):
    def save(buffer):
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return saved(save)


def tarred(members):
    def save(buffer):
        with tarfile.open(fileobj=buffer, mode="w") as archive:
            for name, content in members.items():
                member = tarfile.TarInfo(name)
                member.size = len(as_bytes(content))
                archive.addfile(member, io.BytesIO(as_bytes(content)))

    return saved(save)


def assert_is_the_circle(ride):
    """Away from its ends: 2 m/s^2 to the left, and gravity."""
    middle = np.abs(ride.motion.time_s - 3) < 1.5
    assert middle.sum() > 10
    np.testing.assert_allclose(ride.motion.force[middle] - [0, 2, 9.81], 0, atol=0.06)


def assert_is_the_ride(ride, with_spin=False):
    np.testing.assert_allclose(ride.motion.time_s, TIME_S, atol=2e-6)
    expected = np.hstack([FORCE, SPIN]) if with_spin else FORCE
    np.testing.assert_allclose(ride.motion.values, expected, atol=2e-4)
