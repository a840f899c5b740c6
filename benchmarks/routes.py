"""A route's time and memory against its length, and its dose against real drives'."""

import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import orjson

from benchmarks.timing import Row, best_in_turn_s
from saccule_engine.core.limits import Limits
from saccule_engine.options import Options
from saccule_engine.predict import predict
from saccule_engine.telemetry.declared import Declared, DeclaredForFiles
from saccule_engine.telemetry.driving import Driving
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.routes.road import M_PER_DEG
from saccule_engine.telemetry.source import Source

_RECORDINGS = Path(__file__).parents[2] / "shared/telemetry/vehicles"
_REAL_DRIVES = ("car_can_with_gps.csv", "kitti_oxts.zip", "kart_units_row.csv")
_SPACING_M = 20


def rows() -> Iterator[Row]:
    yield from _scaling()
    for name in _REAL_DRIVES:
        if (path := _RECORDINGS / name).exists():
            yield _beside_measured(File(name, path.read_bytes()))


def _winding_road(length_km: int) -> Source:
    """A synthetic one, as GeoJSON."""
    along_m = np.arange(0, 1000 * length_km, _SPACING_M)
    heading = 0.6 * np.sin(along_m / 130) + 0.4 * np.sin(along_m / 77)
    steps = _SPACING_M * np.c_[np.cos(heading), np.sin(heading)] / M_PER_DEG
    positions = np.round(steps.cumsum(axis=0) + 1, 6).tolist()
    content = orjson.dumps({"type": "LineString", "coordinates": positions})
    return Source(DeclaredForFiles(), [File("road.geojson", content)])


def _predicted(source: Source) -> bytes:
    return predict(source.read(Limits()), Options())


def _scaling() -> Iterator[Row]:
    short, long = _winding_road(100), _winding_road(1_000)
    _predicted(_winding_road(1))  # so that loading the kernels is not counted
    short_s, long_s = best_in_turn_s(*(partial(s.read, Limits()) for s in (short, long)), repeats=3)
    yield Row("A route of 100 km, and of 1,000 km: building the drive", _both(short_s, long_s, "s"))
    short_s, long_s = best_in_turn_s(*(partial(_predicted, s) for s in (short, long)), repeats=2)
    yield Row("The same: with the prediction", _both(short_s, long_s, "s"))
    yield Row("The same: peak memory", _both(_peak_mb(short), _peak_mb(long), "MB"))


def _both(short: float, long: float, unit: str) -> str:
    return f"{short:.3g} {unit} and {long:.3g} {unit}, which is {long / short:.1f} x"


def _peak_mb(source: Source) -> float:
    tracemalloc.start()
    _predicted(source)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def _beside_measured(file: File) -> Row:
    recorded = Source(DeclaredForFiles(), [file])
    places = recorded.read(Limits()).places
    assert places
    shape = dict(zip(("latitude_deg", "longitude_deg"), places.points.T, strict=True))
    readings = {
        "measured": recorded,
        "route with its speeds": Source(DeclaredForFiles(driving=Driving()), [file]),
        "route alone": Source(Declared(), arrays=shape),
    }
    summaries = {name: orjson.loads(_predicted(each))["summary"] for name, each in readings.items()}
    doses = (
        f"{name} {s['dose_nat_s']:.3g} in {s['duration_s']:.0f} s" for name, s in summaries.items()
    )
    return Row(f"{file.name}: dose in nat s", "; ".join(doses))
