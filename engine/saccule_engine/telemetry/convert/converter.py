"""A track in the user's units and axes to Motion, piece by piece, with its faults repaired."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np

from saccule_engine.core.arrays import Floats, Floats32, Integers
from saccule_engine.core.gravity import G
from saccule_engine.core.jit import kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.record import Table
from saccule_engine.core.state import Growing, State, filled
from saccule_engine.core.stored_arrays import NamedArrays, under
from saccule_engine.telemetry.conventions.form import Translation
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.camera.viewpoint import Viewpoint, ViewState
from saccule_engine.telemetry.convert.events import Events
from saccule_engine.telemetry.convert.health import (
    faults,
    gaps,
    gyro,
    live_noise,
    rounding,
    sensors,
    tracking,
)
from saccule_engine.telemetry.convert.health.rounding import Rounding
from saccule_engine.telemetry.convert.path_converter import PathConverter, PathState
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import EARTH_RADIUS_M, M_PER_UNIT, M_S2_PER_UNIT, RAD_S_PER_UNIT

_UNUSABLE = [faults.SPIKE, faults.PLATEAU, faults.DROPOUT, faults.FROZEN, faults.CLIPPED]
_SPARSEST_S = 1.25  # between updates: a nominal 1 Hz, with some missed
_BESIDES_LOSSES = 1.25  # gaps that are so much longer than the losses of tracking have other causes


@dataclass(frozen=True)
class Health:
    events: Events
    usable_share: float
    gyroscope: gyro.Verdict | None


class ConverterState(State):
    events: Integers  # teleports, snap turns and recentrings
    faults: Table
    sensors: Floats
    unjudged: Growing[Floats]  # rows that wait for later ones
    repairs: gaps.GapState
    path: PathState | None
    view: ViewState | None
    rounding: Rounding | None
    gyro: gyro.GyroState | None


class Converter:
    """`samples_expected` is given for a whole recording, which can be judged with hindsight.

    Without `mends` no sample is replaced or dropped and no step is an event, so the Motion is a
    smooth function of the samples. Impossible ones are then refused. `repaired` takes the place of
    the rows that `sound_poses` gives.
    """

    def __init__(
        self,
        conventions: Conventions,
        samples_expected: int = 0,
        *,
        mends: bool = True,
        repaired: Floats | None = None,
    ) -> None:
        self._conventions, self._samples_expected = conventions, samples_expected
        self._mends, self._columns = mends, 3 * len(conventions.layout)
        self._path, self._view = None, _viewpoint(conventions)
        if conventions.form.has_poses:
            self._path = PathConverter(
                conventions,
                mends=mends,
                is_live=not samples_expected,
                view=self._view,
                repaired=repaired,
            )
        self._checks_gyro = mends and conventions.form.has_rates and conventions.includes_gravity
        self._place = "coordinates" if conventions.has_coordinates else "position"
        self._has_place = mends and bool(conventions.has_coordinates or conventions.position_unit)
        # From the rows that are judged to the Motion's columns.
        self._matrices, self._lift = np.stack([np.eye(3)] * 3), 0.0
        force_scale = spin_scale = 1.0
        if self._path is None:
            force_scale = M_S2_PER_UNIT[conventions.acceleration_unit or "m/s^2"]
            spin_scale = RAD_S_PER_UNIT[conventions.angular_velocity_unit or "rad/s"]
            self._matrices[0] = conventions.axes.for_force * force_scale
            self._matrices[1] = conventions.axes.for_spin * spin_scale
            if not conventions.includes_gravity:
                self._lift = G
                self._matrices[1, :2] = 0  # a tilt that does not move gravity would pass for sway
        x, y, z = ((G - self._lift) / force_scale * self._matrices[0, 2]).tolist()
        is_measured = mends and bool(conventions.acceleration_unit) and not conventions.is_virtual
        largest = sensors.LARGEST_SEEN_FORCE if conventions.is_virtual else sensors.LARGEST_FORCE
        self._sensors = sensors.Sensors(
            force_scale, spin_scale, (x, y, z), conventions.includes_gravity, is_measured, largest
        )

    def start(self) -> ConverterState:
        return ConverterState(
            events=np.zeros(3, np.int64),
            faults=faults.start(),
            sensors=sensors.start(),
            unjudged=np.zeros((0, 1 + self._columns)),
            repairs=gaps.start(self._columns),
            path=self._path.start() if self._path else None,
            view=self._view.start() if self._view else None,
            rounding=Rounding.new() if self._has_place else None,
            gyro=gyro.start() if self._checks_gyro else None,
        )

    def upgraded(self, old: NamedArrays) -> ConverterState:
        """Return the state that format 1 or 2 stored under these names."""
        own = {field.name for field in fields(PathState)}
        state = filled(self.start(), {f"path.{n}" if n in own else n: a for n, a in old.items()})
        if "repairs.spikes" in old:
            state.faults[faults.SPIKE].samples = old["repairs.spikes"][0]
        if self._path and state.path and (tail := under("tail", old)):
            self._path.upgrade(state.path, tail)
        if state.view and "scene" in old:  # one table of time, snap turns and position
            state.view.moves = np.pad(old["scene"][:, :4], ((0, 0), (0, 3)))
            state.view.places = old["scene"][:, [0, 4, 5, 6]].copy("C")
            state.view.first_position = old.get("first_position", state.view.first_position)
        return state

    def advance(self, state: ConverterState, track: Track, *, is_last: bool) -> Motion:
        """Samples that cannot be judged yet are held back until later ones have come."""
        if self._has_place and not self._samples_expected:
            self.watch_rounding(state, track)
        if self._path and state.path:
            shared = state.faults, state.events, state.view
            rows = self._path.advance(state.path, track, is_last, *shared)
        else:
            rows = self._measured(track)
        if len(state.unjudged):
            rows = np.concatenate([state.unjudged, rows])
        judged = len(rows)
        if self._mends or sensors.has_spike(rows, self._sensors):
            judged = sensors.repair(rows, self._sensors, is_last, state.sensors, state.faults)
        state.unjudged = rows[judged:].copy()
        if state.faults[faults.SPIKE].samples:
            samples = max(self._samples_expected, state.repairs.seen + judged) * self._mends
            sensors.check_spikes(state.faults, samples, self._sensors, self._conventions)
        time_s, values = gaps.fill(
            state.repairs, *_in_ros(rows[:judged], self._matrices, self._lift)
        )
        if state.gyro:
            (gyro.watch if self._samples_expected else gyro.repair_live)(state.gyro, time_s, values)
        if self._view and state.view:
            values = self._view.widened(state.view, time_s, values)
        return Motion(time_s, values)

    def sound_poses(self, blocks: Sequence[Track]) -> Floats:
        """Return the rows of a whole path's usable poses."""
        assert self._path
        state, ledger, last = self._path.start(), faults.start(), blocks[-1]
        return np.concatenate([self._path.sound_rows(state, b, b is last, ledger) for b in blocks])

    def watch_rounding(self, state: ConverterState, track: Track) -> None:
        if state.rounding is not None:
            rounding.watch(np.array(track.values[self._place], order="C"), state.rounding)

    def review(self, state: ConverterState, whole: Motion) -> None:
        """Repair a whole recording, in place, by what was learned from all of it."""
        if state.gyro:
            gyro.judge(state.gyro)
            gyro.apply(state.gyro, whole.values)

    def beyond_repair(self, state: ConverterState) -> Notices:
        """Return the faults for which a recording is refused, and a stream is warned."""
        conventions, found = self._conventions, Notices()
        if state.rounding is None or state.path is None:
            return found
        is_gps = conventions.has_coordinates
        metres = M_PER_UNIT.get(conventions.position_unit or "", math.radians(EARTH_RADIUS_M))
        if complaint := rounding.complaint(
            state.rounding, metres, is_virtual=conventions.is_virtual, is_gps=is_gps
        ):
            found.add("coarse_positions", complaint, is_doubt=True)
        if (hold_s := tracking.usual_hold_s(state.path.tracking, state.faults)) > _SPARSEST_S:
            found.add(
                "too_sparse",
                f"The position changes only every {hold_s:.2g} s, which is too sparse to show "
                "motion from 0.1 to 0.5 Hz, the band that sickens. Log it at 2 Hz or more.",
                is_doubt=True,
            )
        return found

    def report(self, state: ConverterState, duration_s: float, notices: Notices) -> Health:
        ledger, unusable_s = state.faults, float(state.repairs.gaps.seconds)
        # A long loss of tracking is a gap too, and needs only one warning.
        if unusable_s > 1.25 * ledger[faults.LOST].seconds:
            gaps.report(state.repairs, notices)
        if any(ledger["samples"].tolist()):
            faults.report(ledger, duration_s, notices)
            seconds = ledger["seconds"]
            unusable_s = float(max(unusable_s, seconds[faults.LOST]) + seconds[_UNUSABLE].sum())
        if self._lift:
            gaps.notice_gravity(state.repairs, notices)
        verdict: gyro.Verdict | None = "used" if self._conventions.form.has_rates else None
        if state.gyro:
            verdict = gyro.report(state.gyro, notices)
        if state.path and state.path.noise is not None:
            live_noise.report(state.path.noise, notices)
        if self._view and state.view:
            self._view.report(state.view, notices)
        teleports, snap_turns, recentrings = state.events.tolist()
        return Health(
            Events(teleports=teleports, snap_turns=snap_turns, recentrings=recentrings),
            round(max(0.0, 1 - unusable_s / duration_s), 3),
            verdict,
        )

    def _measured(self, track: Track) -> Floats:
        rows = np.empty((len(track), 1 + self._columns))
        rows[:, 0], rows[:, 1:4] = track.time_s, track.values["acceleration"]
        if self._columns > 3:
            rows[:, 4:] = track.values["angular_velocity"]
        return rows


