"""`saccule predict`."""

import sys
from pathlib import Path
from typing import Any

import orjson
from rich.console import Console
from rich.progress import Progress

from engine.errors import InputError
from engine.options import Options
from engine.predict import predict
from engine.telemetry.declared import Declared
from engine.telemetry.files import File
from engine.telemetry.source import Source
from service.commands.display import printable, show_result
from service.commands.flags import from_flags
from service.settings import Settings


def run(
    paths: list[Path], *, declared: dict[str, Any], options: dict[str, Any], as_json: bool
) -> None:
    """One bad file fails alone, and makes the exit status 1."""
    how_to_read, chosen = from_flags(Declared, declared), from_flags(Options, options)
    settings = from_flags(Settings, {})
    failures = 0
    for path in paths:
        try:
            result = _predict(Source(how_to_read, [_load(path, settings)]), chosen, settings)
        except InputError as error:
            print(f"saccule: {printable(str(path))}: {error}", file=sys.stderr)
            failures += 1
            continue
        if as_json:
            print(result.decode())
        else:
            show_result(str(path), orjson.loads(result))
    if failures:
        raise SystemExit(1)


def _load(path: Path, settings: Settings) -> File:
    try:
        with path.open("rb") as file:
            content = file.read(settings.max_body_bytes + 1)
    except OSError as error:
        raise InputError("unreadable", f"{error.strerror}.") from None
    if len(content) > settings.max_body_bytes:
        raise InputError(
            "too_large",
            f"The file is past the limit of {settings.max_body_bytes:,} bytes. "
            "Raise SACCULE_MAX_BODY_BYTES.",
        )
    return File(path.name, content)


def _predict(source: Source, options: Options, settings: Settings) -> bytes:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task("Reading", total=None)
        ride = source.read(settings)
        settings.check_work(ride.reading.duration_s, options)
        progress.update(task, description="Simulating", total=1)
        return predict(ride, options, lambda share: progress.update(task, completed=share))
