import contextlib
import itertools
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from websockets.exceptions import ConnectionClosedOK, InvalidStatus
from websockets.sync.client import connect

from api_tests.calls import (
    PLAIN,
    open_stream,
    predict,
    problem,
    put_chunk,
    sliced,
    slow_ride,
    submit,
    swell,
    under_way,
)
from api_tests.processes import Served, saccule, until

PEAKS = (0.5, 1.0, 1.5, 2.0)


def test_a_stream_gives_the_whole_rides_windows(http):
    motion = swell(30)
    whole = predict(http, {"motion": motion | PLAIN})["result"]
    url = open_stream(http)
    answers = [
        http.put(f"{url}/chunks/{n}", json={"motion": sliced(motion, *ends)}).json()
        for n, ends in enumerate(itertools.pairwise([0, 1, 1, 37, 38, 200, 300]))
    ]
    state = http.get(url).json()
    assert (state["next_n"], state["summary"]) == (6, answers[-1]["summary"])
    answers.append(http.delete(url).json())
    for column in ("end_s", "msi_percent", "surprise_nats"):
        assert [v for each in answers for v in each["windows"][column]] == whole["windows"][column]
    assert answers[-1]["summary"] == whole["summary"]
    for response in (http.get(url), http.delete(url), put_chunk(http, url, 6)):
        problem(response, 404)


def test_a_repeat_counts_once_and_disorder_names_the_next_n(http):
    url = open_stream(http)
    with ThreadPoolExecutor(4) as pool:
        firsts = list(pool.map(lambda _: put_chunk(http, url, 0, 5).content, range(4)))
    second = put_chunk(http, url, 1, 5).json()
    assert set(firsts) == {put_chunk(http, url, 0, 5).content}
    assert 9.5 < second["summary"]["duration_s"] <= 10
    for response in (put_chunk(http, url, 3), put_chunk(http, url, 1, 4)):
        assert "n = 2" in problem(response, 409)
        assert response.json()["expected_n"] == 2


def test_a_bad_chunk_changes_nothing(http):
    url = open_stream(http)
    in_g = {"motion": {"acceleration": {"z": [1.0] * 20}}}
    assert "looks like g" in problem(http.put(f"{url}/chunks/0", json=in_g), 422)
    for motion in ({}, {"acceleration": {"x": [1], "z": [1, 2]}}, {"frame": "ros"}):
        problem(http.put(f"{url}/chunks/0", json={"motion": motion}), 422)
    assert put_chunk(http, url, 0).json()["next_n"] == 1


def test_a_forecast_ranks_candidates_and_changes_nothing(http):
    url, twin = open_stream(http), open_stream(http)
    for each in (url, twin):
        put_chunk(http, each, 0, 10)
    peaks = {"rough": 2.0, "kind": 0.2, "rough too": 2.0}
    candidates = [
        {"name": n, "motion": sliced(swell(8, peak=p), 0, None)} for n, p in peaks.items()
    ]
    found = http.post(f"{url}/forecast", json={"candidates": candidates}).json()
    rough, kind, again = found["candidates"]
    assert (found["kindest"], kind["name"], found["next_n"]) == (1, "kind", 1)
    assert rough["added_dose_nat_s"] == again["added_dose_nat_s"] > 3 * kind["added_dose_nat_s"]
    assert rough["msi_percent"] > kind["msi_percent"] >= found["msi_percent"]
    assert put_chunk(http, url, 1).json()["windows"] == put_chunk(http, twin, 1).json()["windows"]
    assert "64" in problem(http.post(f"{url}/forecast", json={"candidates": candidates * 22}), 422)


def test_a_chunk_too_large_for_the_live_queue(served):
    url = open_stream(served.http, 1000)
    chunk = {"motion": {"acceleration": {"z": [9.8] * 120_000}}}
    assert len(served.http.put(f"{url}/chunks/0", json=chunk).json()["windows"]["end_s"]) == 119


def test_the_websocket_carries_the_same_messages(http):
    url, twin = open_stream(http), open_stream(http)
    address = str(http.base_url.copy_with(scheme="ws", path=f"{url}/ws"))
    chunk = {"motion": sliced(swell(3), 0, None)}
    with connect(address, proxy=None) as socket:

        def ask(message):
            socket.send(message if isinstance(message, str) else json.dumps(message))
            return json.loads(socket.recv(30))

        answer = ask({"type": "chunk", "n": 0, **chunk})
        assert answer["windows"] == put_chunk(http, twin, 0, 3).json()["windows"]
        assert ask({"n": 0, **chunk}) == answer
        assert ask({"n": 5, **chunk})["error"]["expected_n"] == 1
        for bad in ("{", "[]", '{"type": "dance"}', '{"type": "close", "now": 1}'):
            assert ask(bad)["error"]["status"] == 422
        assert ask({"type": "forecast", "candidates": [chunk]})["kindest"] == 0
        assert ask({"type": "state"}) == {"type": "state"} | http.get(url).json()
        assert ask({"type": "close"})["summary"]["duration_s"] == 3
        with pytest.raises(ConnectionClosedOK):
            socket.recv(30)
    with pytest.raises(InvalidStatus, match="404"):
        connect(address, proxy=None)


