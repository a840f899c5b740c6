"""Detect whether a file is a road with no times, and read its routes."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats import archives
from saccule_engine.telemetry.formats.compression import method_of
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.text.decoding import ascii_compatible, decode
from saccule_engine.telemetry.formats.text.records import is_json, parse_json
from saccule_engine.telemetry.routes import geojson, gpx, polyline, routers
from saccule_engine.telemetry.routes.road import Road

# One route of a file, as a batch stores it: this line with the format's version, then the file.
CHOSEN = b"\x89Saccule route 1 %d\n"
_CHOSEN = re.compile(rb"\x89Saccule route 1 (\d{1,4})\n")
_SUFFIXES = (".gpx", ".geojson", ".json", ".polyline")  # of what is worth unpacking for a look
_KEYS = "|".join((*geojson.LINE_KEYS, *routers.OSRM_KEYS, "trip", "features", "properties"))
_MAY_HOLD_A_LINE = re.compile(rf'"(?:{_KEYS})"\s*:|\A\s*\[\s*\[[^]]{{3,99}}]\s*,'.encode())
_POLYLINES = re.compile(rb'(?:\s*+(?:[?-~]{10,}+|"[?-~]{10,}+"))++\s*+[?-~]*+\s*')
_HEAD_BYTES, _WIDEST_WRAP = 2**21, 200
_ROAD_STEP_DEG = 0.005  # bare pairs of numbers that step by more are not taken as a road unasked
_FAR_FROM_ZERO_DEG = 0.5


@dataclass(frozen=True)
class Routes:
    format: str
    roads: list[Road]
    has_times: bool = False  # which are not used
    chosen: int | None = None  # from 1, for an item of a batch


def read_routes(files: Sequence[File], context: Context) -> Routes | None:
    """Return None for anything else, which the readers of recordings then get."""
    declared = context.declared
    if len(files) != 1 or (declared.sample_rate_hz and not declared.driving):
        return None
    mark = _CHOSEN.match(files[0].content)
    file = _text_of(File(files[0].name, files[0].content[mark.end() if mark else 0 :]), context)
    routes = _read(file, context) if file else None
    if routes and not routes.roads:
        raise InputError("empty", "The router's answer has no route. Ask it again.")
    return replace(routes, chosen=int(mark[1])) if routes and mark else routes


def _text_of(file: File, context: Context) -> File | None:
    """Telemetry can be large, so an archive is opened only if a name suggests a road."""
    with contextlib.suppress(InputError):  # the readers of recordings will explain it
        if method_of(file.content) or archives.is_zip(file.content):
            names = (file.name.encode() + b" " + file.content[:512]).lower()
            if not (context.declared.driving or any(s.encode() in names for s in _SUFFIXES)):
                return None
            inner = list(archives.unpack(file, context.budget))
            if len(inner) != 1:
                return None
            file = inner[0]
        return File(file.name, ascii_compatible(file.content))
    return None


def _read(file: File, context: Context) -> Routes | None:
    content, driving = file.content, context.declared.driving
    digits = driving.polyline_digits if driving else None
    if gpx.is_gpx(content):
        has_times = gpx.has_times(content)
        if has_times and not driving:
            return None
        return Routes("GPX", gpx.read_gpx(file, context), has_times)
    if len(content) > context.limits.max_json_bytes:
        return None
    if _POLYLINES.fullmatch(content) and not content.translate(None, b' \t\r\n"').isalpha():
        return Routes("encoded polyline", _polylines(decode(content), digits))
    if not (is_json(content) and _MAY_HOLD_A_LINE.search(content, 0, _HEAD_BYTES)):
        return None
    try:
        document = parse_json(content)
    except InputError:
        return None
    with _laid_out_as_expected():
        return _read_json(document, context.declared, digits)


def _polylines(text: str, digits: int | None) -> list[Road]:
    """One a line. Lines of equal length are one polyline that an editor or a mail has wrapped."""
    lines = text.replace('"', " ").split()
    widths = {len(line) for line in lines[:-1]}
    is_even = len(widths) == 1 and len(lines[-1]) <= min(widths) <= _WIDEST_WRAP
    is_wrapped = is_even and lines[0][:3] != lines[1][:3]  # alternatives start at one place
    texts = ["".join(lines)] if is_wrapped else lines
    return [Road.through(polyline.decode(polyline.unescaped(each), digits)) for each in texts]


def _read_json(document: Any, declared: DeclaredForFiles, digits: int | None) -> Routes | None:
    if isinstance(document, list):
        return _pairs(document, declared, is_named=False)
    if isinstance(trip := document.get("trip"), dict) and "legs" in trip:
        return Routes("Valhalla", routers.read_valhalla(document, digits))
    if any(_is_list_of_routes(document.get(key)) for key in routers.OSRM_KEYS):
        return Routes("OSRM", routers.read_osrm(document, digits))
    if geojson.is_geojson(document):
        has_times = geojson.has_times(document)
        if has_times and not (declared.driving or geojson.has_lines(document)):
            return None
        return Routes("GeoJSON", geojson.read_geojson(document, declared), has_times)
    key = next((key for key in geojson.LINE_KEYS if document.get(key)), None)
    others = {name: value for name, value in document.items() if name not in (key, "bbox")}
    if key is None or _holds_lists(others):
        return None  # other lists may be times or samples
    line = document[key]
    if isinstance(line, list):
        return _pairs(line, declared, is_named=key == "coordinates")
    if isinstance(line, dict):
        return _read_json(line, declared, digits)
    is_polyline = isinstance(line, str) and polyline.ALPHABET.fullmatch(line)
    return Routes("encoded polyline", _polylines(line, digits)) if is_polyline else None


def _holds_lists(value: Any) -> bool:
    inner = value.values() if isinstance(value, dict) else ()
    return any(isinstance(each, list) or _holds_lists(each) for each in inner)


def _is_list_of_routes(value: Any) -> bool:
    if not isinstance(value, list):
        return False
    keys = {"legs", "geometry", "polyline", "overview_polyline"}
    return all(isinstance(route, dict) and keys & route.keys() for route in value)


def _pairs(rows: list[Any], declared: DeclaredForFiles, *, is_named: bool) -> Routes | None:
    """Pairs with no names are in GeoJSON's order, unless `columns` or their size says otherwise."""
    sizes = (2, 3) if is_named else (2,)
    if len(rows) < 2 or not all(isinstance(row, list) and len(row) in sizes for row in rows):
        return None
    pairs: Floats = np.array([row[:2] for row in rows], np.float64)
    is_like_a_road = (np.abs(pairs[0]) > _FAR_FROM_ZERO_DEG).all() and (
        np.median(np.abs(np.diff(pairs, axis=0)), axis=0) < _ROAD_STEP_DEG
    ).all()
    latitude = (declared.columns or {}).get("latitude_deg")
    is_meant = not declared.columns and (is_named or is_like_a_road)
    if not (declared.driving or latitude is not None or is_meant):
        return None
    is_first = str(latitude) == "0" or (latitude is None and np.abs(pairs[:, 1]).max() > 90)
    order = "[latitude, longitude]" if is_first else "[longitude, latitude]"
    return Routes(f"pairs of {order}", [Road.through(pairs if is_first else pairs[:, ::-1])])


@contextlib.contextmanager
def _laid_out_as_expected() -> Iterator[None]:
    """Python's own message is left out, since it might quote a place."""
    try:
        with np.errstate(over="raise", invalid="raise"):
            yield
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(
            "damaged_file",
            "The file looks like a route, but a part of it is missing or has the wrong type. Send "
            "the router's answer or the GeoJSON unchanged.",
        ) from None
