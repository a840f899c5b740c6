"""One population's likelihood: which drive vector explains a tick's spike counts, and how well.

Each count has the mean and variance that the neuron's interval statistics give. The likelihood's
peak is found by Fisher scoring, and its curvature there is its width. Nothing is multiplied, so
nothing underflows, and a silent neuron pulls the estimate as any other does.
"""

import numpy as np
from numpy.typing import NDArray

from saccule_engine.afferents.lookup import lanes_along
from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ, FiringStatistics
from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.lanes import WIDTH, load, store, to_float, to_word, total
from saccule_engine.core.timebase import TICK_S

LOOSE_SD_HZ = 300.0  # a tie to the last estimate, which matters only when all neurons saturate
_LONGEST_STEP_HZ = 60.0
_CLOSE_ENOUGH_HZ = 1.0
MOST_ITERATIONS = 25
_TERMS = 5  # in a row of the table


def likelihood_table(statistics: FiringStatistics, variance: Floats) -> Floats32:
    """For each drive: the mean count, its slope, slope / variance, and two terms for change.

    A drive that has changed by c since the last tick adds lead * c + bend * c^2 to the mean. The
    lead is what differs from the resting one. The bend is the rate's curvature within the tick,
    less the change of the lead along c.
    """
    mean = statistics.rate_hz * TICK_S
    slope = np.gradient(mean)
    lead = slope * (statistics.lead_s - statistics.resting_lead_s) / TICK_S
    bend = np.gradient(slope) / 24 - np.gradient(lead) / 2
    return np.stack([mean, slope, slope / variance, lead, bend], axis=1, dtype=np.float32)


def read_out(
    counts: Floats32, directions: Floats | Floats32, table: Floats32, drive: Floats
) -> Floats:
    """[tick, (estimate, variance), axis] in spikes/s. `drive` carries the last estimate.

    The neurons are padded to whole lanes.
    """
    return _read_out(counts, np.ascontiguousarray(directions, np.float32), table, drive)


@kernel
def _read_out(counts: Floats32, directions: Floats32, table: Floats32, drive: Floats) -> Floats:
    rows = np.empty(counts.shape[1], np.uint32)
    found = np.empty((_TERMS + 1, rows.size), np.float32)
    readings = np.empty((len(counts), 2, 3))
    information = np.empty((3, 3))
    covariance = np.empty((3, 3))
    score = np.empty(3)
    last = np.empty(3)
    for tick in range(len(counts)):
        for axis in range(3):
            last[axis] = drive[axis]
        for _ in range(MOST_ITERATIONS):
            _look_up(directions, table, drive, rows, found)
            _score(counts[tick], directions, found, drive, last, score, information)
            if step_uphill(drive, score, information, covariance) < _CLOSE_ENOUGH_HZ:
                break
        for axis in range(3):
            readings[tick, 0, axis] = drive[axis]
            readings[tick, 1, axis] = covariance[axis, axis]
    return readings


@inline
def step_uphill(drive: Floats, score: Floats, information: Floats, covariance: Floats) -> float:
    """Move `drive` towards the likelihood's peak, and say how far off that seemed."""
    invert(information, covariance)
    x, y, z = _dot(covariance[0], score), _dot(covariance[1], score), _dot(covariance[2], score)
    length = np.sqrt(x * x + y * y + z * z)
    damping = _LONGEST_STEP_HZ / max(length, _LONGEST_STEP_HZ)
    drive[0] += damping * x
    drive[1] += damping * y
    drive[2] += damping * z
    return float(length)


@inline
def _look_up(
    directions: Floats32, table: Floats32, drive: Floats, rows: NDArray[np.uint32], found: Floats32
) -> None:
    """Each neuron's row of the table as a column of `found`, and how far past that row it is."""
    count = rows.size
    for i in range(0, count, WIDTH):
        along = lanes_along(directions, i, drive[0], drive[1], drive[2], DRIVE_LIMIT_HZ)
        row = to_word(along + (DRIVE_LIMIT_HZ + 0.5))
        store(rows, i, row)
        store(found, _TERMS * count + i, along - (to_float(row) - DRIVE_LIMIT_HZ))
    for i in range(count):
        for term in range(_TERMS):
            found[term, i] = table[rows[i], term]


@inline
def _score(
    counts: Floats32,
    directions: Floats32,
    found: Floats32,
    drive: Floats,
    last: Floats,
    score: Floats,
    information: Floats,
) -> None:
    """The log likelihood's gradient and Fisher information at `drive`."""
    count, tie = counts.size, 1 / LOOSE_SD_HZ**2
    cx, cy, cz = drive[0] - last[0], drive[1] - last[1], drive[2] - last[2]
    sx = sy = sz = xx = yy = zz = xy = xz = yz = 0 * load(counts, 0)
    for i in range(0, count, WIDTH):
        x, y, z = load(directions, i), load(directions, count + i), load(directions, 2 * count + i)
        mean, slope, gain = load(found, i), load(found, count + i), load(found, 2 * count + i)
        lead, bend = load(found, 3 * count + i), load(found, 4 * count + i)
        change = lanes_along(directions, i, cx, cy, cz, _LONGEST_STEP_HZ)
        expected = mean + slope * load(found, _TERMS * count + i) + change * (lead + change * bend)
        pull, weight = gain * (load(counts, i) - expected), gain * slope
        sx, sy, sz = sx + pull * x, sy + pull * y, sz + pull * z
        xx, yy, zz = xx + weight * x * x, yy + weight * y * y, zz + weight * z * z
        xy, xz, yz = xy + weight * x * y, xz + weight * x * z, yz + weight * y * z
    score[0], score[1], score[2] = total(sx) - tie * cx, total(sy) - tie * cy, total(sz) - tie * cz
    information[0, 0] = total(xx) + tie
    information[1, 1] = total(yy) + tie
    information[2, 2] = total(zz) + tie
    information[0, 1] = information[1, 0] = total(xy)
    information[0, 2] = information[2, 0] = total(xz)
    information[1, 2] = information[2, 1] = total(yz)


@inline
def _dot(a: Floats, b: Floats) -> float:
    return float(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])


@inline
def invert(m: Floats, inverse: Floats) -> None:
    """A symmetric 3 x 3 inverse by cofactors; a call to LAPACK costs more than the whole tick."""
    for row in range(3):
        a, b = (row + 1) % 3, (row + 2) % 3
        for column in range(3):
            c, d = (column + 1) % 3, (column + 2) % 3
            inverse[row, column] = m[a, c] * m[b, d] - m[a, d] * m[b, c]
    scale = 1 / _dot(m[0], inverse[0])
    for row in range(3):
        for column in range(3):
            inverse[row, column] *= scale
