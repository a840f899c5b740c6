"""A result, for a person at a terminal."""

from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so it cannot drive a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def show_result(name: str, result: dict[str, Any]) -> None:
    summary, windows = result["summary"], result["windows"]
    widths = [sd for axis in windows["posterior_sd"].values() for sd in axis]
    rows = [
        ("MSI", f"{percent(summary['msi_percent'])} of unadapted adults would have vomited"),
        ("Duration", clock(summary["duration_s"])),
        ("Posterior sd", f"{sum(widths) / len(widths):.3f} m/s^2 a window, on average"),
        *input_rows(result),
    ]
    show_rows(name, rows)


def input_rows(result: dict[str, Any]) -> list[tuple[str, str]]:
    read = result["input"]
    gravity = "with" if read["includes_gravity"] else "without"
    rows = [
        (
            "Read as",
            f"{read['samples']:,} samples at {read['sample_rate_hz']:.4g} Hz, in "
            f"{read['acceleration_unit']} {gravity} gravity, frame {read['frame']}",
        )
    ]
    if read["columns"]:
        rows.append(("Columns", ", ".join(read["columns"].values())))
    return rows + [("Warning", warning["message"]) for warning in result["warnings"]]


def show_rows(title: str, rows: list[tuple[str, str]]) -> None:
    table = Table(box=None, show_header=False)
    table.add_column(style="bold", no_wrap=True)
    for label, text in rows:
        table.add_row(label, Text(printable(text), "yellow" if label == "Warning" else ""))
    Console().print(Text(printable(title), "bold"), table, "", sep="\n")


def percent(value: float) -> str:
    return "under 0.1 %" if value < 0.1 else f"{value:.1f} %"


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
