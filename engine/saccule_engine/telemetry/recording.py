"""Samples as the user gave them, before any question of units or axes."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notice, Notices

AXES = "xyz"
LARGEST_VALUE = 1e15  # samples are clipped to it, so that a wild one cannot overflow unnoticed


def _roles(quantity: str, components: Iterable[str]) -> tuple[str, ...]:
    return tuple(f"{quantity}.{component}" for component in components)


QUANTITIES = {
    "acceleration": _roles("acceleration", AXES),
    "position": _roles("position", AXES),
    "speed": ("speed",),
    "velocity": _roles("velocity", AXES),
    "coordinates": ("latitude_deg", "longitude_deg"),
    "orientation": _roles("orientation", "wxyz"),
    "euler_deg": _roles("euler_deg", ("roll", "pitch", "yaw")),
    "heading_deg": ("heading_deg",),
    "angular_velocity": _roles("angular_velocity", AXES),
    "altitude_m": ("altitude_m",),
}
"""Each with its components' roles. The first that a recording has gives the ride its clock."""
ROLES = {role: (name, at) for name, roles in QUANTITIES.items() for at, role in enumerate(roles)}
ANGLES = ("orientation", "euler_deg", "heading_deg")


@dataclass(frozen=True)
class Clock:
    name: str
    time_s: Floats  # from `origin_s`, so that nanoseconds since 1970 keep their precision
    origin_s: float = 0.0
    unit: str | None = None  # of the numbers in a file


@dataclass(frozen=True)
class Channel:
    """One measured quantity, on its own clock."""

    values: Floats  # [sample, component]; an axis that was not given is zero
    clock: Clock | None
    unit: str | None = None  # where the file says
    columns: Mapping[str, str] = field(default_factory=dict)  # by role, for the axes it has
    notices: Sequence[Notice] = ()  # of a spare channel: they apply only if it is used
    is_in_world: bool | None = None  # a velocity's axes are the world's or the body's, if known


class Unused(BaseModel, frozen=True):
    """A column or topic that looks like motion and was not used."""

    name: str
    reason: str


@dataclass
class Recording:
    """`channels` are the reading that the names suggest, and `spares` the file's other quantities.

    All describe one body, on one set of axes. A spare checks the channels, and may replace one.
    """

    channels: dict[str, Channel]
    columns: dict[str, str] = field(default_factory=dict)  # which column was taken for what
    notices: Notices = field(default_factory=Notices)
    declared: dict[str, Any] = field(default_factory=dict)  # what the file says of itself
    offered: list[str] | None = None  # all of the file's columns
    evidence: dict[str, str] = field(default_factory=dict)  # why the columns were taken so
    spares: dict[str, Channel] = field(default_factory=dict)
    unused: list[Unused] = field(default_factory=list)  # neither a channel nor a spare


def check_roles(roles: Set[str]) -> None:
    given = {ROLES[role][0] for role in roles}
    if not given - {"angular_velocity", "altitude_m"}:
        raise InputError(
            "no_motion",
            "There is no axis of acceleration or position. Give at least one of x, y and z, or "
            "speed, or latitude_deg with longitude_deg.",
        )
    if "heading_deg" in given and "euler_deg.yaw" not in roles:  # as a ship logs its attitude
        given.discard("euler_deg")
    for rivals in (("acceleration", "position"), ANGLES):
        if len(both := [name for name in rivals if name in given]) > 1:
            raise InputError("invalid_request", f"Give {both[0]} or {both[1]}, not both.")


def check_arrays(arrays: Mapping[str, Floats]) -> int:
    """The number of samples in arrays named as in a request, such as `acceleration.x`."""
    _check_names(tuple(arrays))
    lengths = set(map(len, arrays.values()))
    if 0 in lengths:
        name = next(name for name, array in arrays.items() if not array.size)
        raise InputError("empty", f"{name} is empty. Give it samples, or leave it out.")
    if len(lengths) > 1:
        counts = ", ".join(f"{name} has {len(array):,}" for name, array in arrays.items())
        raise InputError(
            "ragged", f"The arrays differ in length: {counts}. Give each one value a sample."
        )
    return lengths.pop()


@lru_cache(256)  # a stream's chunks all have the same
def _check_names(names: tuple[str, ...]) -> None:
    check_roles(set(names) - {"time_s"})
    if ("latitude_deg" in names) != ("longitude_deg" in names):
        raise InputError("invalid_request", "Give latitude_deg and longitude_deg together.")


def by_quantity(arrays: Mapping[str, Floats]) -> dict[str, Floats]:
    """[sample, component]. An axis that was not given is zero."""
    samples = check_arrays(arrays)
    values: dict[str, Floats] = {}
    for name, array in arrays.items():
        if name != "time_s":
            quantity, at = ROLES[name]
            if quantity not in values:
                values[quantity] = np.zeros((samples, len(QUANTITIES[quantity])))
            values[quantity][:, at] = array
    for whole in (*values.values(), *([arrays["time_s"]] if "time_s" in arrays else [])):
        if np.count_nonzero(np.isfinite(whole)) < whole.size:
            name = next(name for name, array in arrays.items() if not np.isfinite(array).all())
            sample = int(np.argmin(np.isfinite(arrays[name])))
            raise InputError("not_finite", f"{name}[{sample}] is not a finite number. Remove it.")
    return values


def from_arrays(arrays: Mapping[str, Floats]) -> Recording:
    clock = Clock("time_s", arrays["time_s"]) if "time_s" in arrays else None
    return Recording(
        {
            name: Channel(each, clock, columns={r: r for r in QUANTITIES[name] if r in arrays})
            for name, each in by_quantity(arrays).items()
        }
    )


def columns_of(channels: Mapping[str, Channel]) -> dict[str, str]:
    """Return the column of each role that is given. A channel that names none has every axis."""
    return {
        role: column
        for name, channel in channels.items()
        for role, column in (channel.columns or {r: r for r in QUANTITIES[name]}).items()
    }
