"""Synthetic roads, and the files that carry them."""

import numpy as np
import orjson

from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source

M_PER_DEG = 111_194.93
_FINE_M = 0.25


def of_bends(*pieces):
    """East and north in metres, from (length, radius) pieces. Radius 0 is straight, + is left."""
    curvature = np.concatenate(
        [np.full(round(length / _FINE_M), 1 / radius if radius else 0) for length, radius in pieces]
    )
    way = np.cumsum(_FINE_M * np.exp(1j * _FINE_M * np.cumsum(curvature)))
    return np.c_[way.real, way.imag]


def wandering(seed, length_m=3000, radii_m=(25, 400)):
    random, pieces = np.random.default_rng(seed), []
    while sum(length for length, _ in pieces) < length_m:
        radius = np.exp(random.uniform(*np.log(radii_m)))
        bend = (radius * random.uniform(0.4, 1.4), radius * random.choice([-1, 1]))
        pieces += [(random.uniform(10, 200), 0), bend]
    return of_bends(*pieces)


def every(spacing_m, metres):
    metres = np.asarray(metres, float)
    along = np.append(0, np.hypot(*np.diff(metres, axis=0).T).cumsum())
    at = np.linspace(0, along[-1], round(along[-1] / spacing_m) + 1)
    return np.stack([np.interp(at, along, each) for each in metres.T], axis=1)


def on_earth(metres, latitude=47.0, longitude=11.0):
    """[point, 2]: latitude and longitude."""
    east, north = np.asarray(metres, float).T
    east = longitude + east / M_PER_DEG / np.cos(np.radians(latitude))
    return np.c_[latitude + north / M_PER_DEG, (east + 180) % 360 - 180]


def encoded(degrees, digits=5):
    """The plain form of the polyline algorithm."""
    text = ""
    for step in np.diff(np.rint(degrees * 10**digits).astype(int), axis=0, prepend=0).ravel():
        number = int(~(step << 1) if step < 0 else step << 1)
        while number >= 32:
            text, number = text + chr(95 + number % 32), number >> 5
        text += chr(63 + number)
    return text


def line(degrees):
    return {"type": "LineString", "coordinates": degrees[:, ::-1].tolist()}


def feature(degrees, **properties):
    return {"type": "Feature", "properties": properties, "geometry": line(degrees)}


def gpx(degrees, holder="trk", inside=""):
    tag = f"{holder}pt"
    points = "\n".join(f'<{tag} lat="{a}" lon="{b}">{inside}</{tag}>' for a, b in degrees.tolist())
    points = f"<trkseg>{points}</trkseg>" if holder == "trk" else points
    about = "<metadata><time>2024-01-01T00:00:00Z</time></metadata>"
    return f'<?xml version="1.0"?>\n<gpx version="1.1">{about}<{holder}>{points}</{holder}></gpx>'


def length_m(degrees):
    north, east = np.diff(degrees, axis=0).T
    return float(M_PER_DEG * np.hypot(north, east * np.cos(np.radians(degrees[1:, 0]))).sum())


def osrm_route(*legs, digits=5, with_steps=True):
    """Each leg is a list of (degrees, speed), one for each step."""

    def step(degrees, speed):
        metres = length_m(degrees)
        return {
            "geometry": encoded(degrees, digits),
            "distance": metres,
            "duration": metres / speed,
        }

    def total(parts):
        return {key: sum(part[key] for part in parts) for key in ("distance", "duration")}

    steps = [[step(*each) for each in leg] for leg in legs]
    written = [total(each) | {"steps": each if with_steps else []} for each in steps]
    whole = np.concatenate([degrees for leg in legs for degrees, _ in leg])
    overview = whole[:: len(whole) // 3] if with_steps else whole
    return total(written) | {"geometry": encoded(overview, digits), "legs": written}


def valhalla_trip(*legs):
    """Each leg is (degrees, speed)."""

    def leg(degrees, speed):
        ends = {"begin_shape_index": 0, "end_shape_index": len(degrees) - 1}
        maneuver = ends | {"time": length_m(degrees) / speed, "length": length_m(degrees) / 1609}
        return {"shape": encoded(degrees, 6), "maneuvers": [maneuver]}

    return {"trip": {"units": "miles", "legs": [leg(*each) for each in legs]}}


def as_file(content, name="road"):
    if isinstance(content, dict | list):
        content = orjson.dumps(content)
    return File(name, content.encode() if isinstance(content, str) else content)


def read_road(content, limits=None, name="road", **declared):
    return Source(DeclaredForFiles(**declared), [as_file(content, name)]).read(limits or Limits())
