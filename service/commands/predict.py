"""`saccule predict`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson
from rich.console import Console
from rich.progress import Progress

from engine.errors import InputError
from engine.limits import Limits
from engine.options import Options
from engine.predict import predict
from engine.telemetry.source import Source
from service.commands import ride_files
from service.commands.display import show_ranking, show_result
from service.commands.flags import fail, from_flags
from service.settings import Settings
from service.validation import parse


def run(flags: Mapping[str, Any]) -> None:
    declared, options = ride_files.declared_from(flags), _options(flags)
    settings = from_flags(Settings, {})
    summaries = {}

    def predict_ride(name: str, paths: list[Path]) -> None:
        source = Source(declared, ride_files.load(paths, settings))
        if flags["virtual"]:
            source = Source(declared, virtual=source)
        elif path := flags["virtual_file"]:
            virtual = Source(declared, ride_files.load([Path(path)], settings))
            source = Source(declared, source.files, virtual=virtual)
        result = _predict(source, options, settings)
        if flags["as_json"]:
            print(result.decode())
        else:
            parsed = orjson.loads(result)
            show_result(name, parsed)
            summaries[name] = parsed["summary"]

    rides = ride_files.find_rides([Path(p) for p in flags["files"]], together=flags["together"])
    is_well = ride_files.for_each(rides, predict_ride)
    if len(summaries) > 1:
        show_ranking(summaries)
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


def _predict(source: Source, options: Options, limits: Limits) -> bytes:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("Reading", total=None)
        ride = source.read(limits)
        limits.check_work(ride.reading.duration_s, options)
        progress.update(task, description="Simulating", total=1)
        return predict(ride, options, lambda share: progress.update(task, completed=share))
