"""What `saccule predict` and `saccule compare` share: the model, the report and the limits."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import orjson
from rich.console import Console
from rich.progress import Progress

import saccule
from saccule_engine.core.errors import Choice, InputError
from saccule_engine.options import Options
from saccule_engine.telemetry.formats.file import File
from saccule_service.commands import ride_files
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail, from_flags
from saccule_service.commands.questions import Questions
from saccule_service.commands.reading_flags import declared_by_style, part_from
from saccule_service.commands.report import Report, spans_to_hold
from saccule_service.commands.ride_files import RideFiles
from saccule_service.commands.rider_flags import calibration_from, rider_from
from saccule_service.commands.thresholds import Thresholds
from saccule_service.schemas.parsing import parse
from saccule_service.settings import Settings

Result = dict[str, Any]
Item = dict[str, Any]
"""As in a batch: a ride's `name`, and its `result` without windows or its `error`."""


class Run:
    def __init__(self, command: str, flags: Mapping[str, Any]) -> None:
        """Every flag is checked here, before any work."""
        self._command, self._flags = command, flags
        self._declared = declared_by_style(flags)
        self._options, self._settings = _options(flags), from_flags(Settings, {})
        self._thresholds = Thresholds(flags["fail_above"] or ())
        self._camera_path = flags.get("virtual_file")
        if flags["virtual"] and self._camera_path:
            fail("--virtual and --virtual-file both name the camera's path. Give one of them.", 2)
        of_camera = flags.get("virtual_motion")
        if of_camera and not self._camera_path:
            fail("--virtual-motion describes a --virtual-file. Add it, or use --motion.", 2)
        self._camera_motion = part_from(of_camera, "--virtual-motion") if of_camera else None
        self._report = Report(Path(flags["report"])) if flags["report"] else None
        self._model = _model(flags["server"])
        self._has_failures = False
        self.items: list[Item] = []

    def find_rides(self, paths: list[Path]) -> list[RideFiles]:
        """The command's own earlier output in a folder of rides is no ride."""
        flags = self._flags
        own = {Path(flags[name]).resolve() for name in ("report", "geojson") if flags.get(name)}
        found = ride_files.find_rides(paths, together=bool(flags.get("together")))
        kept = {name: [p for p in its if p.resolve() not in own] for name, its in found.items()}
        if not (rides := {name: its for name, its in kept.items() if its}):
            fail("There is no file but the report itself. Name a recording.", 2)
        if self._camera_path or flags.get("includes_head"):
            return [RideFiles(name, its) for name, its in rides.items()]
        return ride_files.with_head_logs(rides)

    def predict(
        self,
        rides: list[RideFiles],
        on_result: Callable[[str, Result], None] = lambda name, result: None,
    ) -> None:
        """Add an item for each ride, in each driving style."""
        is_comparing = self._command == "compare"
        is_many = len(rides) > 1 and not is_comparing
        questions = Questions(self._command, self._flags, is_one_of_many=is_many)

        def work(style: str | None, motion: dict[str, Any], ride: RideFiles) -> None:
            if ride.is_part:
                self.refuse_flags_for_one_ride()
            name, result = _in_style(ride, style).name, self._result(ride, motion, style)
            brief = {part: result[part] for part in ("summary", "input")}
            self.items.append({"name": name, "style": style, "result": brief})
            on_result(name, result)
            self._thresholds.check(name, result["summary"])

        def note(
            style: str | None, motion: dict[str, Any], ride: RideFiles, error: InputError
        ) -> None:
            questions.show(ride := _in_style(ride, style), error, motion)
            self.items.append({"name": ride.name, "style": style, "error": {"detail": str(error)}})
            self._has_failures = True

        for style, declared in self._declared.items():
            steps = (
                partial(s, style, declared.model_dump(exclude_none=True)) for s in (work, note)
            )
            ride_files.for_each_ride(
                rides, declared, self._settings, *steps, splits_archives=is_comparing
            )

    def refuse_flags_for_one_ride(self) -> None:
        if self._flags.get("ratings") or self._flags.get("save_profile"):
            fail(
                "--rating and --save-profile are about one ride. Name one, pick one with --where, "
                "or add --together.",
                2,
            )

    def write_report(self, comparison: dict[str, Any] | None) -> None:
        if not (self._report and self._report.rides):
            return
        done = [at for at, item in enumerate(self.items) if "result" in item]
        if comparison:  # the report holds the rides that have results, and counts those first
            order = [*done, *(at for at, item in enumerate(self.items) if "error" in item)]
            places = {at: place for place, at in enumerate(order)}
            comparison = comparison | {
                part: [ride | {"index": places[ride["index"]]} for ride in comparison[part]]
                for part in ("ranking", "left_out")
            }
        for ride, at in zip(self._report.rides, done, strict=False):
            ride["name"] = printable(self.items[at]["name"])
        self._report.write(comparison)
        print(printable(f"The report is in {self._report.path}."), file=sys.stderr)

    def finish(self, breaches: list[str]) -> None:
        """Exit with status 3 for a figure past its limit, or else with 1 if any ride failed."""
        for remark in self._thresholds.remarks:
            print(printable(f"saccule: {remark}"), file=sys.stderr)
        if breaches := [*self._thresholds.breaches, *breaches]:
            fail("\nsaccule: ".join(map(printable, breaches)), 3)
        if self._has_failures or self._thresholds.lacks_a_figure:
            raise SystemExit(1)

    def _result(self, ride: RideFiles, motion: dict[str, Any], style: str | None) -> Result:
        head, camera = self._head_and_camera(ride, motion)
        of_head = {name: value for name, value in motion.items() if name != "includes_head"}
        of_camera = motion if self._camera_motion is None else self._camera_motion
        model, options = self._model, self._options
        with _as_command_errors():
            with _progress("Reading") as on_progress:
                prediction = model.predict(
                    *_uploads(head),
                    motion=of_head if head else None,
                    virtual_files=_uploads(camera),
                    virtual_motion=of_camera if camera else None,
                    options=options.model_dump(exclude_unset=True),
                    keep_motion=bool(self._report),
                    on_progress=on_progress,
                )
            result: Result = dict(prediction["result"])
            if self._report:
                with _progress("Recording spikes"):
                    held = {
                        int(span.start_s): model.detail(prediction["id"], **span.model_dump())
                        for span in spans_to_hold(result, options)
                    }
                self._report.add(_in_style(ride, style).name, result, held)
                if isinstance(model, saccule.Local):
                    model.delete(prediction["id"])
        return result

    def _head_and_camera(
        self, ride: RideFiles, motion: dict[str, Any]
    ) -> tuple[list[File], list[File]]:
        if ride.head_paths:
            return ride_files.load(ride.head_paths, self._settings), ride.files
        if self._camera_path:
            return ride.files, ride_files.load([Path(self._camera_path)], self._settings)
        is_camera = self._flags["virtual"] or "includes_head" in motion
        return ([], ride.files) if is_camera else (ride.files, [])


