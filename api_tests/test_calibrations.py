"""A study's calibration, from the command that fits it to each way of asking for a prediction."""

import copy
import json

import pytest

from api_tests.calls import EXAMPLE, WAIT, open_stream, predict, problem, sliced, swell, upload
from api_tests.processes import ROOT, Served, saccule
from benchmarks.synthetic_study import Route, synthetic_study, write_study
from saccule import InputError, Local
from saccule_engine.core.version import model_version

# Written by the first release that had calibrations, from a synthetic study. It never changes.
STORED = ROOT / "engine_tests" / "stored" / "calibration_1.json"
CALIBRATION = json.loads(STORED.read_text())
SOFT = {"calibration": CALIBRATION, "rider": {"condition": "soft seat"}}
MOTION = swell(120)


def summary(http, **options):
    return predict(http, {"motion": MOTION, "options": options})["result"]["summary"]


def codes(notices):
    return {each["code"] for each in notices}


def as_motion(route):
    arrays = route.arrays()
    acceleration = {axis: arrays[f"acceleration.{axis}"].tolist() for axis in "xyz"}
    return {"time_s": arrays["time_s"].tolist(), "acceleration": acceleration}


def test_a_team_goes_from_a_study_to_a_calibrated_prediction(tmp_path):
    route = Route((0.1, 0.3, 0.02), 10)
    write_study(synthetic_study(0, 10, {"a": 1.0, "b": 0.5}, [route], level=4.0), tmp_path)
    target, ride = tmp_path / "seats.json", next(tmp_path.glob("route*.csv"))
    done = saccule("study", tmp_path, "--fit", target, "--json")
    found, written = json.loads(done.stdout), json.loads(target.read_text())
    assert "Simulating 1 recording" in done.stderr
    assert found["error"]["fitted"] < found["error"]["built_in"]
    assert found["error"].keys() > {"constant", "elapsed_time", "iso2631", "svc"}
    assert written["fitted_against"]["model_version"] == model_version()
    assert not any(f'"{course["person"]}"' in target.read_text() for course in found["courses"])

    shown = saccule("study", tmp_path, "--calibration", target).stdout
    assert f"{found['error']['built_in']:.2f}" in shown
    assert "with --calibration" in shown

    flags = "--json", "--calibration", target, "--condition", "b"
    result = json.loads(saccule("predict", ride, *flags).stdout)
    assert result["summary"]["calibration"]["name"] == "seats"
    assert not any(code.startswith("calibration") for code in codes(result["warnings"]))
    with Local() as local:

        def reasons(route, **options):
            answer = local.predict(motion=as_motion(route), options=options)["result"]
            return codes(answer["summary"]["extrapolation_reasons"])

        assert reasons(route) >= {"gentle", "lateral"}
        assert reasons(route, calibration=written) == set()
        for unlike in (Route(route.rms, 15), Route((0.03, 0.1, 0), 5), Route((0.3, 0.1, 0), 5)):
            assert "calibration_range" in reasons(unlike, calibration=written)
        written["study"]["verdict"] = "too_small"
        assert reasons(route, calibration=written) >= {"gentle", "lateral"}


def test_the_stored_sample_means_what_it_did(served):
    """Its level is a susceptibility, and a condition's factor is like scaling the motion."""
    level, factor = CALIBRATION["level"]["factor"], CALIBRATION["conditions"]["soft seat"]["factor"]
    result = predict(served.http, {"motion": MOTION, "options": SOFT})["result"]
    scaled = predict(served.http, {"motion": swell(120, peak=level * factor)})["result"]
    assert result["summary"]["misc"] == pytest.approx(scaled["summary"]["misc"], rel=0.08)
    assert result["summary"]["calibration"]["condition"] == "soft seat"
    assert "calibration_outdated" in codes(result["warnings"])
    assert summary(served.http, calibration=CALIBRATION)["calibration"]["condition"] == "standard"


def test_it_is_part_of_the_caches_key(served):
    request = {"motion": swell(21), "options": copy.deepcopy(SOFT)}
    first, again = predict(served.http, request), predict(served.http, request)
    request["options"]["calibration"]["level"]["factor"] *= 1.1
    changed = predict(served.http, request)
    assert [each["cached"] for each in (first, again, changed)] == [False, True, False]
    old, new = (each["result"]["summary"] for each in (first, changed))
    assert new["misc"] > old["misc"]
    assert new["calibration"]["digest"] != old["calibration"]["digest"]


