"""One synthetic drive, for tables that are headed as public logs are."""

import numpy as np

from engine_tests.drives import Drive, dose
from engine_tests.rides import clock, read
from saccule_engine.core.gravity import G

TIME_S = clock(40, 10)
DRIVE = Drive.at(TIME_S)
(X, Y, ZERO), (AX, AY, _) = DRIVE.position.T, DRIVE.acceleration.T
SPEED, YAW, RATE, HEADING = DRIVE.speed, DRIVE.yaw, DRIVE.yaw_rate, DRIVE.heading_deg
VX, VY = SPEED * np.cos(YAW), SPEED * np.sin(YAW)
LATITUDE, LONGITUDE = DRIVE.coordinates[0], (DRIVE.coordinates[1] + 191) % 360 - 180
MS = (1000 * TIME_S).round().astype(int)
NOISE = np.random.default_rng(0).normal(0, 1, (9, len(TIME_S)))
FORCE = np.stack([AX, AY, ZERO + G]) + 0.05 * NOISE[:3]
SPIN = np.stack([ZERO, ZERO, RATE]) + 0.002 * NOISE[3:6]
FIELD = np.array([[20], [-5], [40]]) + NOISE[6:]
DOSE = dose(read(DRIVE.odometry()))


def rows(*columns, separator=","):
    """A column is an array, [row] or [axis, row], or one value for every row."""
    cells = []
    for column in map(np.asarray, columns):
        table = np.broadcast_to(column, (*column.shape[:-1], len(TIME_S)))
        cells += np.atleast_2d(table).tolist()
    return [separator.join(map(str, row)) for row in zip(*cells, strict=True)]


def log(header, *columns, separator=","):
    return "\n".join([*filter(None, [header]), *rows(*columns, separator=separator), ""])


def in_turns(header, *kinds):
    """Each kind of row is a list of columns."""
    turns = zip(*(rows(*columns) for columns in kinds), strict=True)
    return "\n".join([*filter(None, [header]), *(row for turn in turns for row in turn), ""])


def whole(values):
    return np.round(values).astype(int)


def doubts(ride):
    return [warning.code for warning in ride.reading.warnings if warning.is_doubt]


def unused(ride):
    return {each.name: each.reason for each in ride.reading.input.unused}
