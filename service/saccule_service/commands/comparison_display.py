"""A ranking or a comparison, for a person at a terminal. The engine has decided all of it."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from saccule_engine.comparison.figures import MEAN_FMS, number
from saccule_service.commands.display import clock, percent, printable
from saccule_service.commands.flags import in_flags

Comparison = dict[str, Any]
_Columns = dict[str, tuple[str, Callable[[float], str]]]
_OF_VEHICLES: _Columns = {
    "Duration": ("duration_s", clock),
    "Nausea": ("nausea_percent", percent),
    "Nausea at 60 min": ("outlook.nausea_percent_60_min", percent),
    "MSI": ("msi_percent", percent),
    "MSI at 60 min": ("outlook.msi_percent_60_min", percent),
}
_OF_LEVELS: _Columns = {
    "Duration": ("duration_s", clock),
    "Mean FMS": ("vr.fms_mean", "{:.1f}".format),
    "Peak FMS": ("vr.fms_peak", "{:.1f}".format),
    "Nausea at 60 min": ("outlook.nausea_percent_60_min", percent),
}
_MOST_COLUMNS = 3  # variants in one table, beside the first


def show_ranking(comparison: Comparison, items: Sequence[dict[str, Any]]) -> None:
    field, is_virtual = (
        comparison["field"],
        any(f["key"] == MEAN_FMS.key for f in comparison["figures"]),
    )
    columns = _OF_LEVELS if is_virtual else _OF_VEHICLES
    if field not in (key for key, _ in columns.values()):
        columns = columns | {field: (field, "{:.4g}".format)}
    table = Table(Column("Ride", overflow="fold"), *columns, box=None)
    for ride in comparison["ranking"]:
        summary = items[ride["index"]]["result"]["summary"]
        cells = [
            "" if (value := number(summary, key)) is None else shown(value)
            for key, shown in columns.values()
        ]
        table.add_row(Text(printable(ride["name"]) + "\n(in doubt)" * bool(ride["doubts"])), *cells)
    Console().print(table, "", sep="\n")
    _say(comparison["verdict"], "bold")


def show_comparison(comparison: Comparison, items: Sequence[dict[str, Any]]) -> None:
    first, *variants = comparison["groups"]
    if not variants or (len(variants) > 1 and not comparison["has_variants"]):
        show_ranking(comparison, items)
    else:
        _say(comparison["verdict"], "bold")
        for begin in range(0, len(variants), _MOST_COLUMNS):
            groups = [first, *variants[begin : begin + _MOST_COLUMNS]]
            Console().print("", _figures_table(comparison["figures"], groups), "", sep="\n")
        for group in variants:
            if group["verdict"] not in comparison["verdict"]:
                _say(group["verdict"])
            for note in group["notes"]:
                _say(note)
    for note in comparison["notes"]:
        _say(note)
    for ride in comparison["ranking"]:
        if ride["doubts"]:
            _say(f"In doubt: {ride['name']}: {', '.join(ride['doubts'])}", "yellow")
    for ride in comparison["left_out"]:
        _say(f"Left out: {ride['name']}: {in_flags(ride['reason'])}", "yellow")


def _figures_table(figures: list[dict[str, str]], groups: list[dict[str, Any]]) -> Table:
    table = Table("Mean", box=None)
    for group in groups:
        table.add_column(Text(printable(group["name"])), justify="right", overflow="fold")
    has_room = len(groups) == 2 and groups[1]["low"] is not None
    if has_room:
        table.add_column("90 % interval of the difference", justify="right")
    table.add_row("Rides", *(str(group["rides"]) for group in groups))
    for figure in figures:
        measures = [group["figures"][figure["key"]] for group in groups]
        if all(each["mean"] is None for each in measures):
            continue
        unit = figure["unit"]
        cells = [_shown(each["mean"], unit) for each in measures]
        if has_room and measures[1]["low"] is not None:
            cells.append(
                " to ".join(f"{_rounded(measures[1][end]):+g}" for end in ("low", "high"))
                + " s" * (unit == "s")
            )
        table.add_row(figure["label"] + (f", {unit}" if unit not in ("", "s") else ""), *cells)
    return table


def _shown(value: float | None, unit: str) -> str:
    if value is None:
        return ""
    return clock(value) if unit == "s" else f"{_rounded(value):g}"


def _rounded(value: float) -> float:
    return round(float(f"{value:.3g}"), 3) + 0.0


def _say(text: str, style: str = "") -> None:
    """A sentence stays on one line, so that a build's log can be searched for it."""
    Console().print(Text(printable(text), style), soft_wrap=True)
