"""`saccule predict --report`: the page's view of some rides, as one file that works offline."""

from bisect import bisect_left
from itertools import pairwise
from pathlib import Path
from typing import Any

from saccule_engine.comparison.compare import compare_items
from saccule_engine.core.timebase import TICK_S
from saccule_engine.options import MOST_DETAIL_NEURON_S, Options, Span
from saccule_service.commands.display import printable
from saccule_service.commands.offline_page import check_report_path, offline_page, write_report

_SPIKE_STEPS_PER_S = 10_000  # a pixel of the raster is about ten of these


class Report:
    def __init__(self, path: Path) -> None:
        check_report_path(path)
        self.path = path
        self.rides: list[dict[str, Any]] = []

    def add(self, name: str, result: dict[str, Any], details: dict[int, Any]) -> None:
        """`details` has the `Detail` object of some whole seconds."""
        by_text = {str(second): _with_intervals(each, second) for second, each in details.items()}
        self.rides.append({"name": printable(name), "result": result, "details": by_text})

    def write(self, comparison: dict[str, Any] | None = None) -> None:
        """The indices of `comparison` count the rides as they were added."""
        rides = _without_common_folder(self.rides)
        if comparison is None and len(rides) > 1:
            comparison = compare_items(rides)
        data = {"rides": rides, "comparison": comparison, "spike_steps_per_s": _SPIKE_STEPS_PER_S}
        title = ", ".join(ride["name"] for ride in rides[:3])
        write_report(self.path, offline_page("report.js", title, data))


def spans_to_hold(result: dict[str, Any], options: Options) -> list[Span]:
    """The second with the most conflict in each of the worst stretches, in order of time."""
    summary, windows = result["summary"], result["windows"]

    def conflict(second: int) -> float:
        ends = windows["end_s"]
        return float(windows["conflict_nats"][min(bisect_left(ends, second + 0.5), len(ends) - 1)])

    seconds = [
        max(range(int(stretch["start_s"]), int(stretch["end_s"])), key=conflict)
        for stretch in summary["worst_stretches"]
    ]
    # Of a very large population there is room for only part of a second.
    length_s = min(1.0, (MOST_DETAIL_NEURON_S - 1) / options.afferents // TICK_S * TICK_S)
    if not length_s:
        return []
    return [Span(start_s=second, end_s=second + length_s) for second in sorted(seconds or [0])]


def _without_common_folder(rides: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """A report is passed around, and where its author keeps files is nothing to its readers."""
    folder = rides[0]["name"].rpartition("/")[0]
    while folder and not all(ride["name"].startswith(f"{folder}/") for ride in rides):
        folder = folder.rpartition("/")[0]
    return [ride | {"name": ride["name"].removeprefix(f"{folder}/")} for ride in rides]


def _with_intervals(detail: dict[str, Any], second: int) -> dict[str, Any]:
    """Replace spike times by whole intervals, which compress to a tenth of the size."""

    def shortened(afferent: dict[str, Any]) -> dict[str, Any]:
        steps = [round((time - second) * _SPIKE_STEPS_PER_S) for time in afferent["spike_times_s"]]
        intervals = [later - earlier for earlier, later in pairwise([0, *steps])]
        return {
            "kind": afferent["kind"],
            "direction": afferent["direction"],
            "intervals": intervals,
        }

    return detail | {"afferents": [shortened(each) for each in detail["afferents"]]}
