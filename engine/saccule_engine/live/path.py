"""The positions, speeds and orientations of a candidate or of a stream's last samples, in SI."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.triples import row, set_row
from saccule_engine.live.feed import Feed
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.pose_rows import POSITION, SPEED, TURN, PoseRows, turn_of
from saccule_engine.telemetry.convert.poses import inverse, to_body
from saccule_engine.telemetry.track import Track

_pose_rows = lru_cache(256)(PoseRows)


@dataclass(frozen=True)
class Path:
    rows: Floats  # as in pose_rows.py
    conventions: Conventions
    origin: Floats  # the place on the Earth from which coordinates are measured

    @classmethod
    def of(cls, track: Track, conventions: Conventions, past: "Path | None") -> Self | None:
        if not conventions.has_poses:
            return None
        origin = past.origin.copy() if past else np.zeros(2)
        return cls(_pose_rows(conventions).of(track, origin), conventions, origin)

    @classmethod
    def at_end_of(cls, feed: Feed) -> Self | None:
        state, conventions = feed.state, feed.record.conventions
        if not conventions or len(state.get("converter.tail", ())) < 3:
            return None
        return cls(state["converter.tail"], conventions, state["converter.origin"])

    @property
    def time_s(self) -> Floats:
        return self.rows[:, 0]

    @property
    def position(self) -> Floats:
        return self.rows[:, POSITION:TURN]

    @property
    def speed(self) -> Floats:
        return self.rows[:, SPEED]

    @property
    def has_place(self) -> bool:
        return bool(self.conventions.position_unit) or self.conventions.has_coordinates

    @property
    def has_velocity(self) -> bool:
        """False for an accelerometer with an orientation."""
        return self.has_place or bool(self.conventions.speed_unit)

    def shares_world_with(self, other: "Path") -> bool:
        """Whether the two paths' positions and directions of travel can be compared."""
        return self._world == other._world

    def gravity(self) -> Floats:
        """Return the force that a body at rest would feel in each orientation."""
        return self.in_body(np.tile([0.0, 0.0, G], (len(self.rows), 1)))

    def driven_velocity(self) -> Floats:
        """Return the part of the velocity that the speed gives, on the world's axes."""
        return _turned(self.rows, np.outer(self.speed, [1.0, 0.0, 0.0]), True)

    def in_body(self, vectors: Floats) -> Floats:
        """Turn each vector from the world's axes to those of its row."""
        return _turned(self.rows, np.ascontiguousarray(vectors), False)

    @property
    def _world(self) -> tuple[bool, ...]:
        taken = self.conventions
        has_speed = bool(taken.speed_unit)
        has_course = has_speed and taken.has_orientation
        return self.has_place, taken.has_coordinates, has_speed, has_course


@kernel
def _turned(rows: Floats, vectors: Floats, is_to_world: bool) -> Floats:
    turned = np.empty_like(vectors)
    for i in range(len(vectors)):
        turn = turn_of(rows, i)
        set_row(turned, i, to_body(inverse(turn) if is_to_world else turn, row(vectors, i)))
    return turned
