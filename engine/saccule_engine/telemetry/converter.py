"""A track in the user's units and axes to Motion, piece by piece."""

import numpy as np

from saccule_engine.core.arrays import Floats, Mask, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.core.state import part, prefixed
from saccule_engine.telemetry import repairs
from saccule_engine.telemetry.conventions import M_PER_UNIT, Conventions
from saccule_engine.telemetry.events import Events
from saccule_engine.telemetry.gyro_units import RAD_S_PER_UNIT
from saccule_engine.telemetry.health import gyro
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import SI_PER_UNIT


class Converter:
    """`samples_expected`, where it is known, tells a few spikes from a wrong unit."""

    def __init__(self, conventions: Conventions, samples_expected: int = 0) -> None:
        self._conventions = conventions
        self._samples_expected = samples_expected
        self._columns = 3 * len(conventions.layout)
        self._checks_gyro = bool(conventions.angular_velocity_unit) and conventions.includes_gravity

    def start(self) -> StageState:
        return {
            "events": np.zeros(3, np.int64),
            "tail_given": np.zeros(1, np.int64),  # poses that are kept only as context
            **prefixed("repairs", repairs.start(self._columns)),
        }

    def advance(self, state: StageState, track: Track, *, is_last: bool) -> Motion:
        """Poses near the end are held back until the ones after them have come."""
        if self._conventions.has_poses:
            time_s, values = self._from_poses(state, track, is_last)
        else:
            time_s, values = track.time_s, self._from_sensors(track)
        mends = part("repairs", state)
        repairs.remove_spikes(mends, values, self._samples_expected)
        time_s, values = repairs.fill_gaps(mends, np.array(time_s), values)
        state |= prefixed("repairs", mends)
        motion = Motion(time_s, values.astype(np.float32))
        if self._checks_gyro:
            if "gyro.mend" not in state:
                state |= prefixed("gyro", gyro.start())
            check = gyro.watch if self._samples_expected else gyro.mend_live
            check(part("gyro", state), motion.time_s, motion.values)
        return motion

    def review(self, state: StageState, whole: Motion) -> None:
        """Mend a whole recording, in place, by what was learned from all of it."""
        if watched := part("gyro", state):
            gyro.judge(watched)
            gyro.apply(watched, whole.values)

    def report(self, state: StageState, notices: Notices) -> Events:
        repairs.report(part("repairs", state), notices)
        if watched := part("gyro", state):
            gyro.report(watched, notices)
        teleports, snap_turns, recentrings = state["events"].tolist()
        return Events(teleports=teleports, snap_turns=snap_turns, recentrings=recentrings)

    def _from_sensors(self, track: Track) -> Floats:
        values = np.zeros((len(track), self._columns))
        self._put_measured(track, values)
        if not self._conventions.includes_gravity:
            values[:, 2] += G
            values[:, 3:5] = 0  # a tilt that does not move gravity would pass for sway
        return values

    def _from_poses(self, state: StageState, new: Track, is_last: bool) -> tuple[Floats, Floats]:
        from saccule_engine.telemetry import (
            poses,  # scipy.spatial is slow to import, and rarely needed
        )

        conventions, tail = self._conventions, part("tail", state)
        track = Track(tail.pop("time_s"), tail).then(new) if tail else new
        begin = int(state["tail_given"][0])
        end = len(track) if is_last else max(begin, poses.settled_samples(track.time_s))
        kept = track[poses.first_needed(track.time_s, end) :] if end else track
        state |= prefixed("tail", {"time_s": kept.time_s, **kept.values})
        state["tail_given"][0] = end - (len(track) - len(kept))
        if end == begin:
            return np.zeros(0), np.zeros((0, self._columns))

        axes, position = conventions.axes, track.values.get("position")
        if position is not None and conventions.position_unit:
            position = _bounded(position) * M_PER_UNIT[conventions.position_unit]
        orientation = track.values.get("orientation")
        moved = poses.differentiate(track.time_s, position, orientation, axes.for_position[2])
        values = np.zeros((len(track), 9))
        values[:, :3] = _mapped(moved.acceleration, axes.for_position)
        values[:, 3:6] = _mapped(moved.spin, axes.for_spin)
        if conventions.has_orientation:
            self._put_measured(track, values)
        if not conventions.includes_gravity:
            values[:, 6:] = _mapped(moved.up, G * axes.for_position)
            values[:, :3] += values[:, 6:]
        state["events"] += _counted(moved.jumps, moved.snaps, slice(begin, end))
        return track.time_s[begin:end], values[begin:end, : self._columns].copy()

    def _put_measured(self, track: Track, values: Floats) -> None:
        conventions = self._conventions
        if unit := conventions.acceleration_unit:
            matrix = conventions.axes.for_force * SI_PER_UNIT[unit]
            values[:, :3] = _mapped(_bounded(track.values["acceleration"]), matrix)
        if unit := conventions.angular_velocity_unit:
            matrix = conventions.axes.for_spin * RAD_S_PER_UNIT[unit]
            values[:, 3:6] = _mapped(_bounded(track.values["angular_velocity"]), matrix)


def _bounded(values: Floats) -> Floats:
    """So that a wild sample cannot overflow before it is found."""
    return np.clip(values, -1e15, 1e15)


def _mapped(vectors: Floats, matrix: Floats) -> Floats:
    """Not by BLAS, whose rounding depends on how many rows it is given."""
    x, y, z = vectors.T
    return np.stack([a * x + b * y + c * z for a, b, c in matrix], axis=1)


def _counted(jumps: Mask, snaps: Mask, samples: slice) -> list[int]:
    """Teleports, snap turns and recentrings. An event that takes two steps counts once."""
    is_event = jumps | snaps
    begins = is_event & ~np.append(False, is_event[:-1])
    kinds = (jumps & ~snaps, snaps & ~jumps, jumps & snaps)
    return [int(np.count_nonzero((kind & begins)[samples])) for kind in kinds]
