"""What every decoder reports."""

from dataclasses import dataclass

from saccule_engine.core.arrays import Floats


@dataclass(frozen=True)
class Posterior:
    """For each tick. Forces are in m/s^2, [tick, axis]."""

    force: Floats
    sd: Floats
    prior_force: Floats
    prior_sd: Floats
    surprise_nats: Floats
    window_mean: Floats  # of the reporting window so far
    window_sd: Floats
