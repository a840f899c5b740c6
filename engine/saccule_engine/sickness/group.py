"""How a calibrated group of riders, in one condition, differs from the built-in model."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from saccule_engine.sickness.posterior import Belief


class Group(NamedTuple):
    susceptibility: float = 0.0  # the log of the built-in median threshold over this group's
    spread: float = 1.0  # times the built-in sd of people's log thresholds
    factor: float = 1.0  # on the size of the conflict, felt or seen
    axis_weights: tuple[float, float, float] = (1.0, 1.0, 1.0)  # on the felt conflict

    def move_prior(self, belief: "Belief") -> None:
        """Turn a belief about a member of the public into one about a member of this group."""
        # Here, since options must load without numba.
        from saccule_engine.sickness.posterior import SUSCEPTIBILITY

        belief.means[SUSCEPTIBILITY] = (
            self.susceptibility + self.spread * belief.means[SUSCEPTIBILITY]
        )
        belief.covariance[SUSCEPTIBILITY, SUSCEPTIBILITY] *= self.spread**2


BUILT_IN = Group()