def print_json(value: object) -> None:
    sys.stdout.buffer.write(orjson.dumps(value) + b"\n")  # UTF-8 on any system
    sys.stdout.flush()


def shorten_names(items: list[Item]) -> None:
    """Leave out the folder that all the rides share."""
    folder = items[0]["name"].partition(": ")[0].rpartition("/")[0] if items else ""
    while folder and not all(item["name"].startswith(f"{folder}/") for item in items):
        folder = folder.rpartition("/")[0]
    for item in items:
        item["name"] = printable(item["name"].removeprefix(f"{folder}/"))


def _in_style(ride: RideFiles, style: str | None) -> RideFiles:
    joint = "," if ": " in ride.name else ":"
    return replace(ride, name=f"{ride.name}{joint} style={style}") if style else ride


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
    if rider := rider_from({"ratings": None, **flags}):
        named["rider"] = given.get("rider", {}) | rider
    return from_flags(Options, given | named | calibration_from(flags))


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
        choices = [Choice(label=each["label"], motion=each["motion"]) for each in error.choices]
        raise InputError(error.code, error.detail, error.columns, choices) from None
    except saccule.SacculeError as error:
        if isinstance(error, saccule.ApiError) and error.status == 401:
            fail("The server needs a valid key in SACCULE_API_KEY.")
        fail(printable(str(error)))


@contextlib.contextmanager
def _progress(first_step: str) -> Iterator[Callable[[float], object]]:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(first_step, total=None)
        yield lambda share: progress.update(
            task, description="Simulating", total=1, completed=share
        )
