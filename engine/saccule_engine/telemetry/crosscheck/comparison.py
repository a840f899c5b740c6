"""Two readings of one ride, side by side."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.convert import band
from saccule_engine.telemetry.convert.whole import Conversion
from saccule_engine.telemetry.track import offset_s

SLOW_HZ = (0.02, 0.12)  # bends and braking, where a receiver's noise is slight
_FOLLOWS = 0.75  # the share of a variance that must be explained
_LEAST_SHARED_S = 15.0  # a shorter overlap holds too few bends to judge by


@dataclass(frozen=True)
class Bands:
    """One reading's force, [time, axis], in the band that sickens and in the slow one."""

    sickening: Floats
    slow: Floats

    @classmethod
    def of(cls, values: Floats) -> Self:
        return cls(band.filtered(values), band.filtered(values, SLOW_HZ))

    def size(self, axes: int | slice = slice(2)) -> float:
        return band.rms(self.sickening[:, axes])

    def slow_size(self, axes: int | slice = slice(2)) -> float:
        return band.rms(self.slow[:, axes])


def acceleration_of(reading: Conversion) -> Floats:
    """Return the force, less gravity wherever the reading knows how the body tilts."""
    values = reading.motion.values
    return np.asarray(
        values[:, :3] - values[:, 6:9] if "gravity" in reading.layout else values[:, :3]
    )


@dataclass(frozen=True)
class Comparison:
    own: Bands
    other: Bands
    other_starts_s: float  # on the first reading's clock
    shared_s: float

    @classmethod
    def between(cls, first: Conversion, witness: Conversion) -> Self | None:
        """Return None if they have too little time in common."""
        starts_s = offset_s("", witness.timeline, first.timeline, Notices())
        ends_s = min(first.motion.time_s[-1], starts_s + witness.motion.time_s[-1])
        grid_s = np.arange(max(0.0, starts_s), ends_s, band.STEP_S)
        if len(grid_s) * band.STEP_S < _LEAST_SHARED_S:
            return None
        # An accelerometer that feels gravity also feels the tilt that the witness may know of.
        theirs = (
            witness.motion.force if first.conventions.includes_gravity else acceleration_of(witness)
        )
        return cls(
            Bands.of(band.on_grid(first.motion.time_s, acceleration_of(first), grid_s)),
            Bands.of(band.on_grid(witness.motion.time_s + starts_s, theirs, grid_s)),
            starts_s,
            len(grid_s) * band.STEP_S,
        )

    def factor(self, axis: int, own_axes: slice = slice(2)) -> float | None:
        """Return the witness's size on an axis over the first reading's, if one follows the other.

        The first reading's level axes may be mixed in any way, as a phone's are.
        """
        own, wanted = self.own.slow[:, own_axes], self.other.slow[:, axis]
        weights = np.linalg.lstsq(own, wanted, rcond=1e-3)[0]
        explained = float(np.sum((own @ weights) ** 2) / max(wanted @ wanted, 1e-18))
        return float(np.linalg.norm(weights) / explained**0.5) if explained > _FOLLOWS else None
