"""The difference between two groups of rides, with an interval over their journeys."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from scipy.special import stdtrit

from saccule_engine.comparison.figures import Figure
from saccule_engine.comparison.rides import Entry

COVERAGE = 0.9  # so a variant that equals the first is called worse 1 time in 20
FEWEST_JOURNEYS = 3  # two say almost nothing about the spread

Journeys = dict[str | int, float]
"""A value for each journey, by its `pair`. A ride with no pair is keyed by its index."""
Outcome = Literal["better", "worse", "unclear", "too_few"]


@dataclass(frozen=True)
class Difference:
    """A variant's values and the first group's. If they are paired, they are in the same order."""

    own: list[float]
    first: list[float]
    is_paired: bool

    @property
    def mean(self) -> float:
        return fmean(self.own) - fmean(self.first)

    @property
    def steps(self) -> list[float]:
        """The difference on each journey, if they are paired."""
        return [own - first for own, first in zip(self.own, self.first, strict=True)]

    @property
    def interval(self) -> tuple[float, float] | None:
        if min(len(self.own), len(self.first)) < FEWEST_JOURNEYS:
            return None
        if self.is_paired:
            reach = _reach(_variance(self.steps) / len(self.own), len(self.own) - 1)
        else:  # Welch's alone fails too many builds when a small group of skewed shares is first
            reach = max(_welch_reach(self.own, self.first), _pooled_reach(self.own, self.first))
        return self.mean - reach, self.mean + reach

    def outcome(self, figure: Figure) -> Outcome:
        if (interval := self.interval) is None:
            return "too_few"
        if interval[0] <= 0 <= interval[1]:
            return "unclear"
        return "better" if (self.mean > 0) == figure.is_higher_better else "worse"


def by_journey(rides: Sequence[Entry], figure: Figure) -> Journeys:
    """Repeats of a journey are averaged, since they are not independent evidence."""
    values = defaultdict(list)
    for ride in rides:
        if (value := figure.of(ride.summary)) is not None:
            values[ride.index if ride.pair is None else ride.pair].append(value)
    return {journey: fmean(each) for journey, each in values.items()}


def can_pair(own: Journeys, first: Journeys) -> bool:
    """Whether the shared journeys are all of the smaller group's, or enough and most of them."""
    shared, smaller = len(own.keys() & first.keys()), min(len(own), len(first))
    return shared > 0 and shared >= min(smaller, max(FEWEST_JOURNEYS, smaller / 2))


def difference(own: Journeys, first: Journeys, *, is_paired: bool) -> Difference | None:
    if is_paired:
        own = {journey: value for journey, value in own.items() if journey in first}
        first = {journey: first[journey] for journey in own}
    return Difference([*own.values()], [*first.values()], is_paired) if own and first else None


def _welch_reach(*samples: list[float]) -> float:
    parts = [(_variance(sample) / len(sample), len(sample) - 1) for sample in samples]
    if not (variance := sum(part for part, _ in parts)):
        return 0.0
    return _reach(variance, 1 / sum((part / variance) ** 2 / freedom for part, freedom in parts))


def _pooled_reach(*samples: list[float]) -> float:
    freedom = sum(len(sample) - 1 for sample in samples)
    pooled = sum(_variance(sample) * (len(sample) - 1) for sample in samples) / freedom
    return _reach(pooled * sum(1 / len(sample) for sample in samples), freedom)


def _reach(variance: float, degrees_of_freedom: float) -> float:
    """Return half the width of Student's interval for an estimate with this variance."""
    return float(stdtrit(degrees_of_freedom, (1 + COVERAGE) / 2)) * math.sqrt(variance)


def _variance(sample: list[float]) -> float:
    mean = fmean(sample)
    return sum((value - mean) ** 2 for value in sample) / (len(sample) - 1)
