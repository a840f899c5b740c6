"""Samples as the user gave them, before any question of units or axes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.notices import Notices

AXES = "xyz"
QUANTITIES = {
    "acceleration": AXES,
    "position": AXES,
    "orientation": "wxyz",
    "angular_velocity": AXES,
}
"""Each with its components. The first that a recording has gives the ride its clock."""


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


@dataclass
class Recording:
    channels: dict[str, Channel]
    columns: dict[str, str] = field(default_factory=dict)  # which column was taken for what
    notices: Notices = field(default_factory=Notices)
    declared: dict[str, Any] = field(default_factory=dict)  # what the file says of itself
    offered: list[str] | None = None  # all of the file's columns


def check_quantities(given: set[str]) -> None:
    if not given - {"angular_velocity"}:
        raise InputError(
            "no_motion",
            "There is no axis of acceleration or position. Give at least one of x, y and z.",
        )
    if {"acceleration", "position"} <= given:
        raise InputError("invalid_request", "Give acceleration or position, not both.")


def check_arrays(arrays: Mapping[str, Floats]) -> int:
    """The number of samples in arrays named as in a request, such as `acceleration.x`."""
    lengths = {name: len(array) for name, array in arrays.items()}
    check_quantities({name.partition(".")[0] for name in arrays} - {"time_s"})
    for name, array in arrays.items():
        if not array.size:
            raise InputError("empty", f"{name} is empty. Give it samples, or leave it out.")
        if not np.isfinite(array).all():
            sample = int(np.argmin(np.isfinite(array)))
            raise InputError("not_finite", f"{name}[{sample}] is not a finite number. Remove it.")
    if len(set(lengths.values())) > 1:
        counts = ", ".join(f"{name} has {length:,}" for name, length in lengths.items())
        raise InputError(
            "ragged", f"The arrays differ in length: {counts}. Give each one value a sample."
        )
    return max(lengths.values())


def from_arrays(arrays: Mapping[str, Floats]) -> Recording:
    zeros = np.zeros(check_arrays(arrays))
    clock = Clock("time_s", arrays["time_s"]) if "time_s" in arrays else None
    channels = {}
    for quantity, components in QUANTITIES.items():
        names = [f"{quantity}.{component}" for component in components]
        if any(name in arrays for name in names):
            channels[quantity] = Channel(np.stack([arrays.get(n, zeros) for n in names], 1), clock)
    return Recording(channels)
