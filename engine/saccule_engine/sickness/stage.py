"""From perceived motion to symptoms, and the running account of where they came from."""

from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.jit import kernel
from saccule_engine.core.state import part, prefixed
from saccule_engine.core.timebase import TICK_S
from saccule_engine.core.triples import dot, minus, row, unit
from saccule_engine.sickness import grip, load, outlook, recent, shares, stretches, virtual
from saccule_engine.sickness.conflict import Conflict, Percept, nats
from saccule_engine.sickness.constants import Calibration
from saccule_engine.sickness.group import BUILT_IN, Group
from saccule_engine.sickness.rider import Circumstances, Rider
from saccule_engine.sickness.sight import Scene
from saccule_engine.sickness.symptoms import Symptoms

# Time integrals: of the squared translation and rate of tilt that are perceived, of the felt
# conflict even where the rider's own movement cancels it, and of the size that builds the load.
TRANSLATION, TILTING, FELT_NATS, SIZE = range(4)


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

    def start(self, rider: Rider) -> StageState:
        causes = len(stretches.ALL_CAUSES) if self._virtual else 3
        state = {
            "totals": np.zeros(4),
            **prefixed("felt", self._conflict.start()),
            **prefixed("seen", self._virtual.start() if self._virtual else {}),
            **prefixed("rider", self.symptoms.start(rider)),
            **prefixed("outlook", outlook.start()),
            **prefixed("shares", shares.start(3 + virtual.COLUMNS * bool(self._virtual))),
            **prefixed("stretches", stretches.start(causes)),
            **prefixed("grip", grip.start()),
        }
        if not rider.profile:
            self._group.move_prior(state["rider.belief"])
        return state

    def advance(self, state: StageState, felt: Percept, scene: Scene | None, tick: int) -> Feeling:
        seen, rider = part("seen", state), part("rider", state)
        conflict = self.conflict(state, felt, scene, tick)
        sizes = self.sizes(conflict)
        course = self.symptoms.advance(rider, sizes, tick)
        fms = causes = None
        if self._virtual and scene:
            fms = self._virtual.fms(seen, conflict, course)
            causes = self._virtual.causes(seen, conflict**2, scene, tick)

        state["rider.waiting"] = rider["waiting"]
        state["totals"][SIZE] += sizes.sum() * TICK_S
        recent.advance(state, sizes, tick)
        if not self._is_self_moved:
            grip.watch(part("grip", state), felt.force, tick)
        outlook.watch(part("outlook", state), course, tick)
        shares.advance(part("shares", state), conflict)
        stretches.advance(part("stretches", state), conflict, tick, causes)
        return Feeling(nats(conflict), course, fms, conflict)

    def conflict(self, state: StageState, felt: Percept, scene: Scene | None, tick: int) -> Floats:
        """[tick, column], whose squares add up to nats. The first three are felt, the rest seen."""
        conflict = self._conflict.advance(part("felt", state), felt, tick)
        _add_totals(state["totals"], *felt, conflict)
        if self._is_self_moved:
            conflict[:] = 0
        if self._virtual and scene:
            seen = self._virtual.conflict(part("seen", state), felt, scene, tick)
            return np.hstack([conflict, seen])
        return conflict

    def sizes(self, conflict: Floats) -> Floats:
        """The size of the conflict as it builds the load."""
        sizes = self._group.factor * load.felt_size(2 * nats(conflict[:, :3] * self._view))
        if self._virtual:
            sizes = np.hypot(sizes, self._virtual.sizes(conflict))
        return self._cues * sizes

    def quick_fms(self, conflict: Floats) -> Floats:
        """The part of FMS that follows the moment, from rest. It is 0 with no scene."""
        if self._virtual is None:
            return np.zeros(len(conflict))
        return self._virtual.quick_fms(np.zeros(1), conflict)

    def dose_gradient(self, state: StageState, felt: Percept, tick: int) -> tuple[Floats, Floats]:
        """Of the felt conflict's time integral, by each tick's force and direction of gravity."""
        by_force, by_up = self._conflict.gradient(part("felt", state), felt, tick)
        scale = 0.0 if self._is_self_moved else TICK_S
        return scale * by_force, scale * by_up


@kernel
def _add_totals(
    totals: Floats, force: Floats, spin: Floats, gravity: Floats, conflict: Floats
) -> None:
    for tick in range(len(force)):
        moved, turn = minus(row(force, tick), row(gravity, tick)), row(spin, tick)
        totals[TRANSLATION] += dot(moved, moved) * TICK_S
        totals[TILTING] += (dot(turn, turn) - dot(turn, unit(row(gravity, tick))) ** 2) * TICK_S
        totals[FELT_NATS] += dot(row(conflict, tick), row(conflict, tick)) * TICK_S
