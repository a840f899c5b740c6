"""Tables over the drive, as scalar kernels read them."""

from engine.afferents.statistics import DRIVE_LIMIT_HZ
from engine.arrays import Floats
from engine.jit import inline


@inline
def drive_along(directions: Floats, neuron: int, drive_hz: Floats) -> float:
    x, y, z = directions[0, neuron], directions[1, neuron], directions[2, neuron]
    return float(x * drive_hz[0] + y * drive_hz[1] + z * drive_hz[2])


@inline
def at_drive(table: Floats, drive_hz: float) -> float:
    """Interpolated in a table with one value for each of DRIVES_HZ."""
    return interpolated(table, min(max(drive_hz, -DRIVE_LIMIT_HZ), DRIVE_LIMIT_HZ) + DRIVE_LIMIT_HZ)


@inline
def interpolated(table: Floats, place: float) -> float:
    """`place` is an index with a fraction, below the last."""
    row = int(place)
    return float(table[row] + (place - row) * (table[row + 1] - table[row]))
