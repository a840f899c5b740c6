"""Motion as the pipeline takes it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32

Signal = Literal[
    "force",
    "spin",
    "gravity",
    "scene_force",
    "scene_spin",
    "scene_snaps",
    "scene_position",
    "scene_travel",
]
"""Three columns each.

force is specific force, +G on z at rest, and spin is angular velocity. gravity is the part of the
force that the user's input lacked. The scene's are those of a virtual camera: the force and spin
that its path implies, the angles of its snap turns added up, where it is, and its velocity
less the head's own.
"""
Layout = tuple[Signal, ...]


@dataclass(frozen=True)
class Motion:
    """Finite samples in SI units on `ros` axes. Time rises strictly, from 0 at the ride's start."""

    time_s: Floats
    values: Floats32  # [sample, column], in the order of the ride's layout; the force is first

    @property
    def force(self) -> Floats32:
        return self.values[:, :3]

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, samples: slice) -> "Motion":
        return Motion(self.time_s[samples], self.values[samples])

    def index_at(self, time_s: float) -> int:
        return int(np.searchsorted(self.time_s, time_s))


def joined(parts: Iterable[Motion]) -> Motion:
    """The buffers grow in place, so a day's ride is never in memory twice."""
    time_s, values = bytearray(), bytearray()
    for part in parts:
        time_s += np.asarray(part.time_s, np.float64).tobytes()
        values += np.asarray(part.values, np.float32).tobytes()
    columns = part.values.shape[1]
    return Motion(np.frombuffer(time_s), np.frombuffer(values, np.float32).reshape(-1, columns))
