"""GPX tracks, and Garmin's TCX, which differs only in its names."""

from collections.abc import Iterator

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Context
from saccule_engine.telemetry.formats.vehicles.xml_elements import Element
from saccule_engine.telemetry.tables.table import Cells, Table

_POINTS, _TRACKS = ("trkpt", "Trackpoint"), ("trk", "Activity")
_NAMES = {
    "time": ("time", "Time"),
    "latitude (deg)": ("lat", "LatitudeDegrees"),
    "longitude (deg)": ("lon", "LongitudeDegrees"),
    "altitude (m)": ("ele", "AltitudeMeters"),
    "speed (m/s)": ("speed", "Speed"),
    "heading (deg)": ("course", "bearing"),
    "trip_id": (),  # the track's number, from 1
}
_COLUMN_OF = {tag: name for name, tags in _NAMES.items() for tag in tags}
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
                point["trip_id"] = str(tracks)
        elif tag in _POINTS:
            context.budget.spend(_BYTES_A_POINT)
            for column, cells in columns.items():
                cells.append(point.get(column, ""))
        elif tag in _COLUMN_OF and text:
            point[_COLUMN_OF[tag]] = text
    if not any(columns["time"]):
        raise InputError(
            "no_time",
            "The file has no track points with times: it is a route or a list of places, which "
            "tells no motion. Send the track that was recorded on the way.",
        )
    # A speed or a height that only some points have would take the others with it.
    required = list(_NAMES)[:3]
    kept = {n: c for n, c in columns.items() if n in required or c.count("") < len(c) / 10}
    found: list[Cells] = list(kept.values())
    return Table(name, list(kept), found, row_word="Point")
