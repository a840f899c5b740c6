"""Samples as the user gave them, before any question of units or axes."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Floats
from engine.errors import InputError
from engine.notices import Notices

AXES = "xyz"


@dataclass(frozen=True)
class Channel:
    """One measured quantity, on its own clock."""

    values: Floats  # [sample, axis]; an axis that was not given is zero
    time_s: Floats | None
    clock_name: str = "time_s"
    unit: str | None = None  # where the file says


@dataclass
class Recording:
    channels: dict[str, Channel]
    columns: dict[str, str] = field(default_factory=dict)  # which column was taken for what
    notices: Notices = field(default_factory=Notices)


def check_arrays(arrays: Mapping[str, Floats]) -> int:
    """The number of samples in arrays named as in a request, such as `acceleration.x`."""
    lengths = {name: len(array) for name, array in arrays.items()}
    if not any(name.startswith("acceleration.") for name in arrays):
        raise InputError("no_motion", "acceleration has no axis. Give at least one of x, y and z.")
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
    values = np.zeros((check_arrays(arrays), 3))
    for index, axis in enumerate(AXES):
        values[:, index] = arrays.get(f"acceleration.{axis}", 0.0)
    return Recording({"acceleration": Channel(values, arrays.get("time_s"))})
