"""The shape of GPX's tracks and routes."""

import re

import numpy as np

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.vehicles.xml_elements import elements
from saccule_engine.telemetry.routes.road import Road, chained

_ROOT = re.compile(rb"<(\w+:)?gpx[\s>]")
_TRACK_POINT = re.compile(rb"<(\w+:)?trkpt[\s>]")
_TIME = re.compile(rb"<(\w+:)?time>\s*\d")
_POINTS = ("trkpt", "rtept", "rpt")  # Garmin puts the shape between two route points in `rpt`


def is_gpx(content: bytes) -> bool:
    return bool(_ROOT.search(content[:8192]))


def has_times(content: bytes) -> bool:
    """Only a track's times count. Those of a route's points say when they were made."""
    first = _TRACK_POINT.search(content)
    end = content.rfind(b"trkpt")  # a file that is cut off has no closing tags
    return bool(first and _TIME.search(content, first.end(), end))


def read_gpx(file: File, context: Context) -> list[Road]:
    """A planner may write one road both ways, and then the track is the more detailed."""
    lines: dict[str, list[list[list[float]]]] = {"trk": [], "rte": []}
    points: list[list[float]] = []
    waypoints: list[list[float]] = []
    for tag, attributes, text in elements(file, context):
        if attributes is not None and tag in lines:
            lines[tag].append(points := [])
        elif attributes is not None and tag in _POINTS:
            points.append(_point(attributes, len(points) + 1))
        elif attributes is not None and tag == "wpt":
            waypoints.append(_point(attributes, len(waypoints) + 1))
        elif tag == "speed" and text and points:
            points[-1][2] = _number(text, tag, len(points))
    if len(lines["rte"]) == 1 and _is_shape_of(lines["rte"][0], waypoints):
        lines["rte"] = [waypoints]
    tables = [
        np.array(line) for line in (lines["trk"] if any(lines["trk"]) else lines["rte"]) if line
    ]
    if not tables:
        raise InputError(
            "no_motion",
            "The GPX file has no track and no route, only places at most. Ask a router for the "
            "road between them, and send its answer.",
        )
    tables = [table for table in tables if len(table) > 1] or tables
    return chained(Road.through(each[:, :2]).with_speeds(each[:, 2], "m/s") for each in tables)


def _is_shape_of(route: list[list[float]], waypoints: list[list[float]]) -> bool:
    """Valhalla writes only the turns as the route, and every point of its shape as a waypoint."""
    turns, shape = ([tuple(point[:2]) for point in each] for each in (route, waypoints))
    has_same_ends = turns[:1] + turns[-1:] == shape[:1] + shape[-1:]
    return len(shape) > len(turns) and has_same_ends and set(turns) <= set(shape)


def _point(attributes: dict[str, str], number: int) -> list[float]:
    """Return the latitude, the longitude, and a place for the speed."""
    return [*(_number(attributes.get(key), key, number) for key in ("lat", "lon")), np.nan]


def _number(text: str | None, name: str, point: int) -> float:
    try:
        return float((text or "").replace(",", "."))
    except ValueError:
        message = f"Point {point:,} of the road has no number for `{name}`. Correct or remove it."
        raise InputError("damaged_file", message) from None
