"""`Prefer: return=minimal` on a chunk, over HTTP, the WebSocket, the client and Local."""

import json

import numpy as np
import pytest
from websockets.sync.client import connect

from api_tests.calls import PLAIN, open_stream, problem, put_chunk, sliced, swell
from saccule import Client, InputError, Local

MINIMAL = {"Prefer": "return=minimal"}
COLUMNS = {"end_s", "acceleration", "posterior_sd", "misc", "nausea_percent", "msi_percent"}


def main_part(full):
    return {name: full["windows"][name] for name in COLUMNS}


@pytest.mark.parametrize("afferents", [128, 1200], ids=["in the API", "in a worker"])
def test_it_has_the_main_columns_and_get_gives_the_summary(http, afferents):
    short, whole = (open_stream(http, options={"afferents": afferents}) for _ in range(2))
    for n in range(4):
        answer, full = put_chunk(http, short, n, headers=MINIMAL), put_chunk(http, whole, n).json()
        assert answer.headers["preference-applied"] == "return=minimal"
        assert answer.json().keys() == {"id", "next_n", "model_version", "windows", "warnings"}
        assert answer.json()["windows"] == main_part(full)
    assert put_chunk(http, short, 3, headers=MINIMAL).content == answer.content
    assert http.get(short).json() | {"id": ""} == http.get(whole).json() | {"id": ""}
    assert (
        put_chunk(http, short, 4).json()["summary"] == put_chunk(http, whole, 4).json()["summary"]
    )
    assert http.delete(short).json()["summary"] == http.delete(whole).json()["summary"]


def test_a_warning_comes_once(served):
    url, said = open_stream(served.http), []
    for n in range(6):
        motion = sliced(swell(n + 1), 10 * n, None)
        motion["acceleration"]["z"][2] += 3e6 * (n in (3, 4))
        answer = served.http.put(f"{url}/chunks/{n}", json={"motion": motion}, headers=MINIMAL)
        said += [warning["code"] for warning in answer.json()["warnings"]]
    assert "spikes_removed" in said
    assert sorted(said) == sorted(w["code"] for w in served.http.get(url).json()["warnings"])


@pytest.mark.parametrize(("headers", "fields"), [(MINIMAL, {}), ({}, {"minimal": True})])
def test_a_websocket_asks_in_its_handshake_or_in_a_message(served, headers, fields):
    address = served.url.replace("http", "ws") + open_stream(served.http) + "/ws"
    with connect(address, additional_headers=headers) as socket:
        socket.send(json.dumps({"n": 0, "motion": sliced(swell(3), 0, None)} | fields))
        answer = json.loads(socket.recv())
        assert (answer["type"], answer["windows"].keys()) == ("chunk", COLUMNS)
        socket.send('{"type": "state"}')
        assert json.loads(socket.recv())["summary"]["duration_s"] > 2


def test_the_client_and_local_agree_and_take_arrays(served):
    samples = 9.81 + np.sin(np.arange(60, dtype=np.float32) / 9)
    with Client(served.url) as client:
        answers = []
        for each in (client, Local()):
            with each.stream(motion={"sample_rate_hz": 10, **PLAIN}) as stream:
                with pytest.raises(InputError, match=r"z\[30\]"):
                    stream.send(motion={"acceleration": {"z": np.insert(samples, 30, np.nan)}})
                answer = stream.send(motion={"acceleration": {"z": samples}}, minimal=True)
                answers.append(answer | {"id": ""})
    assert answers[0] == answers[1]
    assert answers[0]["windows"].keys() == COLUMNS


def test_a_refused_chunk_leaves_the_kept_stream_as_it_was(served):
    refused, plain = open_stream(served.http), open_stream(served.http)
    for url in (refused, plain):
        put_chunk(served.http, url, 0, seconds=3).raise_for_status()
    wild = {"motion": {"acceleration": {"z": [500.0 + step for step in range(30)]}}}
    assert problem(served.http.put(f"{refused}/chunks/1", json=wild), 422)
    answers = [put_chunk(served.http, url, 1, seconds=3).json() for url in (refused, plain)]
    assert answers[0] | {"id": ""} == answers[1] | {"id": ""}


def test_ratings_that_wait_are_bounded_and_never_break_the_stream(served):
    http, url = served.http, open_stream(served.http)
    early = {"ratings": [{"time_s": 0, "misc": 1}] * 6000}
    assert http.put(f"{url}/chunks/0", json=early).status_code == 200
    assert "10,000 ratings" in problem(http.put(f"{url}/chunks/1", json=early), 422)
    assert put_chunk(http, url, 1, seconds=2).json()["summary"]["rider_profile"]["ratings"] == 6000
    assert http.delete(url).status_code == 200
