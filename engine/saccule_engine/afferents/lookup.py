"""Tables over the drive, as kernels read them."""

from saccule_engine.afferents.statistics import DRIVE_LIMIT_HZ
from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.jit import inline
from saccule_engine.core.lanes import Lanes, load


@inline
def drive_along(directions: Floats, neuron: int, drive_hz: Floats) -> float:
    x, y, z = directions[0, neuron], directions[1, neuron], directions[2, neuron]
    return float(x * drive_hz[0] + y * drive_hz[1] + z * drive_hz[2])


@inline
def lanes_along(directions: Floats32, i: int, x: float, y: float, z: float, limit: float) -> Lanes:
    """The part of a vector along the directions of the neurons from `i`, kept within `limit`."""
    count = directions.shape[1]
    along = x * load(directions, i) + y * load(directions, count + i)
    return min(max(along + z * load(directions, 2 * count + i), -limit), limit)


@inline
def at_drive(table: Floats, drive_hz: float) -> float:
    """Interpolated in a table with one value for each of DRIVES_HZ."""
    return interpolated(table, min(max(drive_hz, -DRIVE_LIMIT_HZ), DRIVE_LIMIT_HZ) + DRIVE_LIMIT_HZ)


@inline
def interpolated(table: Floats, place: float) -> float:
    """`place` is an index with a fraction, below the last."""
    row = int(place)
    return float(table[row] + (place - row) * (table[row + 1] - table[row]))
