"""A path in any form to rows of time, force, spin and gravity, piece by piece."""

import numpy as np

from saccule_engine.core.arrays import Floats, Integers
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.record import Table
from saccule_engine.core.state import Growing, State
from saccule_engine.core.stored_arrays import NamedArrays
from saccule_engine.telemetry.clock import SHORTEST_GAP_S
from saccule_engine.telemetry.conventions.form import Rotation
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert import poses
from saccule_engine.telemetry.convert.camera.viewpoint import Viewpoint, ViewState
from saccule_engine.telemetry.convert.health import faults, tracking
from saccule_engine.telemetry.convert.health.live_noise import LiveNoise
from saccule_engine.telemetry.convert.health.tracking import Tracking
from saccule_engine.telemetry.convert.pose_rows import (
    FORCE,
    SPEED,
    SPIN,
    PoseRows,
    no_unit_quaternion,
)
from saccule_engine.telemetry.track import Track

# How long a value may be held between updates. A game's camera rests between teleports and snaps.
_TRACKER_HOLD_S, _VEHICLE_HOLD_S, _GPS_HOLD_S = 0.3, 1.1, 12.0


class PathState(State):
    tail: Growing[Floats]  # the last poses, which later ones need to be differentiated
    unjudged_poses: Growing[Floats]
    tracking: Tracking
    origin: Floats
    noise: LiveNoise | None
    tail_given: int = 0  # rows of the tail that are kept only as context


class PathConverter:
    def __init__(
        self,
        conventions: Conventions,
        *,
        mends: bool,
        is_live: bool,
        view: Viewpoint | None,
        repaired: Floats | None,
    ) -> None:
        self._view, self._repaired = view, repaired
        self._conventions, self._mends, self._rows = conventions, mends, PoseRows(conventions)
        self._width = 1 + 3 * len(conventions.layout)
        self._denoises = (
            is_live and mends and conventions.has_inertia and conventions.form.has_track
        )
        self._holds = _holds(conventions)

    def start(self) -> PathState:
        none = np.zeros((0, self._rows.width))
        return PathState(
            tail=none,
            unjudged_poses=none,
            tracking=Tracking.new(),
            origin=np.zeros(2),
            noise=LiveNoise.new() if self._denoises else None,
        )

    def upgrade(self, state: PathState, tail: NamedArrays) -> None:
        """Format 1 kept the tail in the user's units."""
        state.tail = self._rows.of(Track(tail.pop("time_s"), tail), state.origin)

    def advance(
        self,
        state: PathState,
        track: Track,
        is_last: bool,
        ledger: Table,
        events: Integers,
        seen: ViewState | None,
    ) -> Floats:
        """Poses near the end are held back until the ones after them have come."""
        rows = self.sound_rows(state, track, is_last, ledger)
        if self._repaired is not None and len(rows):
            first = int(self._repaired[:, 0].searchsorted(rows[0, 0]))
            rows = self._repaired[first : first + len(rows)]
        if self._view and seen:
            rows = self._view.filtered(seen, rows, is_last)
        rows = np.concatenate([state.tail, rows])
        time_s, begin = rows[:, 0], state.tail_given
        end = len(rows) if is_last else max(begin, poses.settled_samples(time_s))
        first = poses.first_needed(time_s, end) if end else 0
        state.tail, state.tail_given = rows[first:].copy(), end - first
        if is_last and len(rows) < 3:
            raise self._too_few(ledger)
        if end == begin:
            return np.zeros((0, self._width))
        moved = poses.differentiate(
            rows,
            self._conventions.form,
            begin,
            end,
            is_measured=self._mends,
            with_travel=bool(self._view),
            noise=state.noise,
        )
        events += moved.events
        if self._view and seen and moved.velocity is not None:
            self._view.remember(seen, rows[begin:end], moved.snaps_rad, moved.velocity)
        found = self._assembled(rows[begin:end], moved)
        if not begin and found[0, 0] > 0:
            found = np.concatenate([_resting(found[:1], 0.0), found])
        if is_last and (end_s := state.tracking.seen_s) > (found[-1, 0] + SHORTEST_GAP_S):
            found = np.concatenate([found, _resting(found[-1:], end_s)])
        return found

    def sound_rows(self, state: PathState, track: Track, is_last: bool, ledger: Table) -> Floats:
        """Return the track's poses, less those that are lost or held."""
        rows = self._rows.of(track, state.origin)
        if not self._mends:
            return rows
        if len(state.unjudged_poses):
            rows = np.concatenate([state.unjudged_poses, rows])
        kept, judged = tracking.repair(rows, self._holds, is_last, state.tracking, ledger)
        state.unjudged_poses = rows[judged:].copy()
        return kept

    def _assembled(self, rows: Floats, moved: poses.Kinematics) -> Floats:
        conventions, found = self._conventions, np.empty((len(rows), 10))
        found[:, 0], found[:, 4:7] = rows[:, 0], moved.spin
        force = rows[:, FORCE:SPIN] if conventions.acceleration_unit else moved.acceleration
        found[:, 7:] = gravity = G * moved.up
        found[:, 1:4] = force if conventions.includes_gravity else force + gravity
        form = conventions.form
        if form.rotation is Rotation.HEADING and conventions.speed_unit:
            found[:, 6] *= np.minimum(1, np.abs(rows[:, SPEED]))  # a course is noise at a stop
        return np.ascontiguousarray(found[:, : self._width])

    def _too_few(self, ledger: Table) -> InputError:
        if not ledger[faults.LOST].samples:
            return InputError(
                "too_short", "A path needs three poses to have an acceleration. Send more."
            )
        if self._conventions.has_orientation and not self._conventions.speed_unit:
            return no_unit_quaternion(0)
        return InputError(
            "no_signal", "Nearly every sample is a zero or a code for no value. Check the sensor."
        )


def _holds(conventions: Conventions) -> tracking.Holds:
    form = conventions.form
    if conventions.acceleration_unit or form.has_rates:  # their samples must all stay
        return tracking.Holds(0.0, 0.0, has_inertia=False)
    if conventions.has_coordinates:
        return tracking.Holds(_GPS_HOLD_S, 0.0, has_inertia=True)
    has_slow_fixes = (form.has_track or form.has_height) and not conventions.is_virtual
    return tracking.Holds(
        _VEHICLE_HOLD_S if has_slow_fixes else _TRACKER_HOLD_S,
        _VEHICLE_HOLD_S if conventions.speed_unit else _TRACKER_HOLD_S,
        has_inertia=conventions.has_inertia and not form.has_height,
    )


def _resting(row: Floats, time_s: float) -> Floats:
    """Stands for poses that were lost at either end of the ride."""
    resting = row.copy()
    resting[0, 0], resting[0, 4:7] = time_s, 0
    return resting
