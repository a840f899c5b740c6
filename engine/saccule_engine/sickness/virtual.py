"""The sickness stage's part for VR: the seen conflict, its causes, and FMS."""

import math
from typing import Literal

import numpy as np
from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats
from saccule_engine.core.figures import Shown, figures
from saccule_engine.core.record import Record
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness import display_lag, posterior, sight
from saccule_engine.sickness.conflict import Conflict, ConflictState, Percept, nats
from saccule_engine.sickness.constants import Calibration
from saccule_engine.sickness.sight import Scene
from saccule_engine.sickness.stretches import ALL_CAUSES
from saccule_engine.sickness.symptoms import LASTING, LEVEL

COLUMNS = 3 * len(sight.TERMS)
_MODERATE_MEAN, _MODERATE_PEAK = 2.0, 5.0
_INTENSE_MEAN, _INTENSE_PEAK = 5.0, 10.0


class ShareByCause(BaseModel):
    """Shares of the conflict's time integral."""

    turning: float = Field(
        description="The scene turns, smoothly or in snaps, while the head does not."
    )
    acceleration: float = Field(description="Force that is seen or felt, and tilt of the scene.")
    lag: float = Field(description="The scene follows the head, but late.")
    travel: float = Field(0.0, description="Steady movement through the scene.")


class VrSummary(BaseModel):
    fms_mean: float = Field(description="The mean of `windows.fms`, from 0 to 20.")
    fms_peak: float
    comfort: Literal["comfortable", "moderate", "intense"] = Field(
        description=f"Saccule's own classes. Intense is a mean of {_INTENSE_MEAN:g} or a peak of "
        f"{_INTENSE_PEAK:g}, and moderate a mean of {_MODERATE_MEAN:g} or a peak of "
        f"{_MODERATE_PEAK:g}."
    )
    share_by_cause: ShareByCause
    lag_ms: float | None = Field(
        description="How long the camera follows after the head, up to 500. Null unless both paths "
        "are given, the head moves and the camera follows it."
    )


class _Fms(Record):
    integral_s: float
    peak: float


class SeenState(ConflictState):
    quick_fms: Floats  # one lag
    fms: _Fms
    by_cause: Floats
    turning: sight.Turning
    lag: display_lag.LagState


class Virtual:
    def __init__(
        self, calibration: Calibration, *, is_self_moved: bool, factor: float = 1.0
    ) -> None:
        """`factor` is on the size of the seen motion, in FMS and in the load but not in nats."""
        self._conflict = Conflict(calibration)
        self._calibration = calibration
        self._is_self_moved = is_self_moved
        self._scale = factor**calibration.sight.load_exponent

    def start(self) -> SeenState:
        return SeenState(
            **vars(self._conflict.start()),
            quick_fms=np.zeros(1),
            fms=_Fms.new(),
            by_cause=np.zeros(len(ALL_CAUSES)),
            turning=sight.Turning.new(),
            lag=display_lag.start(),
        )

    def terms(self, state: SeenState, felt: Percept, scene: Scene, tick: int) -> Floats:
        """What is seen less what is felt, [tick, column], as in `sight.TERMS`."""
        force = self._conflict.advance(state, felt._replace(force=scene.force - felt.force), tick)
        # The canals' signal fades in a long turn. A brain that made the turn allows for that.
        felt_spin = scene.head_spin if self._is_self_moved else felt.spin
        return np.hstack(
            [math.sqrt(2) * force, sight.unfelt_movement(state.turning, scene, felt_spin, tick)]
        )

    def conflict(self, state: SeenState, felt: Percept, scene: Scene, tick: int) -> Floats:
        """Columns whose squares add up to the seen conflict in nats."""
        return sight.conflict(self.terms(state, felt, scene, tick), self._calibration.sight)

    def sizes(self, conflict: Floats) -> Floats:
        """The seen conflict's size, c. `conflict` has the felt columns first."""
        return np.asarray(self._scale * np.sqrt(2 * nats(conflict[:, 3:].copy())), np.float64)

    def quick_fms(self, lag: Floats, conflict: Floats) -> Floats:
        return sight.quick_fms(lag, self.sizes(conflict), self._calibration.sight)

    def causes(self, state: SeenState, squares: Floats, scene: Scene, tick: int) -> Floats:
        """[tick, cause]. `squares` has the felt conflict's three columns, and then the seen."""
        felt, force, turning, jolts, snaps, travel = (
            squares.reshape(-1, 1 + len(sight.TERMS), 3).sum(axis=2).T
        )
        in_turning, in_force = display_lag.advance(state.lag, scene, tick).T
        late_turning, late_force = in_turning * (turning + jolts), in_force * force
        by_cause = [
            felt + force - late_force,
            turning + jolts + snaps - late_turning,
            late_turning + late_force,
            travel,
        ]
        causes = np.stack(by_cause, axis=1)
        state.by_cause += causes.sum(axis=0)
        return causes

    def fms(self, state: SeenState, conflict: Floats, course: Floats) -> Floats:
        people = self._calibration.people
        quick = self.quick_fms(state.quick_fms, conflict)
        misc = posterior.misc(course[:, LEVEL], people)
        rating = sight.fms(quick, misc, course[:, LASTING] / people.log_dose_sd)
        state.fms.integral_s += rating.sum() * TICK_S
        state.fms.peak = rating.max(initial=state.fms.peak)
        return rating


def summarise(state: SeenState, duration_s: float) -> Shown:
    """Return a `VrSummary`."""
    mean, peak = state.fms.integral_s / (duration_s or 1), state.fms.peak
    is_intense = mean >= _INTENSE_MEAN or peak >= _INTENSE_PEAK
    is_moderate = mean >= _MODERATE_MEAN or peak >= _MODERATE_PEAK
    by_cause = figures(state.by_cause / (state.by_cause.sum() or 1))
    shares = dict(zip(ALL_CAUSES, by_cause, strict=True))
    fms_mean, fms_peak = figures([mean, peak])
    return {
        "fms_mean": fms_mean,
        "fms_peak": fms_peak,
        "comfort": "intense" if is_intense else "moderate" if is_moderate else "comfortable",
        "share_by_cause": {
            name: shares[name] for name in ("turning", "acceleration", "lag", "travel")
        },
        "lag_ms": display_lag.lag_ms(state.lag),
    }
