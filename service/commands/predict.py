"""`saccule predict`."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import orjson
from rich.console import Console
from rich.progress import Progress

from engine.errors import InputError
from engine.limits import Limits
from engine.options import Options
from service.commands import ride_files
from service.commands.display import printable, show_ranking, show_result
from service.commands.flags import fail, from_flags
from service.commands.predictor import Outcome, Predictor, Task
from service.commands.report import Report, spans_to_hold
from service.settings import Settings
from service.validation import parse


def run(flags: Mapping[str, Any]) -> None:
    declared, options = ride_files.declared_from(flags), _options(flags)
    if flags["virtual"] and flags["virtual_file"]:
        fail("--virtual and --virtual-file both name the camera's path. Give one of them.", 2)
    settings = from_flags(Settings, {})
    report = Report(Path(flags["report"])) if flags["report"] else None
    predictor = _predictor(flags, settings)
    summaries = {}

    def predict_ride(name: str, paths: list[Path]) -> None:
        files, virtual_files = ride_files.load(paths, settings), []
        if flags["virtual"]:
            files, virtual_files = [], files
        elif path := flags["virtual_file"]:
            virtual_files = ride_files.load([Path(path)], settings)
        with _progress("Reading") as on_progress:
            outcome = predictor.predict(Task(files, virtual_files, declared, options), on_progress)
        if flags["as_json"]:
            print(orjson.dumps(outcome.result).decode())
        else:
            show_result(name, outcome.result)
            summaries[name] = outcome.result["summary"]
        if report:
            report.add(name, outcome.result, _held_seconds(outcome, options))

    rides = ride_files.find_rides([Path(p) for p in flags["files"]], together=flags["together"])
    try:
        is_well = ride_files.for_each(_without(report, rides), predict_ride)
        if len(summaries) > 1:
            show_ranking(summaries)
    finally:  # the rides that finished are kept, whatever stopped the rest
        if report and report.rides:
            report.write()
            print(printable(f"The report is in {report.path}."), file=sys.stderr)
    if not is_well:
        raise SystemExit(1)


def _options(flags: Mapping[str, Any]) -> Options:
    try:
        given = parse(Options, flags["options"] or "{}", "--options").model_dump(exclude_unset=True)
    except InputError as error:
        fail(str(error), 2)
    named = {
        name: flags[name] for name in ("window_s", "seed", "afferents") if flags[name] is not None
    }
    return from_flags(Options, given | named)


def _predictor(flags: Mapping[str, Any], limits: Limits) -> Predictor:
    """Imported here, so that --server does not wait for numba."""
    if flags["server"] is not None:
        from service.commands.on_server import OnServer

        return OnServer(flags["server"], needs_details=bool(flags["report"]))
    from service.commands.in_process import InProcess

    return InProcess(limits)


def _without(report: Report | None, rides: dict[str, list[Path]]) -> dict[str, list[Path]]:
    """An earlier report in a folder of rides is no ride."""
    own = report.path.resolve() if report else None
    kept = {name: [p for p in paths if p.resolve() != own] for name, paths in rides.items()}
    if not any(kept.values()):
        fail("There is no file but the report itself. Name a recording.", 2)
    return {name: paths for name, paths in kept.items() if paths}


def _held_seconds(outcome: Outcome, options: Options) -> dict[int, Any]:
    spans = spans_to_hold(outcome.result, options)
    with _progress("Recording spikes"):
        details = outcome.details(spans)
    return {int(span.start_s): detail for span, detail in zip(spans, details, strict=True)}


@contextlib.contextmanager
def _progress(first_step: str) -> Iterator[Callable[[float], object]]:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(first_step, total=None)
        yield lambda share: progress.update(
            task, description="Simulating", total=1, completed=share
        )
