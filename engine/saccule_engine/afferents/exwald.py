"""Paulin's afferents, which span a continuum from clock-like to nearly Poisson."""

import math
from dataclasses import dataclass

import numpy as np

from saccule_engine.afferents.exwald_distribution import Exwald
from saccule_engine.afferents.renewal import RenewalPopulation, renewal_statistics
from saccule_engine.afferents.statistics import FiringStatistics
from saccule_engine.core.arrays import Floats, Integers


@dataclass(frozen=True)
class Continuum:
    """The first principal axis of Paulin's fits (3.3): lambda falls as 1 / sqrt(tau)."""

    mu_s: float = 0.0127  # Paulin 3.3
    # The paper gives the axis's slope only. This point and the ranges of tau are chosen here, to
    # give CVs from 0.04 to 0.55 with the two kinds meeting at 0.1.
    anchor_tau_s: float = 1e-3
    anchor_shape_s: float = 1.0
    regular_tau_s: tuple[float, float] = (1e-5, 5e-4)
    irregular_tau_s: tuple[float, float] = (5e-4, 2e-2)
    grades: int = 8  # for each kind, evenly spaced in log tau

    def at(self, tau_s: float) -> Exwald:
        return Exwald(self.mu_s, self.anchor_shape_s * math.sqrt(self.anchor_tau_s / tau_s), tau_s)


CONTINUUM = Continuum()
_TAU_RANGES_S = {"regular": CONTINUUM.regular_tau_s, "irregular": CONTINUUM.irregular_tau_s}


@dataclass(frozen=True)
class ExwaldNeurons:
    kind_name: str
    noise_scale: float  # multiplies the sd of both parts of an interval

    @property
    def shapes(self) -> list[Exwald]:
        """Each grade's intervals, scaled to a mean of 1."""
        middles = np.geomspace(*_TAU_RANGES_S[self.kind_name], 2 * CONTINUUM.grades + 1)[1::2]
        return [
            Exwald(mu, shape / self.noise_scale**2, tau * self.noise_scale).with_unit_mean()
            for mu, shape, tau in map(CONTINUUM.at, middles.tolist())
        ]

    @property
    def statistics(self) -> FiringStatistics:
        return renewal_statistics(cv=math.sqrt(np.mean([each.cv**2 for each in self.shapes])))

    def population(self, directions: Floats, *, seed: int, stream: int) -> RenewalPopulation:
        shapes = np.array(self.shapes)[grades_of(directions.shape[1])]
        return RenewalPopulation(shapes, directions, seed=seed, stream=stream)


def grades_of(count: int) -> Integers:
    """Each neuron's grade. Opposed neurons share one, and neighbours are three grades apart."""
    return 3 * (np.arange(count) % max(count // 2, 1)) % CONTINUUM.grades
