"""Rotation, VR, named columns and a chosen stretch, through the API."""

import math

import pytest

from api_tests.calls import predict, problem, ride, slow_ride, upload

STEPS_S = [step / 20 for step in range(600)]


def table(header, row):
    return "\n".join([header, *(",".join(map(str, row(t))) for t in STEPS_S)]).encode()


def test_a_gyroscopes_file_tells_tilt_from_sway(served):
    def roll(t):
        return 0.2 * math.sin(1.25 * t)

    force = table("t,x,y,z", lambda t: (t, 0, 9.81 * math.sin(roll(t)), 9.81 * math.cos(roll(t))))
    gyro = table("t,x,y,z", lambda t: (t, 0.25 * math.cos(1.25 * t), 0, 0))
    alone = upload(served.http, ("Accelerometer.csv", force)).json()["result"]
    both = upload(served.http, ("Gyroscope.csv", gyro), ("Accelerometer.csv", force)).json()[
        "result"
    ]
    assert "no_gyro" in [warning["code"] for warning in alone["warnings"]]
    # Roll alone causes some conflict too.
    assert both["summary"]["dose_nat_s"] < alone["summary"]["dose_nat_s"] / 3


def test_an_unclear_file_lists_its_columns_and_takes_the_answer(served):
    content = table("when,car,p,q,r", lambda t: (t, "A" if t < 10 else "B", 0, 0, 9.8))
    refused = upload(served.http, content)
    problem(refused, 422)
    assert refused.json()["columns"] == ["when", "car", "p", "q", "r"]
    motion = {"columns": {"time": 0, "acceleration.z": "r"}, "where": {"car": "B"}}
    assert (
        upload(served.http, content, motion=motion).json()["result"]["summary"]["duration_s"] == 20
    )


def test_a_virtual_path_as_json_as_a_file_and_as_a_stream(served):
    http, declared = served.http, {"frame": "ros", "position_unit": "m"}
    samples = {"time_s": STEPS_S, "position": {"x": [round(2 * math.sin(t), 6) for t in STEPS_S]}}
    as_json = predict(http, {"virtual_motion": samples | declared})["result"]
    assert max(as_json["windows"]["linear_mismatch"]) > 1.5
    assert as_json["summary"]["extrapolation"]
    content = table("t,pos_x,pos_y,pos_z", lambda t: (t, round(2 * math.sin(t), 6), 0, 0))
    parts = {"virtual_file": ("camera.csv", content), "virtual_motion": (None, '{"frame": "ros"}')}
    assert (
        http.post("/v1/predictions", files=parts).json()["result"]["summary"] == as_json["summary"]
    )
    url = http.post("/v1/streams", json={"virtual_motion": declared}).headers["location"]
    http.put(f"{url}/chunks/0", json={"virtual_motion": samples})
    assert http.delete(url).json()["summary"] == as_json["summary"]


@pytest.mark.parametrize(
    ("samples", "declared"),
    [
        ({"speed": [36.0] * 600, "angular_velocity": {"z": [0.2] * 600}}, {"speed_unit": "km/h"}),
        ({"speed": [10.0] * 600, "heading_deg": [-11.459 * t % 360 for t in STEPS_S]}, {}),
        ({"speed": [10.0] * 600, "euler_deg": {"yaw": [11.459 * t for t in STEPS_S]}}, {}),
        (
            {
                "latitude_deg": [1 - 50 * math.cos(t / 5) / 111_195 for t in STEPS_S],
                "longitude_deg": [1 + 50 * math.sin(t / 5) / 111_195 for t in STEPS_S],
            },
            {},
        ),
        (
            {"acceleration": {"y": [200.0] * 600}},
            {"acceleration_unit": "cm/s^2", "includes_gravity": False},
        ),
    ],
    ids=["yaw rate", "heading", "yaw", "latitude", "cm/s^2"],
)
def test_a_bend_in_each_form_as_json_in_a_stream_and_as_a_candidate(served, samples, declared):
    http, declared = served.http, declared | {"sample_rate_hz": 20}
    result = predict(http, {"motion": samples | declared})["result"]
    assert result["windows"]["input_acceleration"]["y"][2:-2] == pytest.approx([2] * 26, abs=0.01)
    url = http.post("/v1/streams", json={"motion": declared}).headers["location"]
    http.put(f"{url}/chunks/0", json={"motion": samples})
    assert http.post(f"{url}/forecast", json={"candidates": [{"motion": samples}]}).is_success
    closed = http.delete(url).json()
    assert (closed["summary"], closed["input"]) == (result["summary"], result["input"])


def test_a_kept_ride_shows_the_spikes_of_any_stretch(served):
    http, request = served.http, slow_ride(2)
    kept = http.post("/v1/predictions?keep_motion=true", json=request).json()
    url = f"/v1/predictions/{kept['id']}/detail"
    span = {"start_s": 199.75, "end_s": 200}
    request["options"]["detail"] = span
    assert http.get(url, params=span).json() == predict(http, request)["result"]["detail"]
    assert len(http.get(url, params={"start_s": 1, "end_s": 1.2}).json()["end_s"]) == 4
    for start_s, end_s in ((300, 300.1), (0, 100), (-1, 0), ("nan", 1)):
        problem(http.get(url, params={"start_s": start_s, "end_s": end_s}), 422)
    plain = f"/v1/predictions/{predict(http, ride())['id']}/detail"
    assert "keep_motion" in problem(http.get(plain, params=span), 409)
