"""Motion as the pipeline takes it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.arrays import Floats, Floats32

Signal = Literal["force", "spin", "gravity", "scene_force", "scene_spin"]
"""Three columns each.

force is specific force, +G on z at rest, and spin is angular velocity. gravity is the part of the
force that the user's input lacked. The scene's two are what a virtual camera's path implies.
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


def joined(parts: list[Motion]) -> Motion:
    return Motion(
        np.concatenate([part.time_s for part in parts]),
        np.concatenate([part.values for part in parts]),
    )
