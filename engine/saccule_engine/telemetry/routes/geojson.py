"""GeoJSON (RFC 7946), and a line in any of the forms that JSON carries one in."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.routes import polyline
from saccule_engine.telemetry.routes.road import Road, chained

LINE_KEYS = (
    "geometry", "coordinates", "polyline", "encodedPolyline", "encoded_polyline",
    "overview_polyline", "points", "shape", "path",
)  # fmt: skip
_SPEED_UNITS = {"speed_m_s": "m/s", "speed_kmh": "km/h", "speed_kph": "km/h", "speed_mph": "mph"}
_SPEED_KEYS = (*_SPEED_UNITS, "speeds", "speed")
_POSTED_LIMIT = re.compile(r"(\d{1,3}(?:\.\d+)?) ?(mph)?")  # OpenStreetMap's `maxspeed`
_TIME_KEY = re.compile(r"(coord)?times?|timestamps?|time_s", re.IGNORECASE)
_Json = dict[str, Any]


def line_in(value: Any, digits: int | None) -> Floats | None:
    """Return [point, 2] from a polyline, from positions, or from an object that wraps either."""
    if isinstance(value, dict):
        return line_in(next((value[key] for key in LINE_KEYS if value.get(key)), None), digits)
    if isinstance(value, str):
        return polyline.decode(value, digits)
    return np.array([(at[1], at[0]) for at in value], np.float64) if value else None


def is_geojson(document: _Json) -> bool:
    """By its members, since hand-made files often get `type` wrong at the top."""
    features = document.get("features")
    first = features[0] if isinstance(features, list) and features else document
    shape = first.get("geometry", first) if isinstance(first, dict) else None
    is_shape = (
        isinstance(shape, dict)
        and "type" in shape
        and bool({"coordinates", "geometries"} & shape.keys())
    )
    return is_shape or document.get("type") == "FeatureCollection"


def read_geojson(document: _Json, declared: Declared) -> list[Road]:
    """Lines are roads. Points are the road if there is no line, and otherwise may mark stops."""
    shapes = list(_shapes(document, {}))
    lines = [_line(at, about, declared) for kind, at, about in shapes if kind == "LineString"]
    points = [(at, about) for kind, at, about in shapes if kind == "Point"]
    if not lines:
        speeds = {key: [about.get(key) for _, about in points] for key in _SPEED_KEYS}
        given = {key: values for key, values in speeds.items() if any(values)}
        if not points:
            raise InputError("no_motion", "The GeoJSON has no LineString. Send the road as one.")
        return [_line([at for at, _ in points], given, declared)]
    stops = line_in([at for at, about in points if about.get("stop") is True], None)
    roads = chained(lines)
    return roads if stops is None else [road.with_stops_at(stops) for road in roads]


def has_times(document: _Json) -> bool:
    """Whether there is a time for each point, as in a recorded track."""
    is_of_points = not has_lines(document)
    return any(
        _TIME_KEY.fullmatch(key) and (is_of_points or isinstance(value, list))
        for _, _, about in _shapes(document, {})
        for key, value in about.items()
    )


def has_lines(document: _Json) -> bool:
    return any(kind == "LineString" for kind, _, _ in _shapes(document, {}))


def _shapes(item: _Json | None, about: _Json) -> Iterator[tuple[str, Any, _Json]]:
    """Yield each simple geometry's type and coordinates, with its feature's properties."""
    if not item:
        return
    own = item.get("properties") or {}
    about = about | own | (own.get("coordinateProperties") or {})
    for inner in (*item.get("features", ()), *item.get("geometries", ()), item.get("geometry")):
        yield from _shapes(inner, about)
    kind, coordinates = item.get("type", ""), item.get("coordinates")
    if coordinates and kind.startswith("Multi"):
        for index, part in enumerate(coordinates):
            yield kind.removeprefix("Multi"), part, _of_part(about, index)
    elif coordinates:
        yield kind, coordinates, about


def _of_part(about: _Json, index: int) -> _Json:
    nested = {key: about[key] for key in _SPEED_KEYS if isinstance(about.get(key), list)}
    return about | {key: each[index] for key, each in nested.items() if isinstance(each[0], list)}


def _line(positions: list[Any], about: _Json, declared: Declared) -> Road:
    degrees = line_in(positions, None)
    road = Road.through(np.zeros((0, 2)) if degrees is None else degrees)
    count = len(positions)
    if key := next((key for key in _SPEED_KEYS if about.get(key) is not None), None):
        speeds = np.array(about[key], np.float64)
        if speeds.shape not in ((), (count,), (count - 1,)):
            raise InputError(
                "ragged",
                f"A line has {count:,} points, and its `{key}` has {speeds.size:,} values. Give "
                "one for each point, one for each segment, or one for the line.",
            )
        unit = _SPEED_UNITS.get(key) or declared.speed_unit
        return road.with_speeds(speeds if speeds.ndim else np.full(count, speeds), unit)
    if posted := _POSTED_LIMIT.fullmatch(str(about.get("maxspeed"))):
        return road.with_speeds(np.full(count, float(posted[1])), posted[2] or "km/h")
    return road
