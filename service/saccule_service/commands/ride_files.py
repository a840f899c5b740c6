"""From the paths and flags on a command line to rides."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.formats.fleet_files import with_a_ride_for_each_vehicle
from saccule_engine.telemetry.formats.grouping import rides_among
from saccule_engine.telemetry.formats.vehicles import kitti
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail


def find_rides(paths: list[Path], *, together: bool) -> dict[str, list[Path]]:
    files = []
    for path in paths:
        inside = (
            sorted(each for each in path.rglob("*") if each.is_file()) if path.is_dir() else [path]
        )
        shown = [f for f in inside if not any(p.startswith(".") for p in f.relative_to(path).parts)]
        files += [file for file in shown if file == path or file.suffix != ".md"]
    if not files:
        fail("There are no files in that folder.")
    if together:
        return {str(paths[0]): files}
    rides = rides_among([file.as_posix() for file in files])
    return {name: [files[place] for place in places] for name, places in rides.items()}


def load(paths: list[Path], limits: Limits) -> list[File]:
    files, room = [], limits.max_body_bytes
    for path in paths:
        try:
            with path.open("rb") as file:  # a pipe has no size to ask for
                content = file.read(
                    room + 1 if not path.is_file() else min(room, path.stat().st_size) + 1
                )
        except OSError as error:
            raise InputError("unreadable", f"{error.strerror}.") from None
        if (room := room - len(content)) < 0:
            raise InputError(
                "too_large",
                f"The ride is past the limit of {limits.max_body_bytes:,} bytes. "
                "Raise SACCULE_MAX_BODY_BYTES.",
            )
        is_named_by_folder = path.stem in ("t", "value")
        files.append(File(f"{path.parent.name}/" * is_named_by_folder + path.name, content))
    return kitti.joined(files)


def for_each_ride(
    rides: dict[str, list[Path]],
    declared: DeclaredForFiles,
    limits: Limits,
    work: Callable[[str, list[File]], None],
) -> bool:
    """Whether all went well. Each vehicle in a table is a ride, and a bad ride fails alone."""
    faults = []

    @contextlib.contextmanager
    def failing_alone(name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            print(printable(f"saccule: {name}: {error}"), file=sys.stderr)
            faults.append(name)

    for name, paths in rides.items():
        with failing_alone(name):
            whole = [(name, load(paths, limits))]
            for own_name, files in with_a_ride_for_each_vehicle(whole, declared, limits):
                with failing_alone(own_name):
                    work(own_name, files)
    return not faults
