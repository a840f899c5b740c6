"""`saccule reproduce`."""

import json
import math
from pathlib import Path
from string import ascii_lowercase
from typing import Any

from rich.console import Console
from rich.table import Table

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.experiments.findings import Claim, Findings
from saccule_engine.experiments.names import REPRODUCTIONS
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail, from_flags, plot_folder


def run(name: str | None, recording: list[Path], *, as_json: bool, plots: Path | None) -> None:
    if name is None:
        if plots or recording:
            fail("Name an experiment; `saccule reproduce` alone lists them.", 2)
        _list(as_json=as_json)
        return
    if name not in REPRODUCTIONS:
        fail(f"There is no experiment {quoted(name)}. Choose from {', '.join(REPRODUCTIONS)}.", 2)
    if recording and not REPRODUCTIONS[name].takes_recording:
        able = " or ".join(each for each, known in REPRODUCTIONS.items() if known.takes_recording)
        fail(f"{name} takes no recording. Leave --recording out, or run {able}.", 2)
    folder = plot_folder(plots) if plots else None
    with Console(stderr=True).status(f"Running {name}"):
        found = _on_recording(name, recording) if recording else REPRODUCTIONS[name].run()
    if as_json:
        print(json.dumps(_as_json(name, found), indent=2))
    else:
        _show(name, found)
    if folder:
        from saccule_engine.experiments.drawing import draw

        try:
            draw(found.panels, name).savefig(folder / f"{name}.png", dpi=110)
        except OSError as error:
            fail(f"Cannot write the picture: {error}.")


def _on_recording(name: str, paths: list[Path]) -> Findings:
    from saccule_engine.telemetry.declared import DeclaredForFiles
    from saccule_engine.telemetry.source import Source
    from saccule_service.commands import ride_files
    from saccule_service.settings import Settings

    limits = from_flags(Settings, {})
    [files] = ride_files.find_rides(paths, together=True).values()
    try:
        ride = Source(DeclaredForFiles(), ride_files.load(files, limits)).read(limits)
        found = REPRODUCTIONS[name].run(ride)
    except InputError as error:
        fail(printable(f"{paths[0]}: {error}"))
    return found | Findings({}, [], [warning.message for warning in ride.reading.warnings])


def _list(*, as_json: bool) -> None:
    rows = [{"name": n, "paper": e.paper, "about": e.about} for n, e in REPRODUCTIONS.items()]
    if as_json:
        print(json.dumps(rows, indent=2))
        return
    table = Table("Name", "What it runs", box=None)
    table.columns[0].no_wrap = True
    for row in rows:
        table.add_row(row["name"], f"{row['about']} ({row['paper']})")
    Console().print(table)


def _show(name: str, found: Findings) -> None:
    table = Table("Claim", "Theirs", "Ours", "Agrees", "Control", "Counts as", box=None)
    numbers = {topic: number for number, topic in enumerate(found.topics, 1)}
    reasons = dict.fromkeys(filter(None, (c.why_not_counted for c in found.claims.values())))
    letters = dict(zip(reasons, ascii_lowercase, strict=False))
    for claim in found.claims.values():
        reason, control = claim.why_not_counted, claim.control
        table.add_row(
            claim.text,
            claim.theirs or "-",
            claim.written(claim.ours),
            claim.verdict,
            f"{claim.written(control.value)} ({control.text})" if control else "-",
            f"- ({letters[reason]})" if reason else str(numbers[claim.topic]),
        )
    lines: list[Table | str] = [REPRODUCTIONS[name].paper, table, ""]
    if topics := found.topics:
        lines.append(f"Published claims that reproduce: {sum(topics.values())} of {len(topics)}")
        lines += [f" {numbers[t]}. {t}: {'yes' if ok else 'NO'}" for t, ok in topics.items()]
    if letters:
        lines += ["Rows that are not counted:", *(f" ({a}) {r}" for r, a in letters.items())]
    console = Console(markup=False, highlight=False)
    console.print(*lines, "", *map(printable, found.notes), sep="\n")


def _as_json(name: str, found: Findings) -> dict[str, Any]:
    topics = found.topics
    return {
        "name": name,
        "paper": REPRODUCTIONS[name].paper,
        "claims": {key: _described(claim) for key, claim in found.claims.items()},
        "count": {"reproduced": sum(topics.values()), "of": len(topics), "topics": topics},
        "notes": found.notes,
    }


def _described(claim: Claim) -> dict[str, Any]:
    def rounded(value: float) -> float | None:
        return float(f"{value:.4g}") if math.isfinite(value) else None

    ends = claim.accepted and [end if math.isfinite(end) else None for end in claim.accepted]
    control, reason = claim.control, claim.why_not_counted
    return {
        "claim": claim.text,
        "theirs": claim.theirs,
        "ours": rounded(claim.ours),
        "unit": claim.unit,
        "accepted": ends,
        "agrees": claim.agrees,
        "control": control
        and {
            "text": control.text,
            "value": rounded(control.value),
            "passes": claim.accepts(control.value),
        },
        "counts_as": None if reason else claim.topic,
        "why_not_counted": reason,
    }
