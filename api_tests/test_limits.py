"""Each limit at its default, against processes with a cap on their memory and processor time."""

import gzip
import io
import zipfile

import numpy as np
import psutil
import pytest

from api_tests.calls import PLAIN, open_stream, predict, problem, ride, swell, upload
from api_tests.processes import Served

MIB = 2**20
JSON = {"Content-Type": "application/json"}
FORM = {"Content-Type": "multipart/form-data; boundary=b"}
FORM_HEAD = b'--b\r\nContent-Disposition: form-data; name="file"; filename="ride.csv"\r\n\r\n'
MORE_BYTES, MORE_CPU_S = 900 * MIB, 40

pytestmark = pytest.mark.skipif(not hasattr(psutil, "RLIMIT_AS"), reason="needs Linux's prlimit")


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("limits")) as server:
        predict(server.http, ride(1000))
        upload(server.http, bytes(2 * MIB))  # threads reserve their address space on first use
        processes = server.children("api") + server.children("worker")
        for process in processes:
            process.rlimit(psutil.RLIMIT_AS, (process.memory_info().vms + MORE_BYTES,) * 2)
            process.rlimit(psutil.RLIMIT_CPU, (int(sum(process.cpu_times()[:2])) + MORE_CPU_S,) * 2)
        yield server.http
        assert predict(server.http, ride())
        assert all(process.is_running() for process in processes)


def zeros(mebibytes, head=b""):
    yield head
    yield from [b"0" * MIB] * mebibytes


def stamped(time_s):
    rows = "".join(f"{stamp:.6f},0,0,9.8\n" for stamp in time_s)
    return f"time (s),ax,ay,az\n{rows}".encode()


@pytest.fixture(scope="module")
def bomb():
    return gzip.compress(FORM_HEAD + b"0" * 300 * MIB, 1)


def test_a_body_past_256_mib_with_no_length(capped):
    response = capped.post("/v1/predictions", content=zeros(257, FORM_HEAD), headers=FORM)
    assert f"{256 * MIB:,}" in problem(response, 413)


@pytest.mark.parametrize("route", ["/v1/predictions", "/v1/batches", "/v1/streams"])
def test_json_past_64_mib(capped, route):
    assert f"{64 * MIB:,}" in problem(capped.post(route, content=zeros(65), headers=JSON), 413)


def test_a_body_that_unpacks_past_256_mib(capped, bomb):
    headers = FORM | {"Content-Encoding": "gzip"}
    assert "limit" in problem(capped.post("/v1/predictions", content=bomb, headers=headers), 413)


def test_files_that_unpack_past_256_mib(capped, bomb):
    assert "unpack" in problem(upload(capped, bomb), 422)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as out:
        for number in range(3):
            out.writestr(f"{number}.csv", bytes(100 * MIB))
    for route in ("/v1/predictions", "/v1/batches"):
        assert "unpack" in problem(upload(capped, packed.getvalue(), route=route), 422)


@pytest.mark.parametrize(
    ("time_s", "words"),
    [
        (np.arange(86_500), "24 h"),
        (np.r_[np.arange(500) / 50, 3e6 + np.arange(500) / 50], "24 h"),
        (np.arange(100) * 2.0, "from 1 to 10000 Hz"),
        (np.arange(40_000) / 20_000, "from 1 to 10000 Hz"),
    ],
    ids=["over a day", "a gap of a month", "too slow", "too fast"],
)
def test_duration_and_rate(capped, time_s, words):
    assert words in problem(upload(capped, stamped(time_s)), 422)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"window_s": 0.05}, "500,000"),
        ({"afferents": 20_002}, "20,000"),
        ({"afferents": 20_000}, "work"),
    ],
)
def test_windows_afferents_and_work(capped, options, words):
    assert words in problem(upload(capped, stamped(np.arange(30_000)), options=options), 422)


def test_the_largest_population_and_the_most_windows_run(capped):
    assert predict(capped, ride(2, afferents=20_000))
    response = upload(capped, stamped(np.arange(25_000)), options={"window_s": 0.05})
    assert response.status_code == 200
    assert len(response.json()["result"]["windows"]["end_s"]) == 500_000


def test_a_batch_past_1000_items(capped):
    items = [{"motion": swell(1)}] * 1001
    assert "1,000" in problem(capped.post("/v1/batches", json={"items": items}), 422)
    files = [(f"{number}.csv", b"") for number in range(1001)]
    assert "1,000" in problem(upload(capped, *files, route="/v1/batches"), 422)


def test_a_stream_is_held_to_the_same_limits(capped):
    opening = {"motion": PLAIN, "options": {"afferents": 20_002}}
    assert "20,000" in problem(capped.post("/v1/streams", json=opening), 422)
    url = open_stream(capped, rate_hz=1)
    day = {"acceleration": {"z": [9.8] * 90_000}}
    assert "24 h" in problem(capped.put(f"{url}/chunks/0", json={"motion": day}), 422)
    candidates = [{"motion": {"acceleration": {"z": [9.8] * 5}}}] * 65
    assert "64" in problem(capped.post(f"{url}/forecast", json={"candidates": candidates}), 422)