@contextlib.contextmanager
def without_workers(server):
    (only,) = server.children("worker")
    only.suspend()
    try:
        yield {"Prefer": "wait=0.2"}
    finally:
        only.resume()


def test_short_calls_need_no_worker_and_others_wait_for_one(served):
    http = served.http
    usual, slow = open_stream(http), open_stream(http, options={"spiking": "poisson"})
    stamped = http.post("/v1/streams", json={"motion": PLAIN}).headers["location"]
    candidates = {"candidates": [{"motion": swell(8)}] * 64}

    def put_stamped(n, begin_s, **flags):
        time_s = [begin_s + step / 10 for step in range(20)]
        motion = {"time_s": time_s, "acceleration": {"z": [9.8] * 20}}
        return http.put(f"{stamped}/chunks/{n}", json={"motion": motion}, **flags)

    long_calls = [
        partial(put_chunk, http, usual, 1, 100),
        partial(put_chunk, http, slow, 0),
        partial(put_stamped, 1, 600),  # few samples, but the gap before them is simulated too
    ]
    with without_workers(served) as briefly:
        assert put_chunk(http, usual, 0).status_code == put_stamped(0, 0).status_code == 200
        assert http.post(f"{usual}/forecast", json=candidates).status_code == 200
        assert http.delete(open_stream(http)).status_code == 200
        for call in long_calls * 2:
            assert "count once" in problem(call(headers=briefly), 503)
        assert served.redis().zcard("saccule:waiting:live") == 3
    assert [call().json()["next_n"] for call in long_calls] == [2, 1, 2]
    assert http.delete(slow).json()["summary"]["duration_s"] == 1


def test_a_long_call_that_is_refused_changes_nothing(served):
    url, in_g = open_stream(served.http), {"motion": {"acceleration": {"z": [1.0] * 2000}}}
    assert "looks like g" in problem(served.http.put(f"{url}/chunks/0", json=in_g), 422)
    assert put_chunk(served.http, url, 0).json()["next_n"] == 1


def test_of_rival_chunks_on_two_api_processes_one_counts(cluster):
    url, twin = open_stream(cluster), open_stream(cluster)

    def put(stream, n, peak):
        chunk = {"motion": sliced(swell(2, peak=peak), 0, None)}
        return cluster.put(f"{stream}/chunks/{n}", json=chunk)

    with ThreadPoolExecutor(4) as pool:
        for n in range(10):
            answers = dict(zip(PEAKS, pool.map(partial(put, url, n), PEAKS), strict=True))
            assert sorted(each.status_code for each in answers.values()) == [200, 409, 409, 409]
            peak = next(peak for peak, each in answers.items() if each.status_code == 200)
            assert answers[peak].json()["summary"] == put(twin, n, peak).json()["summary"]


def test_no_short_call_makes_the_api_compile():
    """In a process of its own, which has only the kernels that the API has."""
    done = saccule("-m", "api_tests.short_calls", program=sys.executable)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr


def test_a_long_chunk_does_not_wait_for_a_long_ride(served):
    """This server's one worker takes both."""
    ride = submit(served.http, slow_ride())
    under_way(served.http, ride)
    url = open_stream(served.http)
    assert [put_chunk(served.http, url, n, 100).status_code for n in range(3)] == [200] * 3
    assert served.http.get(ride).json()["status"] == "running"
    served.http.delete(ride)


def test_a_live_worker_old_answers_and_idle_streams(tmp_path):
    with Served(tmp_path, live_workers=1, stream_idle_s=2, stream_replay_chunks=2) as server:
        http = server.http
        until(lambda: http.get("/readyz").json()["live_workers"], 60)
        (busy,) = set(server.children("worker")) - set(server.children("--live"))
        busy.kill()
        url = open_stream(http)
        statuses = [put_chunk(http, url, n, 100).status_code for n in (0, 1, 2, 1, 0)]
        assert statuses == [200] * 4 + [409]
        until(lambda: http.get(url).status_code == 404)
        assert not server.redis().keys("saccule:stream:*")
        assert put_chunk(http, url, 3).status_code == 404
        until(lambda: "saccule_open_streams 0" in http.get("/metrics").text)
