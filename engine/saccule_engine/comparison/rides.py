"""The rides of a comparison, and the one ranking."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from saccule_engine.comparison.figures import Figure, SummaryFields
from saccule_engine.comparison.labels import labels

Item = Mapping[str, Any]
"""A batch's item: `name`, perhaps `group` and `pair`, and a `result` or an `error`."""


@dataclass(frozen=True)
class Entry:
    index: int
    name: str
    group: str
    pair: str | None
    summary: SummaryFields  # empty if the ride has no result
    failure: str | None
    is_simulated: bool

    @property
    def doubts(self) -> list[str]:
        codes = self.summary.get("doubts")
        return [str(code) for code in codes] if isinstance(codes, list) else []

    @property
    def is_extrapolation(self) -> bool:
        return self.summary.get("extrapolation") is True


def labelled(items: Sequence[Item]) -> list[tuple[str, str | None]]:
    """Return each item's group and pair. Items that state no group get both from their names."""
    found = iter(labels([item["name"] for item in items if item.get("group") is None]))
    answer = []
    for item in items:
        group, pair = next(found) if item.get("group") is None else (item["group"], None)
        answer.append((group, pair if item.get("pair") is None else item["pair"]))
    return answer


def entries(items: Sequence[Item]) -> list[Entry]:
    found = []
    for index, (item, (group, pair)) in enumerate(zip(items, labelled(items), strict=True)):
        result = item.get("result") or {}
        summary, is_route = result.get("summary") or {}, (result.get("input") or {}).get("route")
        failure = None if summary else _why_no_result(item)
        found.append(Entry(index, item["name"], group, pair, summary, failure, bool(is_route)))
    return found


def _why_no_result(item: Item) -> str:
    if error := item.get("error"):
        return str(error["detail"])
    if item.get("status") in ("queued", "running"):
        return "It has not finished."
    return "It was canceled." if item.get("status") == "canceled" else "It has no result."


def ranked(rides: Sequence[Entry], figure: Figure) -> list[tuple[Entry, float]]:
    """Return the rides that have the figure, each with its value, the most sickening first."""
    valued = [(ride, value) for ride in rides if (value := figure.of(ride.summary)) is not None]
    return sorted(valued, key=lambda each: each[1], reverse=not figure.is_higher_better)
