import subprocess
import sys
import time
from types import SimpleNamespace

import httpx
import numpy as np
import pytest

import saccule
from api_tests.calls import EXAMPLE, PLAIN, predict, ride, sliced, slow_ride, swell
from api_tests.clients.inputs import KEY, ONE_STREAM_KEY, write_rides
from api_tests.processes import free_port
from saccule import Client

IMU = {"sample_rate_hz": 10, **PLAIN}


@pytest.fixture
def client(served):
    with Client(served.url) as opened:
        yield opened


@pytest.fixture
def pauses(monkeypatch):
    """The pauses before retries, in place of sleeping. `meanwhile` runs during each."""
    pauses = SimpleNamespace(lengths_s=[], meanwhile=lambda: None)

    def sleep(length_s):
        pauses.lengths_s.append(length_s)
        pauses.meanwhile()

    clock = SimpleNamespace(sleep=sleep, monotonic=time.monotonic, time=time.time)
    monkeypatch.setattr("saccule._connection.time", clock)
    return pauses


@pytest.fixture
def wire(monkeypatch):
    """Every exchange with the server. The next answer to the method in `lose` never arrives."""
    wire = SimpleNamespace(requests=[], lose=None)
    send = httpx.HTTPTransport.handle_request

    def handle_request(transport, request):
        wire.requests.append(request)
        response = send(transport, request)
        if request.method == wire.lose:
            wire.lose = None
            response.close()
            raise httpx.ReadError("connection reset")
        return response

    monkeypatch.setattr(httpx.HTTPTransport, "handle_request", handle_request)
    return wire


def test_it_imports_nothing_of_the_servers():
    script = "import sys, saccule; print(*sys.modules)"
    imported = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert imported & {"httpx", "numba", "numpy", "celery", "saccule_engine"} == {"httpx"}


def test_arrays_give_what_the_api_gives(client, served):
    request, heard = ride(), []
    motion = {"sample_rate_hz": 10, "acceleration": {"z": np.array(swell()["acceleration"]["z"])}}
    prediction = client.predict(motion=motion, options=request["options"], on_progress=heard.append)
    assert prediction["result"] == predict(served.http, request)["result"]
    assert heard[-1] == 1


def test_a_kept_file_has_detail_until_it_is_deleted(client):
    prediction_id = client.predict(EXAMPLE, keep_motion=True)["id"]
    detail = client.detail(prediction_id, start_s=7, end_s=8)
    assert (detail["end_s"][0], detail["end_s"][-1]) == (7.05, 8)
    client.delete(prediction_id)
    client.delete(prediction_id)
    with pytest.raises(saccule.ApiError) as caught:
        client.get(prediction_id)
    assert caught.value.status == 404


def test_work_past_the_deadline_is_canceled(client, served, wire):
    with pytest.raises(saccule.DeadlineError, match="Raise wait_s"):
        client.predict(**slow_ride(), wait_s=0.1)
    assert served.http.get(wire.requests[1].url.path).json()["status"] == "canceled"


def test_a_batch_of_folders_keeps_rides_of_one_name_apart(client, tmp_path):
    batch = client.batch(write_rides(tmp_path / "monday"), write_rides(tmp_path / "tuesday"))
    items = {item["name"]: item for item in batch["items"]}
    assert (len(items), batch["counts"]["failed"]) == (6, 2)
    assert "No header says" in items["monday/nameless.csv"]["error"]["detail"]
    assert len(client.get(items["tuesday/rough.csv"]["id"])["result"]["windows"]["end_s"]) == 40


def test_a_batch_comes_whole_however_many_pages_it_has(client):
    names = [str(number) for number in range(205)]
    batch = client.batch(items=[{"name": name, "motion": swell(2)} for name in names])
    assert [item["name"] for item in batch["items"]] == names
    assert batch["counts"]["succeeded"] == 205


def test_a_stream_survives_a_bad_chunk_and_a_lost_answer(client, wire, pauses):
    motion, windows = swell(20), []
    with client.stream(motion=IMU) as stream:
        windows += stream.send(motion=sliced(motion, 0, 100))["windows"]["conflict_nats"]
        with pytest.raises(saccule.InputError):
            stream.send(motion={"acceleration": {"x": [0], "z": [9.8, 9.8]}})
        forecast = stream.forecast([{"motion": swell(peak=peak)} for peak in (2, 0.5, 1)])
        wire.lose = "PUT"
        windows += stream.send(motion=sliced(motion, 100, None))["windows"]["conflict_nats"]
    windows += stream.close()["windows"]["conflict_nats"]
    assert windows == client.predict(motion=motion | PLAIN)["result"]["windows"]["conflict_nats"]
    assert (forecast["kindest"], len(pauses.lengths_s)) == (1, 1)


def test_a_request_that_may_have_started_work_is_not_repeated(client, wire):
    wire.lose = "POST"
    with pytest.raises(saccule.NetworkError):
        client.predict(**ride())
    assert len(wire.requests) == 1


def test_retry_after_is_honoured(keyed, pauses):
    bearer = {"Authorization": f"Bearer {ONE_STREAM_KEY}"}
    with Client(keyed.url, api_key=ONE_STREAM_KEY, retries=2) as client:
        first = client.stream(motion=IMU)
        asked_s = int(
            keyed.http.post("/v1/streams", json={}, headers=bearer).headers["retry-after"]
        )
        with pytest.raises(saccule.BusyError) as caught:
            client.stream(motion=IMU)
        assert caught.value.retry_after_s == asked_s
        pauses.meanwhile = first.close
        with client.stream(motion=IMU) as second:  # closed, since later tests need the key's place
            assert second.id != first.id
    assert len(pauses.lengths_s) == 3
    assert all(asked_s <= each <= 1.1 * asked_s for each in pauses.lengths_s)


def test_an_absent_server_is_tried_with_growing_pauses(pauses):
    client = Client(f"http://127.0.0.1:{free_port()}", retries=3)
    with client, pytest.raises(saccule.NetworkError, match="that the server is running"):
        client.predict(**ride())
    assert pauses.lengths_s == pytest.approx([0.25, 0.5, 1], rel=0.11)


def test_another_kind_of_server_is_named_as_such(site):
    with Client(site) as client, pytest.raises(saccule.NetworkError, match="not as Saccule does"):
        client.get("abc")


def test_the_key_comes_from_the_environment(keyed, monkeypatch):
    with Client(keyed.url) as client, pytest.raises(saccule.ApiError) as caught:
        client.predict(**ride())
    assert caught.value.status == 401
    monkeypatch.setenv("SACCULE_API_KEY", f"{KEY}\n")
    with Client(keyed.url) as client:
        assert client.predict(**ride())["result"]["summary"]["duration_s"] == 20
