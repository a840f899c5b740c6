"""From perceived motion to dose, and the running account of where the dose came from."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.state import part, prefixed
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness import incidence, outlook, shares, stretches
from saccule_engine.sickness.conflict import Conflict, nats
from saccule_engine.sickness.constants import Calibration


@dataclass(frozen=True)
class Doses:
    """For each tick."""

    conflict_nats: Floats
    dose: Floats
    peak_dose: Floats


class Sickness:
    def __init__(self, calibration: Calibration, *, has_scene: bool = False) -> None:
        self._conflict = Conflict(calibration)
        self._people = calibration.people
        self._has_scene = has_scene

    def start(self) -> StageState:
        return {
            "translation_squared_s": np.zeros(1),
            **prefixed("felt", self._conflict.start()),
            **prefixed("seen", self._conflict.start() if self._has_scene else {}),
            **prefixed("incidence", incidence.start()),
            **prefixed("outlook", outlook.start()),
            **prefixed("shares", shares.start(6 if self._has_scene else 3)),
            **prefixed("stretches", stretches.start()),
        }

    def advance(
        self,
        state: StageState,
        force: Floats,
        spin: Floats,
        gravity: Floats,
        mismatch: Floats | None,
        tick: int,
    ) -> Doses:
        """`mismatch`, the force that is seen less the one that is felt, adds its own conflict."""
        conflict = self._conflict.advance(part("felt", state), force, spin, gravity, tick)
        if mismatch is not None:
            seen = self._conflict.advance(part("seen", state), mismatch, spin, gravity, tick)
            conflict = np.hstack([conflict, seen])
        conflict_nats = nats(conflict)
        dose, peak = incidence.accumulate(part("incidence", state), conflict_nats, self._people).T
        outlook.watch(part("outlook", state), peak, tick, self._people)
        shares.advance(part("shares", state), conflict)
        stretches.advance(part("stretches", state), conflict, tick)
        state["translation_squared_s"] += np.square(force - gravity).sum() * TICK_S
        return Doses(conflict_nats, dose, peak)
