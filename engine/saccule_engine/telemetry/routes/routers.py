"""The answers of OSRM and Valhalla. Each waypoint between two legs is a stop."""

from dataclasses import replace
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.routes import polyline
from saccule_engine.telemetry.routes.geojson import line_in
from saccule_engine.telemetry.routes.road import Road, chained, joined

OSRM_KEYS = ("routes", "trips", "matchings")
_WRONG_SCALE = 4.0  # a polyline of six digits, read as five, is several times too long
_Json = dict[str, Any]


def read_osrm(answer: _Json, digits: int | None) -> list[Road]:
    if "matchings" in answer:  # pieces of one trace, with a leg between each two of its fixes
        pieces = (_osrm_route(piece, digits) for piece in answer["matchings"])
        return chained(replace(road, stops=road.stops[:0]) for road in pieces)
    return [_osrm_route(route, digits) for route in answer.get("routes") or answer.get("trips", ())]


def _osrm_route(route: _Json, digits: int | None) -> Road:
    legs, stated_m = route.get("legs") or [], route.get("distance")
    stated_m = float(stated_m) if isinstance(stated_m, int | float | str) else None
    steps = [step for leg in legs for step in leg.get("steps", ())]
    road = _osrm_shape(route, steps, digits)
    if not digits and stated_m and road.along_m[-1] > _WRONG_SCALE * stated_m:
        road = _osrm_shape(route, steps, 6)
    if not stated_m:  # another router's answer, of which only the shape is read
        return road
    along_m = road.along_m
    leg_ends_m = _ends_m([leg["distance"] for leg in legs], along_m)
    stops = np.minimum(along_m.searchsorted(leg_ends_m[:-1] - 0.5), len(along_m) - 1)
    annotations = _annotations(legs)
    is_whole = bool(steps) or len(along_m) - 1 in map(len, annotations.values())
    speeds_m_s = _annotated_speeds(annotations, along_m)
    if speeds_m_s is None:
        pieces = steps or legs or [route]
        lengths_m = [piece["distance"] for piece in pieces]
        speeds_m_s = _speeds(lengths_m, [piece.get("duration") for piece in pieces])
        speeds_m_s = _by_segment(speeds_m_s, _ends_m(lengths_m, along_m), along_m)
    return Road(road.degrees, speeds_m_s, stops, None if is_whole else stated_m)


def _osrm_shape(route: _Json, steps: list[_Json], digits: int | None) -> Road:
    """The overview is simplified by default, but the steps always have every point."""
    shapes = [shape for step in steps if (shape := line_in(step, digits)) is not None]
    whole = line_in(route, digits)
    if shapes:
        stepped = np.concatenate(shapes)
        stepped = stepped[np.append(True, np.diff(stepped, axis=0).any(axis=1))]
        whole = stepped if whole is None or len(stepped) > len(whole) else whole
    if whole is None:
        raise InputError(
            "no_motion", "The router's answer has no shape. Ask it for overview=full or steps=true."
        )
    return Road.through(whole)


def _annotations(legs: list[_Json]) -> dict[str, Floats]:
    """Each has a value for every segment of the full shape, if it was asked for."""
    given = [leg.get("annotation") or {} for leg in legs]
    return {
        key: np.array([value for each in given for value in each.get(key, ())], np.float64)
        for key in ("distance", "duration", "speed")
    }


def _annotated_speeds(annotations: dict[str, Floats], along_m: Floats) -> Floats | None:
    lengths_m, times_s, speeds_m_s = annotations.values()
    if not lengths_m.size:
        lengths_m = np.diff(along_m)
    if speeds_m_s.size == lengths_m.size:
        speeds_m_s = np.where(speeds_m_s > 0, speeds_m_s, np.nan)
    elif times_s.size == lengths_m.size:
        speeds_m_s = _speeds(lengths_m, times_s)
    else:
        return None
    return _by_segment(speeds_m_s, _ends_m(lengths_m, along_m), along_m)


def _speeds(lengths_m: Any, times_s: Any) -> Floats:
    lengths_m, times_s = np.array(lengths_m, np.float64), np.array(times_s, np.float64)
    speeds_m_s = np.full(len(lengths_m), np.nan)
    np.divide(lengths_m, times_s, out=speeds_m_s, where=(times_s > 0) & (lengths_m > 0))
    return speeds_m_s


def _ends_m(lengths_m: Any, along_m: Floats) -> Floats:
    """Return where pieces of these lengths end, on a shape whose own length differs a little."""
    ends_m = np.cumsum(np.array(lengths_m, np.float64))
    return np.asarray(ends_m * along_m[-1] / ends_m.max(initial=1e-9), np.float64)


def _by_segment(speeds_m_s: Floats, ends_m: Floats, along_m: Floats) -> Floats:
    middles_m = (along_m[1:] + along_m[:-1]) / 2
    return speeds_m_s[np.minimum(ends_m.searchsorted(middles_m), len(ends_m) - 1)]


def read_valhalla(answer: _Json, digits: int | None) -> list[Road]:
    trips = [each["trip"] for each in (answer, *answer.get("alternates", ()))]
    return [
        joined([_valhalla_leg(leg, digits or 6) for leg in trip["legs"]], stops_between=True)
        for trip in trips
    ]


def _valhalla_leg(leg: _Json, digits: int) -> Road:
    """Lengths come from the shape, so the answer's `units` do not matter."""
    shape = leg["shape"]
    degrees = polyline.decode(shape, digits) if isinstance(shape, str) else line_in(shape, digits)
    road = Road.through(np.zeros((0, 2)) if degrees is None else degrees)
    along_m, last = road.along_m, len(road.degrees) - 1
    whole = {"begin_shape_index": 0, "end_shape_index": last, **leg.get("summary", {})}
    for maneuver in leg.get("maneuvers") or [whole]:
        begin, end = (min(int(maneuver[f"{side}_shape_index"]), last) for side in ("begin", "end"))
        length_m = along_m[end] - along_m[begin]
        road.speeds_m_s[begin:end] = _speeds([length_m], [maneuver.get("time")])
    return road
