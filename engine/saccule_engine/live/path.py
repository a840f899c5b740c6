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
from saccule_engine.telemetry.conventions.form import Form, Translation
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.pose_rows import (
    POSITION,
    SPEED,
    TURN,
    VELOCITY,
    PoseRows,
    turn_of,
)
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
        state, conventions = feed.state.converter, feed.record.conventions
        if not (conventions and state and state.path) or len(state.path.tail) < 3:
            return None
        return cls(state.path.tail, conventions, state.path.origin)

    @property
    def time_s(self) -> Floats:
        return self.rows[:, 0]

    @property
    def position(self) -> Floats:
        return self.rows[:, POSITION:TURN]

    @property
    def form(self) -> Form:
        return self.conventions.form

    @property
    def has_velocity(self) -> bool:
        """False for an accelerometer with an orientation."""
        return self.form.translation not in (Translation.NONE, Translation.ACCELERATION)

    def shares_world_with(self, other: "Path") -> bool:
        """Whether the two paths' positions and directions of travel can be compared."""
        is_in_world = self.form.has_track or self.form.translation is Translation.WORLD_VELOCITY
        are_turned_alike = is_in_world or self.form.has_angles == other.form.has_angles
        return self.form.translation is other.form.translation and are_turned_alike

    def gravity(self) -> Floats:
        """Return the force that a body at rest would feel in each orientation."""
        return self.in_body(np.tile([0.0, 0.0, G], (len(self.rows), 1)))

    def given_velocity(self) -> Floats:
        """Return the velocity or speed that was given as such, on the body's axes."""
        if not self.form.has_velocity:
            return np.outer(self.rows[:, SPEED], [self.form.has_speed, 0.0, 0.0])
        given = self.rows[:, VELOCITY : VELOCITY + 3]
        return self.in_body(given) if self.form.translation is Translation.WORLD_VELOCITY else given

    def in_body(self, vectors: Floats) -> Floats:
        """Turn each vector from the world's axes to those of its row."""
        return _turned(self.rows, np.ascontiguousarray(vectors), False)

    def in_world(self, vectors: Floats) -> Floats:
        return _turned(self.rows, np.ascontiguousarray(vectors), True)


@kernel
def _turned(rows: Floats, vectors: Floats, is_to_world: bool) -> Floats:
    turned = np.empty_like(vectors)
    for i in range(len(vectors)):
        turn = turn_of(rows, i)
        set_row(turned, i, to_body(inverse(turn) if is_to_world else turn, row(vectors, i)))
    return turned
