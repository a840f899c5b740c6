"""A recording's channels on one repaired clock, still in the user's units and axes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.clock import Timeline, repair_clock
from saccule_engine.telemetry.recording import QUANTITIES, Channel, check_roles, columns_of

LEAST_COVERAGE = 0.67  # a source that covers less of a ride cannot stand for all of it
_FASTER = 1.5  # a sensor with this many times the samples is averaged
_SLACK_S = 1.0  # sensors of one device start and stop a little apart


@dataclass(frozen=True)
class Track:
    time_s: Floats
    values: dict[str, Floats]  # by quantity

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, samples: slice | Mask) -> "Track":
        return Track(self.time_s[samples], {name: v[samples] for name, v in self.values.items()})

    def then(self, later: "Track") -> "Track":
        values = {name: np.concatenate([v, later.values[name]]) for name, v in self.values.items()}
        return Track(np.concatenate([self.time_s, later.time_s]), values)


def on_one_clock(
    channels: Mapping[str, Channel], declared_hz: float | None, limits: Limits, notices: Notices
) -> tuple[Track, Timeline]:
    """Also the main channel's timeline. The track's time is counted from its first sample."""
    check_roles(columns_of(channels).keys())
    channels = {name: channels[name] for name in QUANTITIES if name in channels}
    main = next(iter(channels.values()))
    timeline = repair_clock(main.clock, len(main.values), declared_hz, limits, notices)
    values = {}
    for name, channel in channels.items():
        if channel.clock is main.clock and len(channel.values) == len(main.values):
            values[name] = channel.values[timeline.order]
        else:
            own_hz = None if channel.clock else declared_hz
            own = repair_clock(channel.clock, len(channel.values), own_hz, limits, notices)
            values[name] = _moved(name, channel, own, timeline, notices)
    return Track(timeline.time_s, values), timeline


def on_timeline(
    name: str, channel: Channel, main: Timeline, declared_hz: float | None, limits: Limits
) -> Floats:
    """Return a channel's values at another's times, with no warnings."""
    own_hz = None if channel.clock else declared_hz
    own = repair_clock(channel.clock, len(channel.values), own_hz, limits, Notices())
    return _moved(name, channel, own, main, Notices())


def offset_s(name: str, own: Timeline, main: Timeline, notices: Notices) -> float:
    """When `own` starts, on the main clock. Clocks with no stamps are taken to start together."""
    start_s = 0.0 if own.start_s is None or main.start_s is None else own.start_s - main.start_s
    covered_s = min(start_s + own.duration_s, main.duration_s) - max(start_s, 0)
    if covered_s <= 0:
        raise InputError(
            "no_overlap",
            f"{name} starts {start_s:+.6g} s from the rest, so they do not overlap. Send "
            "recordings of one ride, timed by one clock.",
        )
    if covered_s < main.duration_s - _SLACK_S:
        notices.add(
            "partial_overlap",
            f"{name} covers {covered_s:.0f} s of the {main.duration_s:.0f} s, and is left out of "
            "the rest.",
            is_doubt=covered_s < LEAST_COVERAGE * main.duration_s and name != "angular_velocity",
        )
    return start_s


def _moved(name: str, channel: Channel, own: Timeline, main: Timeline, notices: Notices) -> Floats:
    time_s, values = own.time_s + offset_s(name, own, main, notices), channel.values[own.order]
    if name == "orientation":  # q and -q are one turn; between them lies nonsense
        flips = np.einsum("ij,ij->i", values[1:], values[:-1]) < 0
        values = values * np.cumprod(np.where(np.append(False, flips), -1, 1))[:, None]
        return _interpolated(main.time_s, time_s, values)
    if name in ("euler_deg", "heading_deg"):
        return _interpolated(main.time_s, time_s, np.unwrap(values, period=360, axis=0))
    if name in ("speed", "velocity", "coordinates", "altitude_m"):  # a zero would be a leap
        return _interpolated(main.time_s, time_s, values)
    if own.sample_rate_hz > _FASTER * main.sample_rate_hz:
        moved = _averaged(main.time_s, time_s, values)
    else:
        moved = _interpolated(main.time_s, time_s, values)
    slack_s = 2 / own.sample_rate_hz
    is_missing = (main.time_s < time_s[0] - slack_s) | (main.time_s > time_s[-1] + slack_s)
    is_missing |= np.isin(np.searchsorted(time_s, main.time_s, "right") - 1, own.gaps)
    if own.gaps.size:
        notices.add(
            "gaps",
            f"{name} has {own.gaps.size:,} gap(s), the first at {time_s[own.gaps[0]]:.1f} s. It is "
            "taken as zero there.",
        )
    moved[is_missing] = 0
    return moved


def _interpolated(new_s: Floats, time_s: Floats, values: Floats) -> Floats:
    return np.stack([np.interp(new_s, time_s, column) for column in values.T], axis=1)


def _averaged(new_s: Floats, time_s: Floats, values: Floats) -> Floats:
    """The mean around each new sample, so that a faster sensor's vibration does not alias."""
    edges_s = np.concatenate([new_s[:1], (new_s[1:] + new_s[:-1]) / 2, new_s[-1:]])
    areas = np.cumsum((values[1:] + values[:-1]) / 2 * np.diff(time_s)[:, None], axis=0)
    integral = _interpolated(edges_s, time_s, np.vstack([np.zeros(values.shape[1]), areas]))
    return np.asarray(np.diff(integral, axis=0) / np.diff(edges_s)[:, None], np.float64)
