"""No body within the size limit takes much more memory than its own size, or gets a long answer."""

from pathlib import Path

import psutil
import pytest
from websockets.sync.client import connect

from api_tests.calls import open_stream, problem
from api_tests.processes import START_S, Api, StockRedis, until

SIZE = 24_000_000


def repeated(opening, piece, closing):
    return opening + b",".join([piece] * (SIZE // (len(piece) + 1))) + closing


RECORD = b'{"t":0.01,"x":0.1,"y":0.2,"z":9.8}'
MOTION = b'{"motion":{"sample_rate_hz":10,"acceleration":'
BODIES = {
    "records": (lambda: repeated(b"[", RECORD, b"]"), "one list for each axis"),
    "motion of records": (lambda: repeated(b'{"motion":[', RECORD, b"]}"), "one list for each"),
    "rows": (lambda: repeated(MOTION + b"[", b"[0,0,9.8]", b"]}}"), "one list for each axis"),
    "unknown list": (lambda: repeated(b'{"data":[', b"0", b"]}"), "one list for each axis"),
    "texts": (lambda: repeated(MOTION + b'{"z":[', b'"9.8"', b"]}}}"), "one list for each axis"),
    "late null": (lambda: repeated(MOTION + b'{"z":[', b"9.8", b",null]}}}"), ".z[6000000]: "),
    "misspelt": (lambda: repeated(MOTION + b'{"z":[', b"9.8", b']}},"optoins":1}'), "optoins"),
    "too long": (lambda: repeated(MOTION + b'{"z":[', b"9.8", b"]}}}"), "600,000 s"),
}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bodies")
    with StockRedis(folder) as store, Api(folder, store.url) as api:
        api.wait_until("/healthz")
        until(lambda: "compiling" not in api.http.get("/readyz").text and is_idle(api), START_S)
        yield api


def is_idle(api):
    return psutil.Process(api.popen.pid).cpu_percent(0.5) < 5


def peak_growth(api, call):
    """The bytes by which the process's peak memory passes what it had before."""
    process = Path(f"/proc/{api.popen.pid}")
    if not process.exists():
        pytest.skip("only Linux reports a process's peak memory")

    def peak():
        return 1024 * int((process / "status").read_text().split("VmHWM:")[1].split()[0])

    (process / "clear_refs").write_text("5")
    before = peak()
    return call(), peak() - before


def post(api, route, body):
    return api.http.post(route, content=body, headers={"Content-Type": "application/json"})


@pytest.mark.parametrize("name", BODIES)
def test_a_large_body_is_refused_cheaply_and_clearly(api, name):
    make, words = BODIES[name]
    body = make()
    answer, growth = peak_growth(api, lambda: post(api, "/v1/predictions", body))
    assert words in problem(answer, 422)
    assert growth < 5 * len(body)


def test_a_websocket_has_the_same_guard(api):
    address = api.url.replace("http", "ws") + open_stream(api.http) + "/ws"
    body = repeated(b'{"n":0,"motion":[', RECORD, b"]}")
    with connect(address) as socket:
        answer, growth = peak_growth(api, lambda: socket.send(body) or socket.recv())
    assert "one list for each axis" in answer
    assert growth < 5 * len(body)


@pytest.mark.parametrize("body", [b"[%b]" % RECORD, b'{"motion":[%b]}' % RECORD, MOTION + b"[]}}"])
def test_a_short_list_of_records_is_shown_the_right_shape(api, body):
    assert '{"motion": {"time_s": [0, 0.1]' in problem(post(api, "/v1/predictions", body), 422)


@pytest.mark.parametrize(("count", "words"), [(50_000, "50,000 rides"), (800_000, "Split")])
def test_a_batch_is_counted_before_its_items_are_read(api, count, words):
    body = b'{"items":[%b],"options":1}' % b",".join([b"{}"] * count)
    assert words in problem(post(api, "/v1/batches", body), 422)
