"""One synthetic ride, written as files in many ways."""

import numpy as np

from engine_tests.rides import clock, wave
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source

TIME_S = clock(6)
FORCE = np.stack([wave(TIME_S, 0.5, 0.3), wave(TIME_S, 1, 0.2), 9.81 + wave(TIME_S, 0.5, 1)], 1)
FORCE = FORCE.round(4)
SPIN = np.stack([wave(TIME_S, 1, 0.01), wave(TIME_S, 2, 0.02), wave(TIME_S, 0.5, 0.3)], 1).round(4)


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


def read(*contents, limits=None, **declared):
    """Each is text, bytes, or a name with either."""
    named = [each if isinstance(each, tuple) else ("ride.csv", each) for each in contents]
    files = [File(name, data.encode() if isinstance(data, str) else data) for name, data in named]
    return Source(DeclaredForFiles(**declared), files).read(limits or Limits())


def assert_is_the_ride(ride, with_spin=False):
    np.testing.assert_allclose(ride.motion.time_s, TIME_S, atol=2e-6)
    expected = np.hstack([FORCE, SPIN]) if with_spin else FORCE
    np.testing.assert_allclose(ride.motion.values, expected, atol=2e-4)
