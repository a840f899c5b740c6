"""A result, for a person at a terminal."""

from typing import Any

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

_CAUTIONS = ("Warning", "Extrapolation")


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so it cannot drive a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def show_result(name: str, result: dict[str, Any]) -> None:
    summary, windows = result["summary"], result["windows"]
    widths = [sd for axis in windows["posterior_sd"].values() for sd in axis]
    interval, baselines = summary["msi_interval_percent"], summary["baselines"]
    reasons = [("Extrapolation", why["message"]) for why in summary["extrapolation_reasons"]]
    rows = [
        (
            "MSI",
            f"{percent(summary['msi_percent'])} of unadapted adults would have vomited "
            f"({interval['low']:.1f} to {interval['high']:.1f} %)",
        ),
        ("Duration", clock(summary["duration_s"])),
        ("If it goes on", _outlook(summary["outlook"])),
        *(reasons or [("Calibration", "The ride is within the range of the human data.")]),
        *_causes(summary),
        (
            "ISO 2631-1",
            f"{percent(baselines['iso2631_msi_percent'])}; MSDV "
            + ", ".join(f"{axis} {dose:.2f}" for axis, dose in summary["msdv"].items()),
        ),
        ("SVC", f"{percent(baselines['svc_msi_percent'])}; MISC {baselines['svc_misc']:.2f}"),
        ("Posterior sd", f"{sum(widths) / len(widths):.3f} m/s^2 a window, on average"),
        *input_rows(result),
    ]
    show_rows(name, rows)


def show_ranking(summaries: dict[str, dict[str, Any]]) -> None:
    table = Table(Column("Ride", overflow="fold"), "Duration", "MSI", "MSI at 60 min", box=None)
    for name, summary in sorted(summaries.items(), key=lambda item: -item[1]["msi_percent"]):
        figures = summary["msi_percent"], summary["outlook"]["msi_percent_60_min"]
        table.add_row(Text(printable(name)), clock(summary["duration_s"]), *map(percent, figures))
    Console().print(table)


def _outlook(outlook: dict[str, Any]) -> str:
    marks = [f"{percent(outlook[f'msi_percent_{at}_min'])} at {at} min" for at in (30, 60, 120)]
    minutes = outlook["minutes_to_10_percent"]
    return ", ".join(marks) + (
        "; never 10 %" if minutes is None else f"; 10 % at {minutes:.0f} min"
    )


def _causes(summary: dict[str, Any]) -> list[tuple[str, str]]:
    shares, worst = summary["dose_share"], summary["worst_stretches"]
    bands = [
        f"{band['share']:.0%} "
        + (
            f"{band['from_hz']:g}-{band['to_hz']:g} Hz"
            if band["to_hz"]
            else f"over {band['from_hz']:g} Hz"
        )
        for band in shares["by_band"]
        if band["share"] >= 0.05
    ]
    return [
        ("By axis", ", ".join(f"{share:.0%} {axis}" for axis, share in shares["by_axis"].items())),
        ("By frequency", ", ".join(bands)),
        ("Worst 10 s from", ", ".join(f"{clock(s['start_s'])} ({s['axis']})" for s in worst)),
    ]


def input_rows(result: dict[str, Any]) -> list[tuple[str, str]]:
    read = result["input"]
    facts = [f"{read['samples']:,} samples at {read['sample_rate_hz']:.4g} Hz"]
    for quantity in ("time", "acceleration", "position", "angular_velocity"):
        if unit := read[f"{quantity}_unit"]:
            facts.append(f"{quantity.replace('_', ' ')} in {unit}")
    facts += [
        "with gravity" if read["includes_gravity"] else "no gravity",
        f"frame {read['frame']}",
    ]
    rows = [("Read as", ", ".join(facts))]
    taken: dict[str, list[str]] = {}
    for role, name in read["columns"].items():
        taken.setdefault(role.partition(".")[0].replace("_", " ").capitalize(), []).append(name)
    rows += [(quantity, ", ".join(names)) for quantity, names in taken.items()]
    return rows + [("Warning", warning["message"]) for warning in result["warnings"]]


def show_rows(title: str, rows: list[tuple[str, str]]) -> None:
    table = Table(box=None, show_header=False)
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for label, text in rows:
        table.add_row(label, Text(printable(text), "yellow" if label in _CAUTIONS else ""))
    Console().print(Text(printable(title), "bold"), table, "", sep="\n")


def percent(value: float) -> str:
    return "under 0.1 %" if value < 0.1 else f"{value:.1f} %"


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"
