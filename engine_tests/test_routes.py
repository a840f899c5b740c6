"""Roads with no times, and the simulated driver. All the roads are synthetic."""

import gzip
import tracemalloc

import numpy as np
import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine_tests import roads
from engine_tests.rides import codes, result_of, shared
from engine_tests.roads import encoded, every, feature, line, on_earth, read_road
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import Declared, DeclaredForFiles
from saccule_engine.telemetry.routes import polyline
from saccule_engine.telemetry.routes.alternatives import with_a_ride_for_each_route
from saccule_engine.telemetry.routes.driver import STOP_S, STYLES
from saccule_engine.telemetry.source import Source

BENDS = every(10, roads.of_bends((300, 0), (150, 80), (200, 0), (100, -40), (250, 0)))
ROAD = on_earth(BENDS)
FIRST, SECOND = ROAD[:51], ROAD[50:]
STRAIGHT = on_earth(every(20, [(0, 0), (2000, 0)]))
TOWN = [(0, 0), (207, 0), (207, 313), (500, 313), (500, 100), (911, 100)]
_X = np.arange(1500.0)
SHAPES = {
    "country": roads.wandering(0, 2000),
    "mountain": roads.wandering(1, 1500, (12, 60)),
    "motorway": roads.wandering(2, 3000, (300, 1500)),
    "slalom": np.c_[_X, 10 * np.sin(_X / 16)],
    "town": TOWN,
}


def summary(ride):
    return result_of(ride)["summary"]


def speeds(ride):
    return np.cumsum(ride.motion.force[:, 0], dtype=float) / 10


def assert_within_limits(ride, slack=1.1):
    route, (forward, leftward, _) = ride.reading.input.route, ride.motion.force.T
    assert -route.braking_m_s2 - 0.01 <= forward.min()
    assert forward.max() <= route.acceleration_m_s2 + 0.01
    assert np.abs(np.diff(forward)).max() * 10 <= route.jerk_m_s3 + 0.01
    assert np.abs(leftward).max() <= slack * route.lateral_acceleration_m_s2
    assert np.abs(np.diff(leftward)).max() * 10 <= 1.4 * slack * route.jerk_m_s3
    assert speeds(ride).max() <= route.top_speed_m_s + 0.1
    assert speeds(ride).sum() / 10 == pytest.approx(route.length_m, rel=0.01)


def test_a_straight_road_and_a_circle_match_their_closed_forms():
    straight = read_road(line(STRAIGHT), driving={"top_speed_m_s": 20.0})
    cruising_s = 2000 / 20 + 20 / (2 * 1.3) + 20 / (2 * 1.8)
    assert straight.reading.duration_s == pytest.approx(cruising_s + 3.1 + 2, abs=0.4)
    assert np.abs(straight.motion.force[:, 1]).max() < 0.01

    for side in (1, -1):
        circle = read_road(line(on_earth(every(5, roads.of_bends((900, 50 * side))))))
        middle = len(circle.motion) // 2
        assert speeds(circle)[middle] == pytest.approx(np.sqrt(2.0 * 50), rel=0.01)
        assert circle.motion.force[middle, 1] == pytest.approx(2.0 * side, rel=0.01)
        assert circle.motion.values[middle, 5] == pytest.approx(0.2 * side, rel=0.01)
        assert codes(circle) == ["simulated_drive"]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("written", [line, encoded])
def test_the_spacing_of_points_hardly_changes_the_dose(shape, written):
    close, far = (read_road(written(on_earth(every(m, SHAPES[shape])))) for m in (2, 20))
    assert summary(far)["dose_nat_s"] == pytest.approx(summary(close)["dose_nat_s"], rel=0.2)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_gentler_style_is_slower_and_less_sickening(shape):
    road = line(on_earth(every(10, SHAPES[shape])))
    rides = [read_road(road, driving={"style": style}) for style in STYLES]
    gentle, normal, brisk = map(summary, rides)
    assert gentle["duration_s"] > normal["duration_s"] > brisk["duration_s"]
    for figure in ("dose_nat_s", "nausea_percent"):
        assert gentle[figure] < normal[figure] < brisk[figure]
    for ride in rides:
        assert_within_limits(ride)