def _viewpoint(conventions: Conventions) -> Viewpoint | None:
    if not (conventions.is_virtual or conventions.is_paired):
        return None
    form = conventions.form
    return Viewpoint(
        is_camera=conventions.is_virtual,
        is_paired=conventions.is_paired,
        includes_head=conventions.includes_head,
        has_path=form.translation not in (Translation.NONE, Translation.ACCELERATION),
        has_orientation=form.has_angles,
        has_sensors=form.has_rates or form.translation is Translation.ACCELERATION,
    )


@lru_cache(256)
def live_converter(conventions: Conventions, mends: bool) -> Converter:
    """A converter keeps no state of its own, so streams share them."""
    return Converter(conventions, mends=mends)


@kernel
def _in_ros(rows: Floats, matrices: Floats, lift: float) -> tuple[Floats, Floats32]:
    values = np.empty((len(rows), rows.shape[1] - 1), np.float32)
    for at in range(0, values.shape[1], 3):
        matrix = matrices[min(at // 3, 2)]
        for i in range(len(rows)):
            x, y, z = rows[i, at + 1], rows[i, at + 2], rows[i, at + 3]
            for axis in range(3):
                value = matrix[axis, 0] * x + matrix[axis, 1] * y + matrix[axis, 2] * z
                values[i, at + axis] = value + (lift if at + axis == 2 else 0.0)
    return rows[:, 0].copy(), values
