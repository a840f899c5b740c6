import gzip
import json
import math

import pytest

from api_tests.calls import ASYNC, EXAMPLE, WAIT, problem, swell, upload

JSON = {"Content-Type": "application/json"}
Z = swell()["acceleration"]["z"]


def motion(**changes):
    return {"motion": swell() | changes}


def options(**chosen):
    return {"motion": swell(), "options": chosen}


CASES = [
    (motion(acceleration={"z": [*Z, math.nan]}), "motion.acceleration.z[200]"),
    (motion(acceleration={"z": [math.inf] * 50_000}), "finite"),
    (motion(acceleration={"z": ["9.8"] * 50}), "z[0]"),
    (motion(acceleration={"z": Z, "x": Z[1:]}), "acceleration.x has 199"),
    (motion(acceleration={"z": []}), "acceleration.z is empty"),
    (motion(acceleration={}), "no axis"),
    (motion(acceleration={"z": Z[:3]}), "too short"),
    (motion(acceleration={"z": [1e300] * 50}), "acceleration"),
    (motion(acceleration={"z": [1.0] * 50}, acceleration_unit="m/s^2"), "looks like g"),
    (motion(acceleration_unit="furlongs"), "acceleration_unit"),
    (motion(sample_rate=10), "motion.sample_rate: unknown field"),
    (motion(sample_rate_hz=None), "sample_rate_hz"),
    (motion(sample_rate_hz=0), "sample_rate_hz"),
    (motion(sample_rate_hz=0.1), "from 1 to 10000 Hz"),
    (motion(sample_rate_hz=1e6), "from 1 to 10000 Hz"),
    (motion(sample_rate_hz=None, time_s=[1.0] * 200), "time_s"),
    (motion(sample_rate_hz=None, time_s=[1e308 * (-1) ** i for i in range(200)]), "time_s"),
    (motion(sample_rate_hz=1, acceleration={"z": [0] * 90_000}), "24 h"),
    (options(window_s=0.07), "multiple of 0.05"),
    (options(afferents=20_002), "20,000"),
    (options(afferents=2), "afferents"),
    (options(seed=-1), "seed"),
    (options(sed=1), "options.sed: unknown field"),
    ({}, "motion"),
    ([], "object"),
]


@pytest.mark.parametrize(("request_", "words"), CASES, ids=[words for _, words in CASES])
def test_bad_json_is_422_that_names_the_cause(served, request_, words):
    response = served.http.post("/v1/predictions", content=json.dumps(request_), headers=JSON)
    assert words in problem(response, 422)


@pytest.mark.parametrize(
    ("body", "headers", "status", "words"),
    [
        (b"{", JSON, 422, "JSON"),
        (b"[" * 100_000, JSON, 422, "JSON"),
        (b"\xff\xfe", JSON, 422, "JSON"),
        (b"{}", {}, 415, "Content-Type is missing"),
        (b"{}", JSON | {"Content-Encoding": "br"}, 415, "gzip"),
        (b"{}", JSON | {"Content-Encoding": "gzip"}, 400, "gzip"),
        (gzip.compress(b" " * 70_000_000), JSON | {"Content-Encoding": "gzip"}, 413, "limit"),
        (b"x", {"Content-Type": "multipart/form-data"}, 400, "boundary"),
    ],
    ids=range(8),
)
def test_bodies_that_cannot_be_read(served, body, headers, status, words):
    response = served.http.post("/v1/predictions", content=body, headers=headers)
    assert words in problem(response, status)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)) * 9, "telemetry"),
        (b"name,age\nA,3\nB,4\n", "acceleration"),
        (b"time,x,y,z\n", "samples"),
        (EXAMPLE.read_bytes() + b"300.0,0,0,NaN\n300.1,0,0,9.8\n", "3,002"),
    ],
    ids=["empty", "picture", "other table", "header only", "NaN"],
)
def test_a_file_that_is_no_telemetry(http, content, words):
    assert words in problem(upload(http, content), 422)


def test_bad_parts_of_a_form(served):
    content = EXAMPLE.read_bytes()
    assert "options.sed" in problem(upload(served.http, content, options={"sed": 1}), 422)
    assert "'extra'" in problem(upload(served.http, content, extra=1), 422)
    assert "`file`" in problem(served.http.post("/v1/predictions", files={"motion": b"{}"}), 422)


def test_a_caller_who_did_not_wait_finds_the_cause_later(http):
    url = upload(http, b"name,age\nA,3\n", headers=ASYNC).headers["location"]
    failed = http.get(url, headers=WAIT).json()
    assert (failed["status"], failed["error"]["status"], failed["result"]) == ("failed", 422, None)


def test_unknown_routes_and_methods(served):
    problem(served.http.get("/v1/nothing"), 404)
    problem(served.http.put("/v1/models"), 405)
