"""`saccule predict`."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import orjson
from rich.console import Console
from rich.progress import Progress

import saccule
from saccule_engine.core.errors import InputError
from saccule_engine.options import Options
from saccule_engine.telemetry.formats.file import File
from saccule_service.commands import ride_files
from saccule_service.commands.display import printable, show_ranking, show_result
from saccule_service.commands.flags import fail, from_flags
from saccule_service.commands.reading_flags import declared_from
from saccule_service.commands.report import Report, spans_to_hold
from saccule_service.commands.rider_flags import rider_from, save_profile
from saccule_service.commands.thresholds import Threshold
from saccule_service.schemas.parsing import parse
from saccule_service.settings import Settings


def run(flags: Mapping[str, Any]) -> None:
    declared = declared_from(flags)
    options, settings = _options(flags), from_flags(Settings, {})
    thresholds = [Threshold.parsed(text) for text in flags["fail_above"] or ()]
    if flags["virtual"] and flags["virtual_file"]:
        fail("--virtual and --virtual-file both name the camera's path. Give one of them.", 2)
    report = Report(Path(flags["report"])) if flags["report"] else None
    model, summaries, breaches = _model(flags["server"]), {}, []

    said = declared.model_dump(exclude_none=True)

    @_as_command_errors()
    def predict_ride(name: str, files: list[File]) -> None:
        camera = (
            ride_files.load([Path(flags["virtual_file"])], settings)
            if flags["virtual_file"]
            else []
        )
        head, camera = ([], files) if flags["virtual"] else (files, camera)
        with _progress("Reading") as on_progress:
            prediction = model.predict(
                *_uploads(head),
                motion=said if head else None,
                virtual_files=_uploads(camera),
                virtual_motion=said if camera else None,
                options=options.model_dump(exclude_unset=True),
                keep_motion=bool(report),
                on_progress=on_progress,
            )
        result: dict[str, Any] = dict(prediction["result"])
        if flags["as_json"]:
            sys.stdout.buffer.write(orjson.dumps(result) + b"\n")  # UTF-8 on any system
            sys.stdout.flush()
        else:
            show_result(name, result)
            summaries[name] = result["summary"]
        if flags["save_profile"]:
            save_profile(Path(flags["save_profile"]), result["summary"]["rider_profile"])
        if report:
            with _progress("Recording spikes"):
                held = {
                    int(span.start_s): model.detail(prediction["id"], **span.model_dump())
                    for span in spans_to_hold(result, options)
                }
            report.add(name, result, held)
            if isinstance(model, saccule.Local):
                model.delete(prediction["id"])
        for threshold in thresholds:
            if breach := threshold.breach(result["summary"]):
                breaches.append(f"{name}: {breach}")

    rides = ride_files.find_rides([Path(p) for p in flags["files"]], together=flags["together"])
    if len(rides) > 1 and (flags["ratings"] or flags["save_profile"]):
        fail("--ratings and --save-profile are about one ride. Name one, or add --together.", 2)
    try:
        is_well = ride_files.for_each_ride(
            _without(report, rides), declared, settings, predict_ride
        )
        if len(summaries) > 1:
            show_ranking(summaries)
    finally:  # the rides that finished are kept, whatever stopped the rest
        if report and report.rides:
            report.write()
            print(printable(f"The report is in {report.path}."), file=sys.stderr)
    if breaches:
        fail("\nsaccule: ".join(map(printable, breaches)), 3)
    if not is_well:
        raise SystemExit(1)


def _uploads(files: list[File]) -> list[tuple[str, bytes]]:
    return [(printable(file.name), file.content) for file in files]


def _options(flags: Mapping[str, Any]) -> Options:
    try:
        given = parse(Options, flags["options"] or "{}", "--options").model_dump(exclude_unset=True)
    except InputError as error:
        fail(str(error), 2)
    named = {
        name: flags[name] for name in ("window_s", "seed", "afferents") if flags[name] is not None
    }
    if rider := rider_from(flags):
        named["rider"] = given.get("rider", {}) | rider
    return from_flags(Options, given | named)


def _model(server: str | None) -> saccule.Client | saccule.Local:
    try:
        return saccule.Local() if server is None else saccule.Client(server, retries=3)
    except ValueError as error:
        fail(f"--server: {printable(str(error))}", 2)


@contextlib.contextmanager
def _as_command_errors() -> Iterator[None]:
    """A bad ride fails alone. What would meet every later ride too ends the command."""
    try:
        yield
    except saccule.InputError as error:
        raise InputError(error.code, error.detail) from None
    except saccule.SacculeError as error:
        if isinstance(error, saccule.ApiError) and error.status == 401:
            fail("The server needs a valid key in SACCULE_API_KEY.")
        fail(printable(str(error)))


def _without(report: Report | None, rides: dict[str, list[Path]]) -> dict[str, list[Path]]:
    """An earlier report in a folder of rides is no ride."""
    own = report.path.resolve() if report else None
    kept = {name: [p for p in paths if p.resolve() != own] for name, paths in rides.items()}
    if not any(kept.values()):
        fail("There is no file but the report itself. Name a recording.", 2)
    return {name: paths for name, paths in kept.items() if paths}


@contextlib.contextmanager
def _progress(first_step: str) -> Iterator[Callable[[float], object]]:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(first_step, total=None)
        yield lambda share: progress.update(
            task, description="Simulating", total=1, completed=share
        )
