"""Columns that are read only to judge others by."""

from dataclasses import replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.conventions import paths
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Channel
from saccule_engine.telemetry.tables.channels import read_channels
from saccule_engine.telemetry.tables.vectors import Vector
from saccule_engine.telemetry.units import EARTH_RADIUS_M

_HALF_STRIDE_S = 0.25


def all_rows(vector: Vector | None, declared: DeclaredForFiles) -> Channel | None:
    """All of a vector's rows, to judge by. Its faults are reported only if it is chosen."""
    if vector is None:
        return None
    try:
        return read_channels({"": vector}, {}, declared, Notices())[0][""]
    except InputError:
        return None


def times_s(channel: Channel, declared: DeclaredForFiles) -> Floats:
    if channel.clock:
        return np.clip(channel.clock.time_s + channel.clock.origin_s, -1e15, 1e15)
    return np.arange(len(channel.values)) / (declared.sample_rate_hz or 1.0)


def speed_ratio(path: Channel, speed: Channel, declared: DeclaredForFiles) -> float | None:
    middles_s, velocity = paths.strides(times_s(path, declared), path.values)
    stated = np.interp(middles_s, times_s(speed, declared), speed.values[:, 0])
    return paths.ratio(np.linalg.norm(velocity, axis=1), np.abs(stated))


def speed_gains(
    speed: Channel, force: Channel, declared: DeclaredForFiles
) -> tuple[Floats, Floats]:
    """The speed's rate of change, and the force's axes at the same times."""
    middles_s, gained = paths.strides(times_s(speed, declared), speed.values)
    time_s = times_s(force, declared)
    areas = np.cumsum(force.values * np.diff(time_s, prepend=time_s[0])[:, None], axis=0)
    late, early = (
        np.stack([np.interp(middles_s + half_s, time_s, area) for area in areas.T], axis=1)
        for half_s in (_HALF_STRIDE_S, -_HALF_STRIDE_S)
    )
    return gained[:, 0], (late - early) / (2 * _HALF_STRIDE_S)


def in_metres(fixes: Channel) -> Channel:
    """Latitude and longitude as a path, with x east and y north."""
    latitude, longitude = np.radians(fixes.values).T
    east, north = longitude * np.cos(latitude[0]), latitude
    return replace(fixes, values=EARTH_RADIUS_M * np.stack([east, north, 0 * east], 1), unit="m")
