"""Where a ride is at each moment. Places are personal data, and never go into a message."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.jit import kernel
from saccule_engine.core.stored_arrays import NamedArrays

_HELD_S = 5.0  # how long before the first fix, or after the last, that fix stands for the place
_FARTHEST_M = 1e9  # anything beyond is a logger's code for no value


@dataclass(frozen=True)
class Places:
    """Fixes on the ride's clock, in order of time. There may be none yet."""

    time_s: Floats
    points: Floats  # [fix, 2]: latitude and longitude in degrees, or x and y in metres
    is_geographic: bool

    def at(self, time_s: Floats) -> Floats:
        """Return [time, 2], interpolated between fixes, and NaN far outside them."""
        fixes_s, points = (np.require(a, float, ["C", "W"]) for a in (self.time_s, self.points))
        return _interpolated(fixes_s, points, np.ascontiguousarray(time_s), self.is_geographic)

    def only_at(self, time_s: Floats) -> Self:
        """Return fixes at these rising times alone, for which `at` answers as before."""
        points = self.at(time_s)
        is_known = ~np.isnan(points[:, 0])
        return type(self)(time_s[is_known], points[is_known], self.is_geographic)

    def after(self, time_s: float) -> Self:
        begin = self.time_s.searchsorted(time_s, "right")
        return type(self)(self.time_s[begin:], self.points[begin:], self.is_geographic)

    def then(self, later: "Places") -> Self:
        kept = self.time_s.searchsorted(later.time_s[0]) if len(later.time_s) else None
        time_s = np.concatenate([self.time_s[:kept], later.time_s])
        return type(self)(
            time_s, np.concatenate([self.points[:kept], later.points]), self.is_geographic
        )

    def shifted(self, by_s: float) -> Self:
        return type(self)(self.time_s + by_s, self.points, self.is_geographic)

    def packed(self) -> NamedArrays:
        return {"time_s": self.time_s, "degrees" if self.is_geographic else "metres": self.points}

    @classmethod
    def unpacked(cls, stored: NamedArrays) -> Self | None:
        if not stored:
            return None
        is_geographic = "degrees" in stored
        return cls(
            stored["time_s"], stored["degrees" if is_geographic else "metres"], is_geographic
        )


def from_coordinates(time_s: Floats, degrees: Floats, *, is_live: bool = False) -> Places | None:
    """Take latitudes and longitudes. Receivers write zeros or a code until they have a fix."""
    latitude, longitude = np.abs(degrees.T)
    is_fix = (latitude <= 90) & (longitude <= 360) & (latitude + longitude > 0)
    return Places(*_where(is_fix, time_s, degrees), True) if is_live or is_fix.any() else None


def from_position(time_s: Floats, metres: Floats, *, is_live: bool = False) -> Places | None:
    """Take positions on `ros` axes. A whole ride that only heaves has no path on the ground."""
    is_fix = (np.abs(metres[:, 0]) < _FARTHEST_M) & (np.abs(metres[:, 1]) < _FARTHEST_M)
    time_s, points = _where(is_fix, time_s, metres)
    return Places(time_s, points, False) if is_live or points.any() else None


def _where(is_fix: Mask, time_s: Floats, points: Floats) -> tuple[Floats, Floats]:
    """A mask picks from one column several times as fast as it picks whole rows."""
    fixes_s = time_s[is_fix]
    fixes = np.empty((len(fixes_s), 2))
    fixes[:, 0], fixes[:, 1] = points[:, 0][is_fix], points[:, 1][is_fix]
    return fixes_s, fixes


@kernel
def _interpolated(fixes_s: Floats, points: Floats, time_s: Floats, is_geographic: bool) -> Floats:
    found = np.full((len(time_s), 2), np.nan)
    for row, now_s in enumerate(time_s):
        if not len(fixes_s) or not fixes_s[0] - _HELD_S <= now_s <= fixes_s[-1] + _HELD_S:
            continue
        later = np.searchsorted(fixes_s, now_s, "right")
        before, after = max(later - 1, 0), min(later, len(fixes_s) - 1)
        span_s = fixes_s[after] - fixes_s[before]
        share = (now_s - fixes_s[before]) / span_s if span_s > 0 else 0.0
        for axis in range(2):
            turn = 360.0 if is_geographic else 0.0  # a longitude takes the short way across 180
            step = points[after, axis] - points[before, axis]
            value = points[before, axis] + share * (step - turn * np.rint(step / 360))
            found[row, axis] = value - turn * np.rint(value / 360)
    return found
