"""From the paths and flags on a command line to rides."""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import Budget, File
from saccule_engine.telemetry.formats.fleet_files import with_a_ride_for_each_vehicle
from saccule_engine.telemetry.formats.grouping import rides_among, rides_in
from saccule_engine.telemetry.formats.vehicles import kitti
from saccule_engine.telemetry.routes.alternatives import with_a_ride_for_each_route
from saccule_service.commands.flags import fail
from saccule_service.head_logs import head_logs


@dataclass(frozen=True)
class RideFiles:
    name: str
    paths: list[Path]
    head_paths: list[Path] = field(default_factory=list)  # with these, `paths` are a camera's
    files: list[File] = field(default_factory=list)  # of `paths`, once they are loaded
    is_part: bool = False  # one of several vehicles or routes in its file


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


def with_head_logs(rides: dict[str, list[Path]]) -> list[RideFiles]:
    """Make one ride of each VR camera's path and the head's log beside it."""
    heads = head_logs([name for name, paths in rides.items() if len(paths) == 1])
    return [
        RideFiles(f"{name} (+1)", paths, rides[heads[name]])
        if name in heads
        else RideFiles(name, paths)
        for name, paths in rides.items()
        if name not in heads.values()
    ]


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
    rides: list[RideFiles],
    declared: DeclaredForFiles,
    limits: Limits,
    work: Callable[[RideFiles], None],
    on_failure: Callable[[RideFiles, InputError], None],
    *,
    splits_archives: bool = False,
) -> None:
    """Each vehicle in a table and each route in an answer is a ride. A bad ride fails alone."""

    @contextlib.contextmanager
    def failing_alone(ride: RideFiles) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            on_failure(ride, error)

    for whole in rides:
        with failing_alone(whole):
            parts = [(whole.name, files := load(whole.paths, limits))]
            if splits_archives and len(files) == 1:
                inside = rides_in(files, Budget(limits.max_body_bytes))
                parts = [(f"{whole.name}/{n}", its) for n, its in inside] if inside[1:] else parts
            parts = with_a_ride_for_each_route(parts, declared, limits)
            parts = with_a_ride_for_each_vehicle(parts, declared, limits)
            for name, files in parts:
                ride = replace(whole, name=name, files=files, is_part=len(parts) > 1)
                with failing_alone(ride):
                    work(ride)
