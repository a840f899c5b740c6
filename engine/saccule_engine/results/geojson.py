"""A result's windows as GeoJSON (RFC 7946), and as flat columns."""

from collections.abc import Iterator, Mapping
from typing import Any

from saccule_engine.core.errors import InputError

Point = list[float]


def flat_columns(windows: Mapping[str, Any]) -> dict[str, list[float | None]]:
    """`acceleration.x` becomes the column `acceleration_x`."""
    columns: dict[str, list[float | None]] = {}
    for name, values in windows.items():
        if isinstance(values, Mapping):
            columns |= {f"{name}_{axis}": series for axis, series in values.items()}
        else:
            columns[name] = values
    return columns


def feature_collection(result: Mapping[str, Any]) -> dict[str, Any]:
    return {"type": "FeatureCollection", "features": list(features(result))}


def features(result: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Give a line for each window, from the last window's place to its own.

    A ride with no places is refused at the call, before anything is iterated.
    """
    if not (place := result["windows"].get("place")):
        raise InputError(
            "no_places",
            "The ride has no places. Send one with latitude_deg and longitude_deg, or a position.",
        )
    axes = ("x", "y") if "x" in place else ("longitude_deg", "latitude_deg")
    start = result.get("start_place") or {}
    points = [[start.get(a) for a in axes], *map(list, zip(*map(place.get, axes), strict=True))]
    return _features(result, points, is_geographic="x" not in place)


def _features(
    result: Mapping[str, Any], points: list[Any], *, is_geographic: bool
) -> Iterator[dict[str, Any]]:
    columns = flat_columns({n: v for n, v in result["windows"].items() if n != "place"})
    worst, start_s = result["summary"]["worst_stretches"], 0.0
    for at, row in enumerate(zip(*columns.values(), strict=True)):
        own: dict[str, Any] = {"start_s": start_s, **dict(zip(columns, row, strict=True))}
        middle_s = (start_s + own["end_s"]) / 2
        own["dose_nat_s"] = float(f"{own['conflict_nats'] * (own['end_s'] - start_s):.7g}")
        own["worst_stretch"] = next(
            (rank for rank, s in enumerate(worst, 1) if s["start_s"] <= middle_s < s["end_s"]), None
        )
        known = [point for point in points[at : at + 2] if point[0] is not None]
        geometry = _line(known[0], known[-1], is_geographic=is_geographic) if known else None
        yield {"type": "Feature", "geometry": geometry, "properties": own}
        start_s = own["end_s"]


def _line(begin: Point, end: Point, *, is_geographic: bool) -> dict[str, Any]:
    if not is_geographic or abs(end[0] - begin[0]) <= 180:
        return {"type": "LineString", "coordinates": [begin, end]}
    # It crosses 180 degrees, and is cut there so that no map draws it around the world.
    edge = 180.0 if begin[0] > 0 else -180.0
    share = (edge - begin[0]) / (end[0] + 2 * edge - begin[0] or 1)
    latitude = round(begin[1] + share * (end[1] - begin[1]), 7)
    pieces = [[begin, [edge, latitude]], [[-edge, latitude], end]]
    return {"type": "MultiLineString", "coordinates": pieces}