def test_batches_streams_and_local_agree_with_a_prediction(served):
    http, wanted = served.http, summary(served.http, **SOFT)
    batch = {"items": [{"motion": MOTION}], "options": SOFT}
    item = http.post("/v1/batches", json=batch, headers=WAIT).json()["items"][0]
    url = open_stream(http, options=SOFT)
    http.put(f"{url}/chunks/0", json={"motion": sliced(MOTION, 0, None)})
    with Local() as local:
        here = local.predict(motion=MOTION, options=SOFT)["result"]
    for other in (item["result"], http.delete(url).json(), here):
        assert other["summary"]["misc"] == pytest.approx(wanted["misc"], rel=1e-3)
        assert other["summary"]["calibration"] == wanted["calibration"]
        assert "calibration_outdated" in codes(other["warnings"])


def test_a_forecast_follows_the_axis_weights_and_the_condition(served):
    def forecast(weight, condition):
        weights = {"x": None, "y": {"factor": weight, "low": 0.1, "high": 9}, "z": None}
        options = {"calibration": CALIBRATION | {"axis_weights": weights}}
        url = open_stream(served.http, options=options | {"rider": {"condition": condition}})
        served.http.put(f"{url}/chunks/0", json={"motion": sliced(MOTION, 0, None)})
        sway = [each - 9.81 for each in swell(20)["acceleration"]["z"]]
        plans = [{"motion": {"acceleration": {axis: sway, "z": [9.81] * 200}}} for axis in "xy"]
        answer = served.http.post(f"{url}/forecast", json={"candidates": plans}).json()
        served.http.delete(url)
        return answer["kindest"], answer["candidates"][0]["added_misc"]

    assert [forecast(weight, "standard")[0] for weight in (2, 0.5)] == [0, 1]
    assert forecast(1, "soft seat")[1] < 0.9 * forecast(1, "standard")[1]


def test_an_uncertain_level_widens_the_headlines_interval(served):
    vague = CALIBRATION | {"level": CALIBRATION["level"] | {"low": 0.05, "high": 3}}
    narrow, wide = (
        summary(served.http, calibration=each)["outlook"]["nausea_interval_percent_60_min"]
        for each in (CALIBRATION, vague)
    )
    assert wide["low"] < narrow["low"] < narrow["high"] < wide["high"]


def test_a_profile_takes_the_place_of_the_groups_level(served):
    rider = {"profile": summary(served.http)["rider_profile"]}
    calibrated = summary(served.http, rider=rider, calibration=CALIBRATION)
    assert calibrated["misc"] == pytest.approx(summary(served.http, rider=rider)["misc"], rel=0.01)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (SOFT | {"rider": {"condition": "sofa"}}, "'sofa'.*use one of 'standard', 'soft seat'"),
        ({"rider": {"condition": "soft seat"}}, "needs a calibration"),
        ({"calibration": CALIBRATION | {"format": 2}}, "later release"),
        ({"calibration": CALIBRATION | {"conditions": {}}}, "reference is not among"),
        ({"calibration": CALIBRATION | {"spread": {"factor": 0}}}, "calibration.spread.factor"),
        ({"calibration": {"format": 1}}, "calibration.name"),
        ({"calibration": "seats.json"}, "options.calibration"),
    ],
)
def test_a_damaged_one_or_an_unknown_condition_is_refused(served, options, cause):
    http = served.http
    details = [
        problem(http.post("/v1/predictions", json={"motion": swell(), "options": options}), 422),
        problem(upload(http, EXAMPLE.read_bytes(), route="/v1/batches", options=options), 422),
        problem(http.post("/v1/streams", json={"options": options}), 422),
    ]
    with pytest.raises(InputError, match=cause) as refusal:
        Local().predict(motion=swell(), options=options)
    assert details == [refusal.value.detail] * 3


def test_the_services_default_serves_requests_that_send_none(served, tmp_path, monkeypatch):
    wanted, soft = summary(served.http, **SOFT), {"rider": SOFT["rider"]}
    with Served(tmp_path, "--calibration", STORED) as server:
        http = server.http
        assert summary(http, **soft) == wanted
        assert summary(http, calibration=None)["calibration"] is None
        assert http.get("/v1/models").json()["calibration"] == CALIBRATION
        batch = {"items": [{"motion": MOTION}], "options": soft}
        item = http.post("/v1/batches", json=batch, headers=WAIT).json()["items"][0]
        closed = http.delete(open_stream(http, options=soft))
        assert item["result"]["summary"] == wanted
        assert closed.json()["summary"]["calibration"] == wanted["calibration"]
    monkeypatch.setenv("SACCULE_CALIBRATION", str(STORED))
    assert Local().predict(motion=MOTION, options=soft)["result"]["summary"] == wanted


def test_a_damaged_default_stops_the_start(tmp_path):
    (damaged := tmp_path / "cut.json").write_text(STORED.read_text()[:300])
    done = saccule("serve", "--port", 0, "--data-dir", tmp_path, calibration=damaged)
    assert done.returncode == 2
    assert "cut.json' is not a usable calibration" in done.stderr
