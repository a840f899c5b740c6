"""From perceived motion to symptoms, and the running account of where they came from."""

from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.core.state import State
from saccule_engine.core.timebase import TICK_S
from saccule_engine.core.triples import dot, minus, row, scaled, unit
from saccule_engine.sickness import grip, load, outlook, recent, shares, stretches, virtual
from saccule_engine.sickness.conflict import Conflict, ConflictState, Percept, nats
from saccule_engine.sickness.constants import Calibration
from saccule_engine.sickness.group import BUILT_IN, Group
from saccule_engine.sickness.rider import Circumstances, Rider
from saccule_engine.sickness.sight import Scene
from saccule_engine.sickness.symptoms import RiderState, Symptoms


class Totals(Record):
    """Time integrals."""

    translation: float  # the square of the one that is perceived
    tilting: float  # the square of the perceived rate of tilt
    felt_nats: float  # even where the rider's own movement cancels the conflict
    load_size: float  # the conflict's size, as it builds the load

    def means(self, duration_s: float) -> "Means":
        return Means._make([total / (duration_s or 1) for total in self.item()])


class Means(NamedTuple):
    """The totals over the duration."""

    translation: float
    tilting: float
    felt_nats: float
    load_size: float


class SicknessState(State):
    totals: Totals
    felt: ConflictState
    seen: virtual.SeenState | None
    rider: RiderState
    outlook: outlook.OutlookState
    shares: shares.ShareState
    stretches: stretches.StretchState
    grip: grip.Grip
    recent_sizes: Table
    migrated_s: float = 0.0  # how much of a stream an earlier release's model ran


class Feeling(NamedTuple):
    """For each tick."""

    conflict_nats: Floats
    course: Floats  # with the columns that symptoms.py names
    fms: Floats | None
    conflict: Floats  # as `Sickness.conflict` gives it


class Sickness:
    def __init__(
        self,
        calibration: Calibration,
        rider: Circumstances,
        *,
        has_scene: bool,
        group: Group = BUILT_IN,
    ) -> None:
        self._is_self_moved = has_scene if rider.self_moved is None else rider.self_moved
        self._view = calibration.conditions.view_outside if rider.view == "outside" else 1.0
        self._group = group
        self._cues = calibration.conditions.cues if rider.cues else 1.0
        self._conflict = Conflict(calibration, group.axis_weights)
        self._virtual = (
            virtual.Virtual(calibration, is_self_moved=self._is_self_moved, factor=group.factor)
            if has_scene
            else None
        )
        self.symptoms = Symptoms(calibration)

    def start(self, rider: Rider) -> SicknessState:
        causes = len(stretches.ALL_CAUSES) if self._virtual else 3
        state = SicknessState(
            totals=Totals.new(),
            felt=self._conflict.start(),
            seen=self._virtual.start() if self._virtual else None,
            rider=self.symptoms.start(rider),
            outlook=outlook.start(),
            shares=shares.start(3 + virtual.COLUMNS * bool(self._virtual)),
            stretches=stretches.start(causes),
            grip=grip.Grip.new(),
            recent_sizes=recent.start(),
        )
        if not rider.profile:
            self._group.move_prior(state.rider.belief)
        return state

    def advance(
        self, state: SicknessState, felt: Percept, scene: Scene | None, tick: int
    ) -> Feeling:
        conflict = self.conflict(state, felt, scene, tick)
        sizes = self.sizes(conflict)
        course = self.symptoms.advance(state.rider, sizes, tick)
        fms = causes = None
        if self._virtual and state.seen and scene:
            fms = self._virtual.fms(state.seen, conflict, course)
            causes = self._virtual.causes(state.seen, conflict**2, scene, tick)

        _add_sizes(state.totals, sizes)
        recent.advance(state.recent_sizes, sizes, tick)
        if not self._is_self_moved:
            grip.watch(state.grip, felt.force, tick)
        outlook.watch(state.outlook, course, tick)
        shares.advance(state.shares, conflict)
        stretches.advance(state.stretches, conflict, tick, causes)
        return Feeling(nats(conflict), course, fms, conflict)

    def conflict(
        self, state: SicknessState, felt: Percept, scene: Scene | None, tick: int
    ) -> Floats:
        """[tick, column], whose squares add up to nats. The first three are felt, the rest seen."""
        conflict = self._conflict.advance(state.felt, felt, tick)
        _add_totals(state.totals, *felt, conflict)
        if self._is_self_moved:
            conflict[:] = 0
        if self._virtual and state.seen and scene:
            seen = self._virtual.conflict(state.seen, felt, scene, tick)
            return np.hstack([conflict, seen])
        return conflict

    def sizes(self, conflict: Floats) -> Floats:
        """The size of the conflict as it builds the load."""
        sizes = _felt_sizes(conflict, self._view, self._group.factor)
        if self._virtual:
            sizes = np.hypot(sizes, self._virtual.sizes(conflict))
        return self._cues * sizes

    def quick_fms(self, conflict: Floats) -> Floats:
        """The part of FMS that follows the moment, from rest. It is 0 with no scene."""
        if self._virtual is None:
            return np.zeros(len(conflict))
        return self._virtual.quick_fms(np.zeros(1), conflict)

    def dose_gradient(
        self, state: SicknessState, felt: Percept, tick: int
    ) -> tuple[Floats, Floats]:
        """Of the felt conflict's time integral, by each tick's force and direction of gravity."""
        by_force, by_up = self._conflict.gradient(state.felt, felt, tick)
        scale = 0.0 if self._is_self_moved else TICK_S
        return scale * by_force, scale * by_up


@kernel
def _felt_sizes(conflict: Floats, view: float, factor: float) -> Floats:
    squares = np.empty(len(conflict))
    for tick in range(len(conflict)):
        felt = scaled(row(conflict, tick), view)
        squares[tick] = 2 * dot(felt, felt)
    return load.felt_size(squares, factor)


@kernel
def _add_sizes(totals: Totals, sizes: Floats) -> None:
    for size in sizes:
        totals.load_size += size * TICK_S


@kernel
def _add_totals(
    totals: Totals, force: Floats, spin: Floats, gravity: Floats, conflict: Floats
) -> None:
    for tick in range(len(force)):
        moved, turn = minus(row(force, tick), row(gravity, tick)), row(spin, tick)
        totals.translation += dot(moved, moved) * TICK_S
        totals.tilting += (dot(turn, turn) - dot(turn, unit(row(gravity, tick))) ** 2) * TICK_S
        totals.felt_nats += dot(row(conflict, tick), row(conflict, tick)) * TICK_S
