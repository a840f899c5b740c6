"""Places in results, on synthetic paths."""

from itertools import pairwise

import numpy as np
import orjson
import pytest

from engine_tests.rides import clock, read, result_of, wave
from engine_tests.streams import advanced
from saccule_engine.core.limits import Limits
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.results.geojson import feature_collection
from saccule_engine.results.report import as_json
from saccule_engine.telemetry import places
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source

METRES_PER_DEGREE = 111_195


def road(seconds=120, *, on_earth=False, east_of=10.0):
    """East at 10 m/s, and straight but for a slalom from 400 m to 500 m."""
    time_s = clock(seconds, 10)
    x, y = 10 * time_s, wave(time_s, 0.2, 2) * np.exp(-(((time_s - 45) / 4) ** 2))
    if on_earth:
        longitude = (east_of + x / METRES_PER_DEGREE + 180) % 360 - 180
        return {"time_s": time_s, "latitude_deg": y / METRES_PER_DEGREE, "longitude_deg": longitude}
    return {"time_s": time_s, "position.x": 5000 + x, "position.y": y - 300}


def test_windows_and_the_worst_stretch_have_the_inputs_own_places():
    result = result_of(read(road(), frame="ros"), window_s=2.5)
    ends_s, place = np.array(result["windows"]["end_s"]), result["windows"]["place"]
    assert place["x"] == pytest.approx(5000 + 10 * np.minimum(ends_s, 119.9))
    assert result["start_place"] == {"x": 5000, "y": -300}
    assert result["summary"]["worst_stretches"][0]["place"]["x"] == pytest.approx(5460, abs=30)


def test_a_ride_with_no_path_on_the_ground_has_no_places():
    time_s = clock(20, 10)
    result = result_of(read({"time_s": time_s, "position.z": wave(time_s, 0.2, 1)}, frame="ros"))
    assert "place" not in result["windows"]
    assert result["summary"]["worst_stretches"][0]["place"] is None


def test_an_accelerometer_takes_its_places_from_coordinates_beside_it():
    arrays = road(30, on_earth=True)
    arrays["acceleration.z"] = 9.81 + wave(arrays["time_s"], 0.2, 1)
    place = result_of(read(arrays))["windows"]["place"]
    assert place["longitude_deg"][9] == pytest.approx(10 + 100 / METRES_PER_DEGREE, abs=1e-7)


def test_a_vr_ride_has_the_cameras_places():
    head = Source(Declared(frame="ros"), arrays=road(20) | {"position.x": np.zeros(200)})
    camera = Source(Declared(frame="ros"), arrays=road(20))
    ride = Source(head.declared, arrays=head.arrays, virtual=camera).read(Limits())
    assert result_of(ride)["windows"]["place"]["x"][9] == 5100


def test_the_pieces_join_up_and_their_doses_add_up():
    result = result_of(read(road(on_earth=True)))
    features = feature_collection(result)["features"]
    lines = [feature["geometry"]["coordinates"] for feature in features]
    assert lines[0][0] == [10, 0]
    assert [line[1] for line in lines[:-1]] == [line[0] for line in lines[1:]]
    figures = [feature["properties"] for feature in features]
    total = sum(each["dose_nat_s"] for each in figures)
    assert total == pytest.approx(result["summary"]["dose_nat_s"], 1e-3)
    worst = [each["start_s"] for each in figures if each["worst_stretch"] == 1]
    assert (len(worst), worst[0]) == (10, result["summary"]["worst_stretches"][0]["start_s"])


def test_a_path_across_180_degrees_does_not_go_round_the_world():
    result = result_of(read(road(20, on_earth=True, east_of=179.999)), window_s=0.35)
    assert min(map(abs, result["windows"]["place"]["longitude_deg"])) > 179.99
    shapes = [feature["geometry"] for feature in feature_collection(result)["features"]]
    [cut] = [shape["coordinates"] for shape in shapes if shape["type"] == "MultiLineString"]
    assert (cut[0][1][0], cut[1][0][0]) == (180, -180)


def test_no_fix_is_no_place():
    degrees = np.array([[0, 0]] * 20 + [[50, 8], [9999, 9999], [50.002, 8]], float)
    found = places.from_coordinates(np.arange(23.0), degrees).at(np.array([1.0, 18, 21, 40]))
    np.testing.assert_allclose(found[:, 0], [np.nan, 50, 50.001, np.nan])


@pytest.mark.parametrize("on_earth", [False, True])
def test_a_stream_has_the_same_places_wherever_it_is_cut_and_keeps_no_track(on_earth):
    arrays, random = road(300, on_earth=on_earth), np.random.default_rng(on_earth)
    declared, options = Declared(frame="ros"), Options(window_s=0.75, afferents=32)
    whole = result_of(read(arrays, frame="ros"), window_s=0.75, afferents=32)
    stream, answers = Stream.opened({"motion": declared}, options), []
    cuts = [0, 3, *np.sort(random.choice(np.arange(4, 3000), 60, replace=False)), 3000]
    for begin, end in pairwise(cuts):
        chunk = Source(declared, arrays={name: each[begin:end] for name, each in arrays.items()})
        stream, answer = advanced(stream, chunk, Limits())
        answers.append(orjson.loads(as_json(answer)))
    answers.append(orjson.loads(as_json(stream.close(Limits()))))
    for name, column in whole["windows"]["place"].items():
        streamed = [v for each in answers for v in each["windows"].get("place", {}).get(name, [])]
        assert streamed == column
    stretches = [each["summary"]["worst_stretches"] for each in (answers[-1], whole)]
    assert [s["place"] for s in stretches[0]] == [s["place"] for s in stretches[1]]
    assert len(stream.state.places["time_s"]) < 200
