"""Signals that each have their own stamps, put into one table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.formats.file import Budget
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Cells, Table

LEADS = ("acceleration", "position", "speed", "angular_velocity")
"""The quantities whose clock a table takes, in the order of preference."""


@dataclass(frozen=True)
class Series:
    name: str
    time_s: Floats
    values: Floats  # NaN for a blank
    period: float | None = None  # of an angle


def period_of(name: str) -> float | None:
    if not re.search(r"(?i)(heading|course|bearing|yaw).*[(\[](deg|°|rad)[)\]]$", name):
        return None
    return 2 * np.pi if "rad" in name[-5:].lower() else 360


def leading_first(series: Sequence[Series]) -> list[Series]:
    def order(each: Series) -> tuple[bool, int, int]:
        named = meaning(each.name)
        lead = LEADS.index(named.quantity) if named and named.quantity in LEADS else len(LEADS)
        return not named or named.is_loose, lead, -len(each.time_s)

    return sorted(series, key=order)


def on_one_clock(name: str, series: Sequence[Series], budget: Budget) -> Table:
    """The first one's clock. The others are interpolated, but not across their gaps."""
    time_s = series[0].time_s
    columns: list[Cells] = [time_s]
    for each in series:
        is_on_it = np.array_equal(each.time_s, time_s)
        budget.spend(0 if is_on_it else time_s.size * 4)
        columns.append(np.ma.masked_invalid(each.values if is_on_it else _at(time_s, each)))
    return Table(name, ["time (s)", *(each.name for each in series)], columns, row_word="Sample")


def _at(time_s: Floats, series: Series) -> Floats:
    is_known = np.isfinite(series.values) & np.isfinite(series.time_s)
    known_s, firsts = np.unique(series.time_s[is_known], return_index=True)
    if len(known_s) < 2:
        return np.full(len(time_s), np.nan)
    values = series.values[is_known][firsts]
    values = np.unwrap(values, period=series.period) if series.period else values
    step_s = float(np.median(np.diff(known_s)))
    bounds_s = np.concatenate([[-np.inf], known_s, [np.inf]])
    after = np.searchsorted(known_s, time_s) + 1
    since_s, until_s = time_s - bounds_s[after - 1], bounds_s[after] - time_s
    is_covered = (since_s + until_s <= max(5 * step_s, 0.5)) | (
        np.minimum(since_s, until_s) <= step_s
    )
    found = np.interp(time_s, known_s, values)
    return np.where(is_covered, found % series.period if series.period else found, np.nan)
