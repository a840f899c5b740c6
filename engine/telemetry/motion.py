"""Motion as the pipeline takes it."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Floats32


@dataclass(frozen=True)
class Motion:
    """Finite samples in SI units on `ros` axes. Time rises strictly, from 0 at the ride's start."""

    time_s: Floats
    force: Floats32  # specific force, [sample, axis]: +G on z at rest

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, samples: slice) -> "Motion":
        return Motion(self.time_s[samples], self.force[samples])

    def index_at(self, time_s: float) -> int:
        return int(np.searchsorted(self.time_s, time_s))
