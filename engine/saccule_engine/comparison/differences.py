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
        """Student's interval for pairs, and Welch's for groups."""
        if min(len(self.own), len(self.first)) < FEWEST_JOURNEYS:
            return None
        samples = [self.steps] if self.is_paired else [self.own, self.first]
        parts = [(_variance_of_mean(sample), len(sample) - 1) for sample in samples]
        if not (variance := sum(part for part, _ in parts)):
            return self.mean, self.mean
        freedom = 1 / sum((part / variance) ** 2 / its_freedom for part, its_freedom in parts)
        reach = float(stdtrit(freedom, (1 + COVERAGE) / 2)) * math.sqrt(variance)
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


def _variance_of_mean(sample: list[float]) -> float:
    mean = fmean(sample)
    return sum((value - mean) ** 2 for value in sample) / (len(sample) - 1) / len(sample)