@pytest.mark.parametrize(("spacing_m", "noise_m"), [(1, 1), (2, 2), (10, 3), (20, 1)])
def test_map_noise_is_not_taken_for_bends(spacing_m, noise_m):
    for shape in ([(0, 0), (1600, 1200)], SHAPES["country"]):
        clean = every(spacing_m, shape)
        noisy = clean + np.random.default_rng(0).normal(0, noise_m, clean.shape)
        noisy[len(noisy) // 2] += (-25, 30)  # a stray point
        got, right = (read_road(line(on_earth(each))) for each in (noisy, clean))
        assert_within_limits(got)
        assert got.reading.input.route.stops == 0
        assert got.reading.input.route.length_m == pytest.approx(
            right.reading.input.route.length_m, rel=0.05
        )
        assert summary(got)["dose_nat_s"] == pytest.approx(
            summary(right)["dose_nat_s"], rel=0.25, abs=2
        )


@settings(max_examples=60, deadline=None, derandomize=True)
@given(
    st.lists(st.tuples(st.integers(-150, 150), st.integers(-150, 150)), min_size=0, max_size=12),
    st.sampled_from(list(STYLES)),
)
def test_any_corners_give_forces_within_the_limits(corners, style):
    road = line(on_earth([(-300, 0), *corners, (300, 0)]))
    assert_within_limits(read_road(road, driving={"style": style}), slack=1.25)


def test_limits_override_the_style():
    limits = {"top_speed_m_s": 9.0, "braking_m_s2": 0.4, "lateral_acceleration_m_s2": 0.5}
    ride = read_road(line(ROAD), driving={"style": "brisk", **limits})
    route = ride.reading.input.route
    assert route.model_dump(include={*limits, "jerk_m_s3"}) == limits | {"jerk_m_s3": 2.0}
    assert_within_limits(ride)
    assert ride.motion.force[:, 0].min() == pytest.approx(-0.4, abs=0.01)


@pytest.mark.parametrize("origin", [(0.0, 0.0), (-33.0, 179.995), (69.0, -150.0)])
def test_a_road_is_the_same_anywhere_on_earth(origin):
    degrees = on_earth(BENDS, *origin)
    ride = read_road(line(degrees))
    assert ride.reading.duration_s == pytest.approx(
        read_road(line(ROAD)).reading.duration_s, abs=0.3
    )
    ends = ride.places.at(np.array([0, ride.reading.duration_s]))
    assert np.allclose(ends, degrees[[0, -1]], atol=1e-6)


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def point(degrees, **properties):
    place = {"type": "Point", "coordinates": degrees[::-1].tolist()}
    return {"type": "Feature", "properties": properties, "geometry": place}


def _wrapped(text, width=76):
    return "\r\n".join(text[at : at + width] for at in range(0, len(text), width))


_WAYPOINTS = "".join(f'<wpt lat="{a}" lon="{b}"/>' for a, b in ROAD.tolist())
FORMATS = {
    "GPX track": roads.gpx(ROAD),
    "GPX route, with dates": roads.gpx(ROAD, "rte", "<time>2024-01-01T00:00:00Z</time>"),
    "GPX in UTF-16": roads.gpx(ROAD).encode("utf-16"),
    "Valhalla's GPX": roads.gpx(ROAD[[0, 40, -1]], "rte").replace("<rte>", _WAYPOINTS + "<rte>"),
    "feature": feature(ROAD, name="A road", time="2024-01-01"),
    "under a comment": b"// from our planner\n" + orjson.dumps(feature(ROAD, grade=None)),
    "heights": {"type": "LineString", "coordinates": [[b, a, 500] for a, b in ROAD.tolist()]},
    "ways that follow on": collection(feature(FIRST), point(ROAD[3]), feature(SECOND[::-1])),
    "MultiLineString": {
        "type": "MultiLineString",
        "coordinates": [line(part)["coordinates"] for part in (FIRST, SECOND)],
    },
    "points": collection(*map(point, ROAD)),
    "repeated points": line(np.repeat(ROAD, 3, axis=0)),
    "polyline": encoded(ROAD) + "\n",
    "wrapped, with a short last line": _wrapped(encoded(ROAD), (len(encoded(ROAD)) - 1) // 4),
    "polyline6": encoded(ROAD, 6),
    "wrapped polyline": _wrapped(encoded(ROAD)),
    "polyline as a JSON string": orjson.dumps(encoded(ROAD)),
    "polyline in JSON": {"polyline": encoded(ROAD), "name": "A road"},
    "Google's answer": {"routes": [{"polyline": {"encodedPolyline": encoded(ROAD)}}]},
    "pairs": ROAD[:, ::-1].tolist(),
    "named pairs": {"coordinates": ROAD[:, ::-1].tolist()},
    "lists": {"latitude_deg": ROAD[:, 0].tolist(), "longitude_deg": ROAD[:, 1].tolist()},
    "records": [{"lat": a, "lng": b} for a, b in ROAD.tolist()],
    "CSV": "lat,lon\n" + "".join(f"{a},{b}\n" for a, b in ROAD.tolist()),
    "gzip": gzip.compress(orjson.dumps(line(ROAD))),
}


@pytest.mark.parametrize("kind", FORMATS)
def test_each_format_gives_the_same_drive(kind):
    ride = read_road(FORMATS[kind], name="road.geojson.gz" if kind == "gzip" else "road")
    assert ride.reading.input.route.length_m == pytest.approx(1000, abs=5)
    assert ride.reading.duration_s == pytest.approx(
        read_road(line(ROAD)).reading.duration_s, rel=0.03
    )
    assert np.allclose(ride.places.points[0], ROAD[0], atol=1e-5)
    [notice] = ride.reading.warnings
    assert "simulated" in notice.message and "traffic" in notice.message


def test_pairs_may_have_the_latitude_first():
    ride = read_road(ROAD.tolist(), columns={"latitude_deg": 0, "longitude_deg": 1})
    assert np.allclose(ride.places.points[0], ROAD[0])


def test_arrays_are_driven_only_if_they_have_no_times():
    arrays = {"latitude_deg": ROAD[:, 0], "longitude_deg": ROAD[:, 1]}
    assert Source(Declared(), arrays=arrays).read(Limits()).reading.input.route.style == "normal"
    timed = Source(Declared(sample_rate_hz=1), arrays=arrays).read(Limits())
    assert timed.reading.input.route is None
    with pytest.raises(InputError, match="no times") as refusal:
        Source(Declared(sample_rate_hz=1, driving={}), arrays=arrays).read(Limits())
    assert [each["motion"] for each in refusal.value.choices] == [{"sample_rate_hz": 1}]


def test_a_recording_is_driven_only_when_that_is_asked():
    rows = "".join(f"{at},{a},{b}\n" for at, (a, b) in enumerate(ROAD.tolist()))
    assert read_road(f"time,lat,lon\n{rows}").reading.input.route is None
    assert "times_ignored" in codes(read_road(f"time,lat,lon\n{rows}", driving={}))
    sparse = read_road(shared("telemetry/vehicles/car_sparse.gpx").read_bytes(), driving={})
    assert_within_limits(sparse, slack=1.25)


def standing_s(ride):
    """On the way."""
    return np.sum(np.abs(speeds(ride)[100:-100]) < 0.003) / 10


_SLOW, _FAST = (STRAIGHT[:51], 8.0), (STRAIGHT[50:], 28.0)
_BY_POINT = [8.0] * 50 + [0.0] + [28.0] * 50
WITH_SPEEDS_AND_A_STOP = {
    "OSRM steps": {"routes": [roads.osrm_route([_SLOW], [_FAST])]},
    "OSRM legs": {"routes": [roads.osrm_route([_SLOW], [_FAST], digits=6, with_steps=False)]},
    "OSRM annotations": {
        "routes": [
            {
                "geometry": line(STRAIGHT),
                "distance": 2000,
                "legs": [
                    {"distance": 1000, "duration": 1, "annotation": {"speed": [speed] * 50}}
                    for speed in (8, 28)
                ],
            }
        ]
    },
    "Valhalla": roads.valhalla_trip(_SLOW, _FAST),
    "GeoJSON lists": feature(STRAIGHT, coordinateProperties={"speeds": _BY_POINT}),
    "GeoJSON ways": collection(
        feature(_SLOW[0], maxspeed="28.8"),
        feature(_FAST[0], maxspeed="62.6 mph"),
        point(STRAIGHT[50] + 1e-5, stop=True),
    ),
    "CSV": "lat,lon,speed (km/h)\n"
    + "".join(f"{a},{b},{3.6 * v}\n" for (a, b), v in zip(STRAIGHT, _BY_POINT, strict=True)),
}


@pytest.mark.parametrize("kind", WITH_SPEEDS_AND_A_STOP)
def test_a_file_s_own_speeds_and_stops_are_used(kind):
    ride = read_road(WITH_SPEEDS_AND_A_STOP[kind])
    speed, along_m = speeds(ride), speeds(ride).cumsum() / 10
    assert speed[along_m < 1000].max() == pytest.approx(8, abs=0.1)
    assert speed.max() == pytest.approx(28, abs=0.3)
    assert standing_s(ride) == pytest.approx(STOP_S, abs=0.5)
    assert along_m[100:-100][np.argmin(speed[100:-100])] == pytest.approx(1000, abs=5)
    capped = read_road(WITH_SPEEDS_AND_A_STOP[kind], driving={"top_speed_m_s": 15.0})
    assert speeds(capped).max() == pytest.approx(15, abs=0.1)


def test_speeds_with_no_unit_are_asked_about_if_they_seem_too_fast():
    with pytest.raises(InputError) as refusal:
        read_road(feature(STRAIGHT, speed=72))
    [answer] = [each for each in refusal.value.choices if "km/h" in each["label"]]
    assert speeds(
        read_road(feature(STRAIGHT, speed=72), **answer["motion"])
    ).max() == pytest.approx(20, abs=0.1)


_DIRECT = on_earth(every(10, BENDS[[0, -1]]))
ALTERNATIVES = {
    "OSRM": {"routes": [roads.osrm_route([(each, 20.0)]) for each in (ROAD, _DIRECT)]},
    "Valhalla": roads.valhalla_trip((ROAD, 20.0))
    | {"alternates": [roads.valhalla_trip((_DIRECT, 20.0))]},
    "GeoJSON": collection(feature(ROAD), feature(_DIRECT)),
    "polylines": f"{encoded(ROAD)}\n{encoded(_DIRECT)}\n",
}


@pytest.mark.parametrize("kind", ALTERNATIVES)
def test_alternatives_become_a_ride_each(kind):
    lengths_m = pytest.approx([roads.length_m(ROAD), roads.length_m(_DIRECT)], abs=5)
    whole = [("a.json", [roads.as_file(ALTERNATIVES[kind])]), ("b", [roads.as_file("t,az\n0,1")])]
    *rides, other = with_a_ride_for_each_route(whole, DeclaredForFiles(), Limits())
    assert [name for name, _ in rides] == ["a.json: route=1", "a.json: route=2"]
    assert other == whole[1]
    split = [Source(DeclaredForFiles(), files).read(Limits()) for _, files in rides]
    assert [ride.reading.input.route.length_m for ride in split] == lengths_m
    assert codes(split[0]) == ["simulated_drive"]

    alone = [read_road(ALTERNATIVES[kind]), read_road(ALTERNATIVES[kind], driving={"route": 2})]
    assert [ride.reading.input.route.length_m for ride in alone] == lengths_m
    assert ["other_routes" in codes(ride) for ride in alone] == [True, False]


def test_a_simplified_overview_is_a_doubt():
    route = roads.osrm_route([(ROAD, 20.0)])
    route["legs"][0]["steps"] = []
    warnings = read_road({"routes": [route]}).reading.warnings
    assert [notice.code for notice in warnings if notice.is_doubt] == ["sparse_route"]


def test_a_road_too_long_is_refused_before_it_is_built():
    around = line(np.array([[0, 0], [0, 170], [0, 0]] * 50, float))
    read_road(line(ROAD))
    tracemalloc.start()
    with pytest.raises(InputError, match="km long") as refusal:
        read_road(around)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert refusal.value.code == "limit_exceeded"
    assert peak < 1e6
    with pytest.raises(InputError, match="km long"):  # only the bends make this one too slow
        read_road(line(ROAD), Limits(max_duration_s=60))


@pytest.mark.parametrize(
    ("content", "declared", "said"),
    [
        (line(ROAD[:1]), {}, "two points"),
        (line(ROAD[[0, 0, 0]]), {}, "under 10 m"),
        (line(ROAD * 1e4), {}, "decimal degrees"),
        (line(ROAD), {"driving": {"route": 2}}, "only 1"),
        (feature(ROAD, speeds=[1, 2]), {}, "one for each point"),
        (encoded(ROAD)[:-1] + "_", {}, "cut off"),
        ({"code": "NoRoute", "routes": []}, {}, "no route"),
        ({"routes": [{"legs": [], "distance": 5}]}, {}, "overview=full"),
        ({"trip": {"legs": [{"shape": 5}]}}, {}, "wrong type"),
        ({"type": "LineString", "coordinates": [[11, 47], [11, None]]}, {}, "Point 2"),
        (roads.gpx(ROAD).replace('lat="47.0"', 'lat="N47"', 1), {}, "Point 1 .* `lat`"),
        (f'<gpx version="1.1">{_WAYPOINTS}</gpx>', {}, "no track and no route"),
        ("t,az\n" + "".join(f"{t},9.8\n" for t in range(9)), {"driving": {}}, "there are none"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_bad_road_is_explained(content, declared, said):
    with pytest.raises(InputError, match=said):
        read_road(content, **declared)


def test_the_polyline_of_google_s_own_example():
    right = [[38.5, -120.2], [40.7, -120.95], [43.252, -126.453]]
    assert polyline.decode("_p~iF~ps|U_ulLnnqC_mqNvxq`@").tolist() == right


@settings(max_examples=50, derandomize=True)
@given(st.lists(st.tuples(st.floats(-90, 90), st.floats(-180, 180)), min_size=1, max_size=20))
def test_a_polyline_makes_the_round_trip(points):
    for digits in (5, 6):
        found = polyline.decode(encoded(np.array(points), digits), digits)
        assert np.allclose(found, points, rtol=0, atol=0.51 * 10.0**-digits)


def _places_in(value):
    inner = value.items() if isinstance(value, dict) else enumerate(value[:2])
    for key, each in inner:
        yield value, key
        if isinstance(each, dict | list):
            yield from _places_in(each)


@pytest.mark.parametrize("kind", [k for k in WITH_SPEEDS_AND_A_STOP if k != "CSV"])
def test_any_part_of_the_wrong_type_is_refused_or_gives_a_sound_drive(kind):
    document, driven = orjson.loads(orjson.dumps(WITH_SPEEDS_AND_A_STOP[kind])), 0
    limits = Limits(max_duration_s=600)
    for holder, key in list(_places_in(document)):
        right = holder[key]
        for holder[key] in (None, "x", -1, 0, 1e308, [], [[]], {}):
            try:
                ride = read_road(document, limits)
            except InputError:
                continue
            assert ride.reading.input.route is None or np.abs(ride.motion.force[:, :2]).max() < 2.5
            driven += 1
        holder[key] = right
    assert driven
