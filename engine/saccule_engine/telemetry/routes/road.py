"""A road as a file gives it: points, and perhaps speeds and stops."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.errors import InputError, choice
from saccule_engine.telemetry.units import EARTH_RADIUS_M, M_S_PER_UNIT

M_PER_DEG = np.radians(EARTH_RADIUS_M)
_STANDING_M_S = 0.3
_UNLIKELY_M_S = 42.0  # as a whole road's usual speed, so it is more likely in another unit
_FASTEST_M_S = 150.0
_MOST_COMPARISONS = 1e8
_JOINED_M = 50.0  # between the end of one line and the start of the next


@dataclass(frozen=True)
class Road:
    degrees: Floats  # [point, 2]: latitude and longitude
    speeds_m_s: Floats  # from each point to the next, and NaN where the file has none
    stops: Integers = field(default_factory=lambda: np.zeros(0, np.int64))  # indexes of points
    stated_m: float | None = (
        None  # the length that a router gave with a shape it may have simplified
    )

    @classmethod
    def through(cls, degrees: Floats) -> Self:
        """Return a road with no speeds. Places are personal, so an error gives no coordinate."""
        if len(degrees) < 2:
            raise InputError("too_short", "A road needs at least two points. Send its whole shape.")
        is_sound = (np.abs(degrees) <= (90, 360)).all(axis=1)
        if not is_sound.all():
            raise InputError(
                "bad_coordinates",
                f"Point {np.argmin(is_sound) + 1:,} of the road is not on the Earth. Give decimal "
                "degrees (WGS 84), and check the order: GeoJSON has the longitude first.",
            )
        return cls(degrees, np.full(len(degrees) - 1, np.nan))

    def with_speeds(self, speeds: Floats, unit: str | None) -> Self:
        """Take a speed for each point or each segment. Where it falls to zero there is a stop."""
        speeds_m_s = np.where(speeds >= 0, speeds, np.nan) * M_S_PER_UNIT[unit or "m/s"]
        is_standing, is_moving = speeds_m_s < _STANDING_M_S, speeds_m_s >= _STANDING_M_S
        if not is_moving.any():  # a column that the file's maker left empty
            return self
        usual_m_s = np.median(speeds_m_s[is_moving])
        if usual_m_s > (_FASTEST_M_S if unit else _UNLIKELY_M_S):
            raise InputError(
                "ambiguous_unit",
                f"The road's speeds are about {usual_m_s:.3g} if they are in {unit or 'm/s'}, "
                "which is very fast. Give motion.speed_unit (--speed-unit).",
                choices=[choice(f"Speeds in {name}", speed_unit=name) for name in M_S_PER_UNIT],
            )
        begins, ends = np.flatnonzero(np.diff(np.r_[0, is_standing, 0])).reshape(-1, 2).T
        moving = np.where(is_moving, speeds_m_s, np.nan)
        if len(speeds) == len(self.degrees):
            moving = np.fmax(moving[:-1], moving[1:])
        return type(self)(self.degrees, moving, (begins + ends - 1) // 2, self.stated_m)

    def with_stops_at(self, degrees: Floats) -> Self:
        """Stop where the road first comes nearest to each place, if it passes by it."""
        if len(degrees) * len(self.degrees) > _MOST_COMPARISONS:
            raise InputError("too_large", "The road has too many stops. Split it, or mark fewer.")
        road, stops = self, list(self.stops)
        for place in degrees:
            scale = M_PER_DEG * np.array([1, np.cos(np.radians(place[0]))])
            starts, steps = (road.degrees[:-1] - place) * scale, np.diff(road.degrees, axis=0)
            ways = steps * scale
            shares = np.clip(-(starts * ways).sum(1) / np.maximum((ways**2).sum(1), 1e-9), 0, 1)
            misses_m = np.hypot(*(starts + shares[:, None] * ways).T)
            if misses_m[at := int(np.argmin(misses_m))] <= _JOINED_M:
                point = road.degrees[at] + shares[at] * steps[at]
                speeds_m_s = np.insert(road.speeds_m_s, at, road.speeds_m_s[at])
                road = type(self)(np.insert(road.degrees, at + 1, point, axis=0), speeds_m_s)
                stops = [*(stop + (stop > at) for stop in stops), at + 1]
        return replace(road, stops=np.array(sorted(stops), np.int64))

    @property
    def steps_m(self) -> Floats:
        return steps_between(self.degrees)

    @property
    def along_m(self) -> Floats:
        return distances_along(self.steps_m)

    def reversed(self) -> Self:
        last = len(self.degrees) - 1
        return type(self)(self.degrees[::-1], self.speeds_m_s[::-1], last - self.stops[::-1])


def steps_between(degrees: Floats) -> Floats:
    """Return [segment, 2], east and north. Each has its own scale, so no projection distorts it."""
    north, east = np.diff(degrees, axis=0).T
    east = (east - 360 * np.rint(east / 360)) * np.cos(np.radians(degrees[1:, 0] - north / 2))
    return np.asarray(M_PER_DEG * np.stack([east, north], axis=1), np.float64)


def distances_along(steps_m: Floats) -> Floats:
    return np.append(0.0, np.cumsum(np.hypot(*steps_m.T)))


def joined(roads: Sequence[Road], *, stops_between: bool = False) -> Road:
    starts = np.cumsum([0, *(len(road.degrees) for road in roads[:-1])])
    stops = [road.stops + start for road, start in zip(roads, starts, strict=True)]
    return Road(
        np.concatenate([road.degrees for road in roads]),
        np.concatenate([np.append(road.speeds_m_s, np.nan) for road in roads])[:-1],
        np.sort(np.concatenate([*stops, starts[1:]] if stops_between else stops)),
    )


def chained(lines: Iterable[Road]) -> list[Road]:
    """Join lines that go on from each other. The rest, as from the same start, are other routes."""
    chains: list[list[Road]] = []
    for line in lines:
        start, end = line.degrees[[0, -1]]
        if not chains:
            chains.append([line])
            continue
        chain = chains[-1]
        first, last = chain[0].degrees[0], chain[-1].degrees[-1]
        onward_m, backward_m = _apart_m(last, start), _apart_m(last, end)
        is_rival = _apart_m(first, start) <= min(_JOINED_M, onward_m + 1)
        if is_rival or min(onward_m, backward_m) > _JOINED_M:
            chains.append([line])
        else:
            chain.append(line if onward_m <= backward_m else line.reversed())
    return [joined(chain) for chain in chains]


def _apart_m(one: Floats, other: Floats) -> float:
    return float(np.hypot(*steps_between(np.array([one, other]))[0]))
