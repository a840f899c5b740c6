"""Compare each group of rides with the first."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from saccule_engine.comparison import wording
from saccule_engine.comparison.answer import (
    Comparison,
    FigureName,
    Group,
    LeftOutRide,
    Measure,
    RankedRide,
)
from saccule_engine.comparison.differences import Difference, by_journey, can_pair, difference
from saccule_engine.comparison.figures import ISO_HOURLY, ISO_JOURNEY, Figure, figures_for
from saccule_engine.comparison.rides import Entry, Item, entries, ranked

_MOST_VERDICTS = 4  # with more variants, the headline names only the best and the worst


def compare_items(items: Sequence[Item], field: str | None = None) -> dict[str, Any]:
    """Return the `Comparison` object for items like a batch's. There must be at least one."""
    rides = entries(items)
    figures = figures_for([ride.summary for ride in rides if ride.summary], field)
    ranking = ranked(rides, deciding := figures[0])
    counted = [ride for ride in rides if deciding.of(ride.summary) is not None]
    left_out = [ride for ride in rides if deciding.of(ride.summary) is None]
    groups = _Variants(_members(rides, deciding), figures).groups()
    has_variants = len(groups) > 1 and any(ride.group != ride.name for ride in rides)
    if has_variants or len(groups) == 2:
        verdict = _headline(groups, deciding)
    else:
        verdict = wording.ranking_verdict(ranking, deciding)
    return Comparison(
        field=deciding.key,
        verdict=wording.with_doubts(verdict, counted),
        notes=wording.notes(
            counted,
            [ride.name for ride in left_out],
            {group.outcome for group in groups},
        ),
        has_variants=has_variants,
        groups=groups,
        figures=[FigureName(key=each.key, label=each.label, unit=each.unit) for each in figures],
        ranking=[
            RankedRide(
                **vars(ride), value=value, doubts=ride.doubts, extrapolation=ride.is_extrapolation
            )
            for ride, value in ranking
        ],
        left_out=[
            LeftOutRide(**vars(ride), reason=ride.failure or f"It has no {deciding.key}.")
            for ride in left_out
        ],
    ).model_dump()


def _members(rides: list[Entry], figure: Figure) -> dict[str, list[Entry]]:
    """Return each group's rides that have the figure. A stray file that failed is no variant."""
    has_variants = len({ride.group for ride in rides if ride.group != ride.name}) > 1
    members: dict[str, list[Entry]] = {}
    for ride in rides:
        if figure.of(ride.summary) is not None:
            members.setdefault(ride.group, []).append(ride)
        elif ride.group != ride.name or not has_variants:
            members.setdefault(ride.group, [])
    return members


def _headline(groups: list[Group], figure: Figure) -> str:
    first, *variants = groups
    compared = [group for group in variants if group.difference is not None]
    if len(variants) > _MOST_VERDICTS and len(compared) > 1:
        compared.sort(key=lambda group: group.difference or 0, reverse=figure.is_higher_better)
        return (
            f"These are the best and the worst of {len(variants)} variants of {first.name}. "
            f"{compared[0].verdict} {compared[-1].verdict}"
        )
    return " ".join(dict.fromkeys(group.verdict or "" for group in variants[:_MOST_VERDICTS]))


class _Variants:
    def __init__(self, members: dict[str, list[Entry]], figures: list[Figure]) -> None:
        self._members, self._figures, self._deciding = members, figures, figures[0]
        self._first = next(iter(members))
        self._reference = {each.key: by_journey(members[self._first], each) for each in figures}

    def groups(self) -> list[Group]:
        first, *variants = self._members
        return [self._group(first, {}, outcome="reference"), *map(self._variant, variants)]

    def _variant(self, name: str) -> Group:
        rides, figure = self._members[name], self._deciding
        own = {each.key: by_journey(rides, each) for each in self._figures}
        is_paired = can_pair(own[figure.key], self._reference[figure.key])
        found = {
            key: each
            for key in own
            if (each := difference(own[key], self._reference[key], is_paired=is_paired))
        }
        if (main := found.get(figure.key)) is None:
            empty = self._first if rides else name
            verdict = f"No ride of {empty} has a figure, so Saccule cannot tell."
            return self._group(name, {}, outcome="too_few", verdict=verdict)

        both, names = [*self._members[self._first], *rides], (name, self._first)
        if main.interval is None and all(ride.is_simulated for ride in both):
            verdict = wording.route_verdict(names, main, figure)
        else:
            verdict = wording.verdict(names, main, figure, among_more=len(self._members) > 2)
        notes = [wording.interval_note(name, main, figure), wording.trade_note(name, found)]
        standard, iso_agrees = ISO_HOURLY if figure.is_rate else ISO_JOURNEY, None
        if (iso := found.get(standard.key)) and iso.mean and main.mean:
            iso_agrees = (iso.mean * main.mean > 0) != figure.is_higher_better
            notes.append(wording.iso_note(iso_agrees, iso, standard))
        shared = own[figure.key].keys() & self._reference[figure.key].keys()
        if is_paired and (alone := [ride.name for ride in both if ride.pair not in shared]):
            notes.append(wording.unmatched_note(alone))
        return self._group(
            name,
            found,
            is_paired=is_paired,
            outcome=main.outcome(figure),
            verdict=verdict,
            notes=[note for note in notes if note],
            iso_agrees=iso_agrees,
        )

    def _group(self, name: str, found: dict[str, Difference], **fields: Any) -> Group:
        rides = self._members[name]
        measures = {each.key: _measure(rides, each, found.get(each.key)) for each in self._figures}
        own = vars(measures[self._deciding.key])
        return Group(name=name, rides=len(rides), figures=measures, **own, **fields)


def _measure(rides: list[Entry], figure: Figure, found: Difference | None) -> Measure:
    values = [value for ride in rides if (value := figure.of(ride.summary)) is not None]
    low, high = (found and found.interval) or (None, None)
    step = found.mean if found else None
    return Measure(mean=fmean(values) if values else None, difference=step, low=low, high=high)
