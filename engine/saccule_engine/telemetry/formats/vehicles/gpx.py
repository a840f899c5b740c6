"""GPX tracks, and Garmin's TCX, which differs only in its names."""

from collections.abc import Iterator

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Context
from saccule_engine.telemetry.formats.vehicles.xml_elements import Element
from saccule_engine.telemetry.tables.table import (
    ALTITUDE,
    HEADING,
    LATITUDE,
    LONGITUDE,
    Cells,
    Stated,
    Table,
)

_POINTS, _TRACKS = ("trkpt", "Trackpoint"), ("trk", "Activity")
_TIME, _TRIP = Stated("time", "time"), Stated("trip_id", None)  # the track's number, from 1
_TAGS = {
    _TIME: ("time", "Time"),
    LATITUDE: ("lat", "LatitudeDegrees"),
    LONGITUDE: ("lon", "LongitudeDegrees"),
    ALTITUDE: ("ele", "AltitudeMeters"),
    Stated("speed (m/s)", "speed", "m/s"): ("speed", "Speed"),
    HEADING: ("course", "bearing"),
    _TRIP: (),
}
_NAMES = [column.name for column in _TAGS]
_COLUMN_OF = {tag: column.name for column, tags in _TAGS.items() for tag in tags}
_BYTES_A_POINT = 64  # an empty point takes more room here than in the file


def read_gpx(name: str, elements: Iterator[Element], context: Context) -> Table:
    """Segments and tracks that follow each other are one ride, with gaps."""
    columns: dict[str, list[str]] = {name: [] for name in _NAMES}
    point: dict[str, str] = {}
    tracks = 0
    for tag, attributes, text in elements:
        if attributes is not None:
            tracks += tag in _TRACKS
            if tag in _POINTS:
                point = {_COLUMN_OF[key]: attributes.get(key, "") for key in ("lat", "lon")}
                point[_TRIP.name] = str(tracks)
        elif tag in _POINTS:
            context.budget.spend(_BYTES_A_POINT)
            for column, cells in columns.items():
                cells.append(point.get(column, ""))
        elif tag in _COLUMN_OF and text:
            point[_COLUMN_OF[tag]] = text
    if not any(columns[_TIME.name]):
        raise InputError(
            "no_time",
            "The file has no track points with times: it is a route or a list of places, which "
            "shows no motion. Send the track that was recorded on the way.",
        )
    # A speed or a height that only some points have would take the others with it.
    required = _NAMES[:3]
    kept = {n: c for n, c in columns.items() if n in required or c.count("") < len(c) / 10}
    found: list[Cells] = list(kept.values())
    table = Table(name, list(kept), found, row_word="Point")
    table.state(_TAGS)
    return table
