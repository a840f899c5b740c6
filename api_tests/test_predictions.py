import csv
import gzip
import json
import re

import numpy as np
import pytest

from api_tests.calls import (
    EXAMPLE,
    WAIT,
    predict,
    problem,
    ride,
    slow_ride,
    submit,
    swell,
    under_way,
    upload,
)  # fmt: skip
from api_tests.processes import saccule
from engine_tests.rides import shared
from saccule_service.schemas.responses import Prediction


def test_a_ride_in_json(http):
    answer = predict(http, ride(60))
    Prediction.model_validate(answer, extra="forbid")
    assert (answer["cached"], answer["progress"], answer["error"]) == (False, 1, None)
    result = answer["result"]
    windows = result["windows"]
    assert windows["end_s"] == list(range(1, 61))
    truth = 9.81 + np.sin(2 * np.pi * 0.16 * (np.arange(60) + 0.5)) * np.sinc(0.16)
    np.testing.assert_allclose(windows["acceleration"]["z"], truth, atol=0.05)
    assert all(0 < sd < 0.05 for sd in windows["posterior_sd"]["z"])
    assert 0 < windows["msi_percent"][-1] == result["summary"]["msi_percent"]
    taken = result["input"]
    assert (taken["acceleration_unit"], taken["includes_gravity"]) == ("m/s^2", True)


def test_a_real_train_ride(served):
    response = upload(served.http, shared("telemetry/train_phyphox_accel.csv").read_bytes())
    summary = response.json()["result"]["summary"]
    assert summary["duration_s"] == pytest.approx(499, abs=1)
    assert 0 < summary["msi_percent"] < 0.5


def test_an_upload_gives_what_the_command_line_gives(http):
    response = upload(http, EXAMPLE.read_bytes(), options={"window_s": 5}, motion={"frame": "ros"})
    printed = saccule("predict", EXAMPLE, "--json", "--window-s", 5, "--frame", "ros").stdout
    assert response.json()["result"] == json.loads(printed)
    assert len(json.loads(printed)["windows"]["end_s"]) == 60


def test_time_stamps_give_what_a_rate_gives(http):
    motion = swell()
    stamped = {"acceleration": motion["acceleration"], "time_s": [5 + i / 10 for i in range(200)]}
    first, second = (predict(http, {"motion": m})["result"]["summary"] for m in (motion, stamped))
    assert first["duration_s"] == second["duration_s"] == 20
    assert first["msi_percent"] == pytest.approx(second["msi_percent"], rel=0.02)


def test_a_gzipped_body(http):
    request = ride()
    headers = {"Content-Type": "application/json", "Content-Encoding": "gzip"}
    packed = gzip.compress(json.dumps(request).encode())
    answer = http.post("/v1/predictions", content=packed, headers=headers).json()
    assert answer["result"] == predict(http, request)["result"]


def test_poll_with_progress_and_then_wait(http):
    url = submit(http, slow_ride(2))
    running = under_way(http, url)
    assert (running["status"], running["result"]) == ("running", None)
    assert running["progress"] < 1
    assert "succeeded" in problem(http.get(url + "/windows.csv"), 409)
    done = http.get(url, headers=WAIT).json()
    assert done["status"] == "succeeded"
    assert done["result"]["windows"]["end_s"] == list(range(1, 201))


def test_a_wait_that_runs_out_is_202_and_the_ride_can_be_canceled(http):
    response = http.post("/v1/predictions", json=slow_ride(), headers={"Prefer": "wait=1"})
    assert response.status_code == 202
    url = response.headers["location"]
    assert predict(http, ride())["result"], "a short ride gets its turn beside a long one"
    assert http.post(url + "/cancel").json()["status"] == "canceled"
    assert http.get(url, headers=WAIT).json()["status"] == "canceled"


def test_cancel_leaves_a_finished_prediction_alone(http):
    answer = predict(http, ride())
    assert http.post(f"/v1/predictions/{answer['id']}/cancel").json() == answer


def test_windows_as_a_table(http):
    answer = predict(http, ride())
    response = http.get(f"/v1/predictions/{answer['id']}/windows.csv")
    assert response.headers["content-type"].startswith("text/csv")
    rows, windows = list(csv.DictReader(response.text.splitlines())), answer["result"]["windows"]
    assert [float(row["msi_percent"]) for row in rows] == windows["msi_percent"]
    assert [float(row["acceleration_z"]) for row in rows] == windows["acceleration"]["z"]


def test_models_give_their_sources_and_range(http):
    listing = http.get("/v1/models").json()
    assert listing["model_version"] == predict(http, ride())["model_version"]
    assert all(model["source"] for model in listing["models"])
    sickness = next(model for model in listing["models"] if model["stage"] == "sickness")
    assert sickness["calibrated_for"]["frequency_hz"] == [0.083, 0.7]


def test_the_api_page_needs_no_other_host(http):
    links = re.findall(r'(?:src|href)="([^"]+)"', http.get("/docs").text)
    assert len(links) >= 2
    for link in links:
        assert link.startswith("/")
        assert http.get(link).status_code == 200
