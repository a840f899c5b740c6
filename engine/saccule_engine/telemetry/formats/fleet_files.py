"""A file of many vehicles, cut into a file for each."""

import contextlib
import re

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats import archives, arrow
from saccule_engine.telemetry.formats.excerpts import excerpts
from saccule_engine.telemetry.formats.file import Budget, Context, File
from saccule_engine.telemetry.formats.text.decoding import ascii_compatible, decode
from saccule_engine.telemetry.tables.fleets import (
    MOST_VEHICLES,
    Fleet,
    may_name_vehicles,
)

Rides = list[tuple[str, list[File]]]
_HEAD_BYTES = 2**15
_EXCERPTS_ROOM = 2  # times the limit on a body, since rows take more room as JSON


def with_a_ride_for_each_vehicle(
    rides: Rides, declared: DeclaredForFiles, limits: Limits, most: int = MOST_VEHICLES
) -> Rides:
    """A file that cannot be read is left whole, to fail alone when it is run.

    A fleet that makes more than `most` rides is refused before its rows are copied.
    """
    unpacking, room = Budget(limits.max_body_bytes), Budget(_EXCERPTS_ROOM * limits.max_body_bytes)
    parted: Rides = []
    for name, files in rides:
        fleet = None
        with contextlib.suppress(InputError):
            if len(files) == 1 and unpacking.left > 0:
                fleet = _fleet_in(files[0], Context(limits, declared, unpacking), most)
        if fleet and len(parted) + len(fleet.keys) > most:
            raise InputError(
                "limit_exceeded",
                f"With the vehicles of {quoted(name)}, there are more rides than the limit of "
                f"{most:,}. Split the table, or narrow it with `where`.",
            )
        try:
            parted += _rides_of(fleet, name, files[0], room) if fleet else [(name, files)]
        except InputError:
            if room.left < 0:
                raise
            parted.append((name, files))
    return parted


def _rides_of(fleet: Fleet, name: str, file: File, room: Budget) -> Rides:
    return [
        (f"{name}: {', '.join(map('='.join, fleet.where(key).items()))}", [File(file.name, rows)])
        for key, rows in excerpts(fleet, room).items()
    ]


def _fleet_in(file: File, context: Context, most: int) -> Fleet | None:
    files = list(archives.unpack(file, context.budget))
    if len(files) != 1 or not _may_be_fleet(files[0], context.budget):
        return None
    # The readers load numba, which `saccule predict --server` can otherwise do without.
    from saccule_engine.telemetry.formats.detect import read_file
    from saccule_engine.telemetry.tables.row_filters import FleetError, by_source, narrowed

    fleets = []
    for table, settled in narrowed(read_file(files[0], context), context.declared):
        try:
            by_source(table, settled, context.declared, context.notices, context.unused, most)
        except FleetError as error:
            fleets.append(error.fleet)
    return fleets[0] if len(fleets) == 1 else None


def _may_be_fleet(file: File, budget: Budget) -> bool:
    """A quick look for a telling name, which spares most files of a batch a second reading."""
    if arrow.is_parquet(file.content) or arrow.is_arrow(file.content):
        return True
    parts = [file]
    if archives.is_workbook(file.content):
        parts = archives.unzip(file, budget, lambda path: path.stem in ("sharedStrings", "sheet1"))
    head = "\n".join(decode(ascii_compatible(part.content[:_HEAD_BYTES])) for part in parts)
    words = {*re.findall(r"[A-Za-z]\w*", head), *re.findall(r"[A-Za-z]\w*[ .-]\w+", head)}
    return any(map(may_name_vehicles, words))
