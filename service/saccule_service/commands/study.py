"""`saccule study`."""

import contextlib
import json
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import Progress

from saccule_engine.core.errors import InputError
from saccule_engine.sickness.rider import LONGEST_NAME
from saccule_engine.sickness.study_calibration import StudyCalibration
from saccule_engine.study.findings import Findings, findings
from saccule_engine.study.fit import fit
from saccule_engine.study.reader import read_study
from saccule_engine.study.recordings import simulate
from saccule_engine.study.sessions import HIGHEST_RATING
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail, from_flags, in_flags
from saccule_service.commands.offline_page import check_report_path, offline_page, write_report
from saccule_service.commands.reading_flags import declared_from
from saccule_service.commands.rider_flags import calibration_from
from saccule_service.commands.study_display import show_study
from saccule_workers.settings import StoreSettings

_LARGEST_CALIBRATION_BYTES = 100_000


def run(flags: Mapping[str, Any]) -> None:
    report, target = (Path(flags[name]) if flags[name] else None for name in ("report", "fit"))
    if report:
        check_report_path(report)
    if target:
        _check_target(target)
    if flags["scale"] not in (None, *HIGHEST_RATING):
        fail("--scale takes misc or fms.", 2)
    paths = [Path(path) for path in flags["paths"]]
    title = printable(paths[0].resolve().name) or "study"
    name = printable(flags["name"] or (target.stem if target else title))[:LONGEST_NAME]
    try:
        found = _study(paths, flags, name)
    except InputError as error:
        fail(printable(in_flags(str(error))))
    if flags["as_json"]:
        print(json.dumps(found.json))
    else:
        show_study(title, found.json)
    if target and found.calibration:
        _write(target, found.calibration)
    if report:
        page = offline_page("study_report.js", title, {"title": title} | found.json, "Study report")
        write_report(report, page)
        print(printable(f"The report is in {report}."), file=sys.stderr)


def _study(paths: list[Path], flags: Mapping[str, Any], name: str) -> Findings:
    given, limits = calibration_from(flags).get("calibration"), from_flags(StoreSettings, {})
    study = read_study(paths, declared_from(flags), limits, flags["scale"])
    count = len({session.source for session in study.sessions})
    with _progress(f"Simulating {count:,} recording{'s' * (count > 1)}") as on_progress:
        recordings = simulate(study, on_progress)
    fitted = None
    if flags["fit"]:
        with _progress("Fitting, with each person left out in turn") as on_progress:
            fitted = fit(study, recordings, on_progress)
    return findings(study, recordings, fitted, name, given)


@contextlib.contextmanager
def _progress(step: str) -> Iterator[Callable[[float], object]]:
    """A bar on a terminal, and one line in a log."""
    console = Console(stderr=True)
    if not console.is_terminal:
        print(f"{step}.", file=sys.stderr)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(step, total=1)
        yield lambda share: progress.update(task, completed=share)


def _check_target(path: Path) -> None:
    """Before the work, so that none is lost. A slip must not overwrite a table or a recording."""
    if path.suffix.lower() != ".json" or path.is_dir():
        fail(printable(f"--fit names the file to write, such as seats.json, not {path}."), 2)
    try:
        if path.exists() and path.stat().st_size > _LARGEST_CALIBRATION_BYTES:
            fail(printable(f"--fit would overwrite {path}, which is not a calibration."), 2)
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        fail(printable(f"Cannot write {path}: {error.strerror}. Choose another folder."), 2)


def _write(path: Path, calibration: StudyCalibration) -> None:
    write_report(path, calibration.model_dump_json(indent=2) + "\n")
    print(printable(f"The calibration is in {path}."), file=sys.stderr)
