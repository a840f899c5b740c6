"""--fail-above: limits on the figures of each ride's summary."""

import math
from collections.abc import Iterable
from typing import Any

from saccule_engine.comparison.figures import check_field, number
from saccule_engine.core.errors import InputError, quoted
from saccule_service.commands.flags import fail


class Thresholds:
    def __init__(self, texts: Iterable[str]) -> None:
        self._limits = [_parsed(text) for text in texts]
        self.breaches: list[str] = []
        self.remarks: list[str] = []
        self.lacks_a_figure = False  # a build must not pass on a figure that is absent

    def check(self, name: str, summary: dict[str, Any]) -> None:
        is_passed = bool(self._limits)
        for field, limit in self._limits:
            if (value := number(summary, field)) is None:
                self.remarks.append(f"{name}: --fail-above: this ride has no {field}.")
                self.lacks_a_figure = True
            elif value > limit:
                self.breaches.append(f"{name}: {field} is {value:g}, over the limit of {limit:g}.")
            is_passed &= value is not None and value <= limit
        if is_passed and (doubts := summary.get("doubts")):
            self.remarks.append(
                f"{name}: it is within --fail-above, but that pass is in doubt, since the "
                f"recording may be misread ({', '.join(doubts)})."
            )


def checked_field(field: str, flag: str) -> str:
    try:
        check_field(field)
    except InputError as error:
        fail(f"{flag}: {error}", 2)
    return field


def _parsed(text: str) -> tuple[str, float]:
    field, _, given = (word.strip() for word in text.partition("="))
    checked_field(field, "--fail-above")
    try:
        limit = float(given)
    except ValueError:
        limit = math.nan
    if not math.isfinite(limit):
        fail(f"--fail-above needs a number, as in {field}=5, but got {quoted(text)}.", 2)
    return field, limit
