"""A result, for a person at a terminal."""

from bisect import bisect_right
from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from saccule_service.commands.flags import in_flags

_CAUTIONS = ("Doubt", "Warning", "Extrapolation")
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
        *_headline_rows(result),
        ("Duration", clock(summary["duration_s"])),
        *_vr_rows(result),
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
        *_causes(result),
        *(reasons or [("Range", "The ride is within the range of the human data.")]),
        *_calibration_rows(summary.get("calibration")),
        *_kinematic_rows(summary),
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
        *input_rows(result, with_doubts=False),
    ]
    show_rows(name, rows)


def in_short(result: dict[str, Any]) -> str:
    summary, vr = result["summary"], result["summary"]["vr"]
    is_long, is_doubted = summary["duration_s"] > 3600, bool(summary.get("doubts"))
    share = summary["nausea_percent"] if is_long else summary["outlook"]["nausea_percent_60_min"]
    when = "on this ride" if is_long else "within an hour of this"
    said = f"{_one_in(share)} would feel nausea {when}."
    if vr and not (is_doubted and vr["comfort"] == "comfortable"):
        said = f"This is {vr['comfort']} in VR. {said}"
    if not is_doubted:
        return said
    start = "This answer is in doubt, so it cannot show that the ride is calm."
    return start if share < 1 else f"{start} As it was read: {said}"


def _headline_rows(result: dict[str, Any]) -> list[tuple[str, str]]:
    rows = [("In short", in_short(result))]
    outlook = result["summary"]["outlook"]
    if band := outlook.get("nausea_interval_percent_60_min"):
        share, low, high = outlook["nausea_percent_60_min"], band["low"], band["high"]
        rows.append(("Within an hour", f"{percent(share)} nausea ({low:.1f} to {high:.1f} %)"))
    return rows + _warning_rows(result, of_doubts=True)


def _one_in(share_percent: float) -> str:
    if share_percent < 1:
        return "Fewer than 1 in 100"
    if share_percent >= 95:
        return "Nearly all"
    if share_percent > 27:
        return f"About {round(share_percent / 10)} in 10"
    among = round(100 / share_percent)
    return f"About 1 in {among if among < 15 else 5 * round(among / 5)}"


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


def _calibration_rows(calibration: dict[str, Any] | None) -> list[tuple[str, str]]:
    if not calibration:
        return []
    condition = f", condition {calibration['condition']}" if calibration["condition"] else ""
    return [("Calibration", f"{calibration['name']}{condition}")]


def _kinematic_rows(summary: dict[str, Any]) -> list[tuple[str, str]]:
    if summary["vr"] or not (sizes := summary.get("kinematics")):
        return []
    return [
        (
            label,
            f"{sizes[f'rms_{name}']['total']:.2f} rms, {sizes[f'peak_{name}']['total']:.2f} peak",
        )
        for label, name in (("Accel., m/s^2", "acceleration_m_s2"), ("Jerk, m/s^3", "jerk_m_s3"))
    ]


def _vr_rows(result: dict[str, Any]) -> list[tuple[str, str]]:
    windows = result["windows"]
    if not (vr := result["summary"]["vr"]):
        return []
    shares = sorted(vr["share_by_cause"].items(), key=lambda item: -item[1])
    return [
        ("FMS", f"{_sparkline(windows['fms'], 20)}  discomfort, from 0 to 20"),
        ("", f"{vr['fms_mean']:.1f} on average, and {vr['fms_peak']:.1f} at its worst"),
        *[("", "This is an estimate: see the warning.")] * _has(result, "head_estimated"),
        ("By cause", ", ".join(f"{share:.0%} {cause}" for cause, share in shares)),
        *([] if vr["lag_ms"] is None else [("Lag", f"{vr['lag_ms']:.0f} ms behind the head")]),
    ]


def _has(result: dict[str, Any], code: str) -> bool:
    return any(warning["code"] == code for warning in result["warnings"])


def _causes(result: dict[str, Any]) -> list[tuple[str, str]]:
    shares, worst = result["summary"]["dose_share"], result["summary"]["worst_stretches"]
    names = {"x": "x", "y": "y", "z": "z"}
    if _has(result, "forward_unknown"):  # then x and y cannot be told apart
        names = {"x": "horizontal", "y": "horizontal", "z": "vertical"}
    by_axis = dict.fromkeys(names.values(), 0.0)
    for axis, share in shares["by_axis"].items():
        by_axis[names[axis]] += share
    stretches = [f"{clock(s['start_s'])} ({s['cause'] or names[s['axis']]})" for s in worst]
    places = [_place(stretch["place"]) for stretch in worst if stretch.get("place")]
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
        ("By axis", ", ".join(f"{share:.0%} {axis}" for axis, share in by_axis.items())),
        ("By frequency", ", ".join(bands)),
        ("Worst 10 s from", ", ".join(stretches)),
        *([("Their places", "; ".join(places))] if places else []),
    ]


def _place(place: dict[str, float]) -> str:
    if "x" in place:
        return f"x {place['x']:.0f} m, y {place['y']:.0f} m"
    return f"{place['latitude_deg']:.5f}, {place['longitude_deg']:.5f}"


def input_rows(result: dict[str, Any], *, with_doubts: bool = True) -> list[tuple[str, str]]:
    head, camera = result["input"], result.get("virtual_input")
    rows = _reading_rows(head, "Read as")
    if camera and camera != head:
        rows += _reading_rows(camera, "Camera read as")
    doubts = _warning_rows(result, of_doubts=True) if with_doubts else []
    return rows + doubts + _warning_rows(result, of_doubts=False)


def _warning_rows(result: dict[str, Any], *, of_doubts: bool) -> list[tuple[str, str]]:
    return [
        ("Doubt" if of_doubts else "Warning", in_flags(warning["message"]))
        for warning in result["warnings"]
        if warning.get("is_doubt", False) == of_doubts
    ]


def _reading_rows(read: dict[str, Any], label: str) -> list[tuple[str, str]]:
    if route := read.get("route"):
        return [
            (
                "Simulated drive",
                f"{route['length_m'] / 1000:.1f} km from {route['format']}, {route['style']}: at "
                f"most {route['top_speed_m_s']:.3g} m/s, and "
                f"{route['lateral_acceleration_m_s2']:g} m/s^2 in bends",
            )
        ]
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
    rows = [(label, ", ".join(facts))]
    taken: dict[str, list[str]] = {}
    for role, name in read["columns"].items():
        taken.setdefault(role.partition(".")[0].replace("_", " ").capitalize(), []).append(name)
    rows += [(quantity, ", ".join(names)) for quantity, names in taken.items()]
    return rows + [
        ("Not used", f"{each['name']}: {in_flags(each['reason'])}")
        for each in read.get("unused", ())
    ]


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
