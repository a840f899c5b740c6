"""A study's findings, for a person at a terminal."""

from typing import Any

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from saccule_service.commands.display import clock, printable
from saccule_service.commands.flags import in_flags

_MOST_SESSIONS_SHOWN = 40
_COLUMNS_OF_COURSE = 16
_BLOCKS = "▁▂▃▄▅▆▇█"


def show_study(title: str, found: dict[str, Any]) -> None:
    console, scale = Console(highlight=False), found["scale"].upper()
    size = ", ".join(f"{name}: {found[name]:,}" for name in ("people", "sessions", "ratings"))
    console.print(Text(f"{title} ({scale}). {size.capitalize()}.", "bold"), "")
    console.print(_sessions(found), "")
    console.print(_scores(found))
    console.print(
        f"Errors are mean absolute errors in {scale}, with each person counting the same. Bias is "
        "predicted less observed. Each baseline has the gain that fits these ratings best, and "
        "under Own gain each model has one for each person.\n"
    )
    if found["verdict"]:
        console.print(_factors(found), "")
    for warning in found["warnings"]:
        kind = "Doubt" if warning["is_doubt"] else "Warning"
        console.print(Text(printable(f"{kind}: {in_flags(warning['message'])}"), "yellow"))
    for sentence in found["conclusions"]:
        console.print(Text(printable(sentence), "bold"), soft_wrap=True)


def _scores(found: dict[str, Any]) -> Table:
    stopped = found["stopped_early"]
    columns = {
        "Error": (found["error"], "{:.2f}"),
        "Bias": (found["bias"], "{:+.2f}"),
        "Coverage of 90 % interval": (found["coverage_percent"], "{:.0f} %"),
        "Own gain": (found["error_with_own_gain"], "{:.2f}"),
    }
    if stopped["sessions"]:
        columns[f"Bias in {stopped['sessions']:,} stopped early"] = (stopped["bias"], "{:+.2f}")
    numbers = (Column(name, justify="right", max_width=11) for name in columns)
    table = Table("Model", *numbers, box=None)
    for model, title in found["models"].items():
        cells = (form.format(own[model]) if model in own else "" for own, form in columns.values())
        table.add_row(title, *cells)
    return table


def _factors(found: dict[str, Any]) -> Table:
    rows = [("The group's level", found["level"]), ("The spread of its people", found["spread"])]
    rows += [(f"Condition {name}", each) for name, each in found["conditions"].items()]
    rows += [(f"Weight of axis {axis}", w) for axis, w in found["axis_weights"].items() if w]
    numbers = (Column(name, justify="right") for name in ("Factor", "90 % interval", "People"))
    table = Table(Column("Fitted", overflow="fold"), *numbers, box=None)
    for name, each in rows:
        is_fixed = each["low"] == each["high"]
        interval = "reference" if is_fixed else f"{each['low']:.2f} to {each['high']:.2f}"
        people = str(each.get("people", ""))
        table.add_row(Text(printable(name)), f"{each['factor']:.2f}", interval, people)
    if not any(found["axis_weights"].values()):
        table.caption = "These sessions cannot tell the axes' weights apart."
    return table


def _sessions(found: dict[str, Any]) -> Table:
    courses, highest = found["courses"], 10 if found["scale"] == "misc" else 20
    table = Table("Session", "Person", "Rated to", "Observed", "Built in", "Error", box=None)
    if len(courses) > _MOST_SESSIONS_SHOWN:
        by_error = sorted(courses, key=lambda course: -course["built_in"]["error"])
        courses = by_error[: _MOST_SESSIONS_SHOWN // 4]
        table.caption = "The largest errors. --report and --json have every session."
    longest_s = max(course["time_s"][-1] for course in courses) or 1
    for course in courses:
        times = [time_s / longest_s for time_s in course["time_s"]]
        table.add_row(
            Text(printable(course["session"])),
            Text(printable(course["person"])),
            clock(course["time_s"][-1]),
            _sparkline(times, course["observed"], highest),
            _sparkline(times, course["built_in"]["rating"], highest),
            f"{course['built_in']['error']:.2f}",
        )
    return table


def _sparkline(times: list[float], values: list[float], highest: float) -> str:
    """`times` run from 0 to 1. A stretch with no rating stays blank."""
    cells = [" "] * _COLUMNS_OF_COURSE
    for time, value in zip(times, values, strict=True):
        block = _BLOCKS[round(value / highest * (len(_BLOCKS) - 1))]
        cells[min(int(time * len(cells)), len(cells) - 1)] = block
    return "".join(cells)
