"""A result, for a person at a terminal."""

import re
from bisect import bisect_right
from typing import Any

from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

_CAUTIONS = ("Warning", "Extrapolation")
_BLINDING = ("frozen_sensor", "too_sparse", "no_turning")
_SPARKS, _RATINGS_SHOWN = 20, 5


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so it cannot drive a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def show_result(name: str, result: dict[str, Any]) -> None:
    summary, windows = result["summary"], result["windows"]
    widths = [sd for axis in windows["posterior_sd"].values() for sd in axis]
    interval, baselines = summary["msi_interval_percent"], summary["baselines"]
    band, outlook = summary["misc_interval"], summary["outlook"]
    reasons = [("Extrapolation", why["message"]) for why in summary["extrapolation_reasons"]]
    rows = [
        ("In short", in_short(result)),
        ("Duration", clock(summary["duration_s"])),
        *_vr_rows(summary["vr"], windows),
        ("MISC", f"{_sparkline(windows['misc'], 10)}  from 0 to 10, where 6 is the first nausea"),
        (
            "",
            f"{summary['misc']:.1f} at the end ({band['low']:.1f} to {band['high']:.1f} for 9 in "
            f"10 such riders), and {summary['peak_misc']:.1f} at its worst",
        ),
        *_rating_rows(result["rider"]["ratings"], windows),
        ("Nausea", f"{percent(summary['nausea_percent'])} by the end. {_later(outlook, 'nausea')}"),
        (
            "Vomiting (MSI)",
            f"{percent(summary['msi_percent'])} by the end ({interval['low']:.1f} to "
            f"{interval['high']:.1f} %). {_later(outlook, 'msi')}",
        ),
        *_causes(summary),
        *(reasons or [("Calibration", "The ride is within the range of the human data.")]),
        (
            "ISO 2631-1",
            f"{percent(baselines['iso2631_msi_percent'])} vomiting; MSDV "
            + ", ".join(f"{axis} {dose:.2f}" for axis, dose in summary["msdv"].items()),
        ),
        (
            "SVC",
            f"{percent(baselines['svc_msi_percent'])} vomiting; MISC {baselines['svc_misc']:.2f}",
        ),
        ("Posterior sd", f"{sum(widths) / len(widths):.3f} m/s^2 a window, on average"),
        *input_rows(result),
    ]
    show_rows(name, rows)


def in_short(result: dict[str, Any]) -> str:
    summary, read = result["summary"], result["input"]
    is_long = summary["duration_s"] > 3600
    share = summary["nausea_percent"] if is_long else summary["outlook"]["nausea_percent_60_min"]
    when = "on this ride" if is_long else "within an hour of this"
    verdict = f"This is {summary['vr']['comfort']} in VR. " if summary["vr"] else ""
    said = f"{verdict}{_one_in(share)} would feel nausea {when}."
    is_blind = any(warning["code"] in _BLINDING for warning in result["warnings"])
    if is_blind or read["usable_share"] < 0.8 or read["sample_rate_hz"] < 1.9:
        start = "The recording misses much of the motion, so it cannot show that the ride is calm."
        return start if share < 1 else f"{start} From what it shows: {said}"
    return said


def _one_in(share_percent: float) -> str:
    if share_percent < 1:
        return "Fewer than 1 in 100"
    if share_percent >= 95:
        return "Nearly all"
    if share_percent > 27:
        return f"About {round(share_percent / 10)} in 10"
    among = round(100 / share_percent)
    return f"About 1 in {among if among < 15 else 5 * round(among / 5)}"


def show_ranking(summaries: dict[str, dict[str, Any]]) -> None:
    headings = "Duration", "Nausea", "Nausea at 60 min", "MSI", "MSI at 60 min"
    table = Table(Column("Ride", overflow="fold"), *headings, box=None)
    first, last = min(summaries), max(summaries)  # what these two share, all share
    shared = max(
        (cut.end() for cut in re.finditer("/|: ", first) if last.startswith(first[: cut.end()])),
        default=0,
    )
    for name, summary in sorted(summaries.items(), key=lambda item: -item[1]["msi_percent"]):
        figures = [
            percent(share)
            for kind in ("nausea", "msi")
            for share in (summary[f"{kind}_percent"], summary["outlook"][f"{kind}_percent_60_min"])
        ]
        table.add_row(
            Text(printable(name[shared:])),
            clock(summary["duration_s"]),
            *figures,
        )
    Console().print(table)


def _later(outlook: dict[str, Any], kind: str) -> str:
    marks = [f"{percent(outlook[f'{kind}_percent_{at}_min'])} at {at} min" for at in (30, 60, 120)]
    return f"If it goes on: {', '.join(marks)}"


def _sparkline(series: list[float], top: float) -> str:
    """The highest value in each of some equal parts of the ride."""
    can_draw = Console().encoding.startswith("utf")
    bars, count = "▁▂▃▄▅▆▇█" if can_draw else "_.-=+*%#", min(len(series), _SPARKS)
    parts = (
        series[len(series) * at // count : len(series) * (at + 1) // count] for at in range(count)
    )
    return "".join(bars[min(len(bars) - 1, int(len(bars) * max(each) / top))] for each in parts)


def _rating_rows(ratings: list[dict[str, float]], windows: dict[str, Any]) -> list[tuple[str, str]]:
    said = []
    for rating in sorted(ratings, key=lambda each: each["time_s"])[-_RATINGS_SHOWN:]:
        before = bisect_right(windows["end_s"], rating["time_s"])
        expected = windows["misc"][before - 1] if before else 0
        said.append(f"{rating['misc']:g} at {clock(rating['time_s'])} (expected {expected:.1f})")
    label = "Last ratings" if len(ratings) > _RATINGS_SHOWN else "Ratings"
    return [(label, ", ".join(said))] if said else []


def _vr_rows(vr: dict[str, Any] | None, windows: dict[str, Any]) -> list[tuple[str, str]]:
    if not vr:
        return []
    shares = sorted(vr["share_by_cause"].items(), key=lambda item: -item[1])
    return [
        ("FMS", f"{_sparkline(windows['fms'], 20)}  discomfort, from 0 to 20"),
        ("", f"{vr['fms_mean']:.1f} on average, and {vr['fms_peak']:.1f} at its worst"),
        ("By cause", ", ".join(f"{share:.0%} {cause}" for cause, share in shares)),
        *([] if vr["lag_ms"] is None else [("Lag", f"{vr['lag_ms']:.0f} ms behind the head")]),
    ]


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
        (
            "Worst 10 s from",
            ", ".join(f"{clock(s['start_s'])} ({s['cause'] or s['axis']})" for s in worst),
        ),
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
    if read["usable_share"] < 1:
        facts.append(f"{read['usable_share']:.1%} usable")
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
