"""A stream's cost and budget, over HTTP, the WebSocket, the client and Local."""

import json

import numpy as np
import pytest
from websockets.sync.client import connect

import saccule
from api_tests.calls import PLAIN, open_stream, problem, put_chunk, sliced, swell

QUERIES = {"cost": {"step_s": 0.2}, "budget": {"remaining_s": 1500, "misc_limit": 4, "chance": 0.9}}
GOOD_BUDGET = "budget?remaining_s=60&misc_limit=4"


def up_to_rounding(answer):
    """LAPACK's last digit depends on its number of threads, and a server has only one."""
    matrices = answer.keys() & {"a", "b", "q", "terminal"}
    return answer | {
        name: pytest.approx(np.array(answer[name]), rel=1e-12, abs=1e-14) for name in matrices
    }


@pytest.mark.parametrize("options", [{}, {"spiking": "poisson"}], ids=["in the API", "in a worker"])
def test_every_way_in_gives_the_same_answer_and_changes_nothing(served, options):
    http, motion = served.http, sliced(swell(30), 0, None)
    opening = {"motion": {"sample_rate_hz": 10, **PLAIN}, "options": options}
    with saccule.Client(served.url) as client, saccule.Local() as local:
        remote, own, unasked = (each.stream(**opening) for each in (client, local, local))
        for each in (remote, own, unasked):
            each.send(motion=motion)
        url = f"/v1/streams/{remote.id}"
        address = str(http.base_url.copy_with(scheme="ws", path=f"{url}/ws"))
        with connect(address, proxy=None) as socket:
            for name, query in QUERIES.items():
                answer = http.get(f"{url}/{name}", params=query).json()
                assert answer["next_n"] == 1
                assert getattr(remote, name)(**query) == answer
                assert getattr(own, name)(**query) == up_to_rounding(answer) | {"id": own.id}
                socket.send(json.dumps({"type": name, **query}))
                assert json.loads(socket.recv(30)) == {"type": name} | answer
                socket.send(json.dumps({"type": name, "step_s": -1}))
                assert json.loads(socket.recv(30))["error"]["status"] == 422
        assert 0 < answer["scale"] < 1
        assert "With 25 min to go" in answer["message"]
        assert remote.close()["summary"] == own.close()["summary"] == unasked.close()["summary"]
        for name, query in QUERIES.items():
            problem(http.get(f"{url}/{name}", params=query), 404)


def test_a_bad_parameter_is_named(served):
    url = open_stream(served.http)
    put_chunk(served.http, url, 0)
    wrong = {
        "step_s": [f"cost?step_s={each}" for each in (0, -1, "nan", "inf", 1e9, "soon", "")],
        "steps": ["cost?steps=1"],
        "remaining_s": [f"budget?misc_limit=4&remaining_s={each}" for each in (0, "nan", 1e9)],
        "misc_limit": [f"budget?remaining_s=60{each}" for each in ("", "&misc_limit=11")],
        "chance": [f"{GOOD_BUDGET}&chance={each}" for each in (0, 1, 90)],
        "recent_s": [f"{GOOD_BUDGET}&recent_s={each}" for each in (1, 601)],
    }
    for name, queries in wrong.items():
        for query in queries:
            assert name in problem(served.http.get(f"{url}/{query}"), 422)


def test_the_client_and_local_refuse_alike(served):
    with saccule.Client(served.url) as client, saccule.Local() as local:
        for model in (client, local):
            with model.stream(virtual_motion={}) as stream:
                with pytest.raises(saccule.InputError, match="virtual_motion"):
                    stream.cost()
                with pytest.raises(saccule.InputError, match="remaining_s"):
                    stream.budget(remaining_s=float("nan"), misc_limit=4)
                assert stream.budget(remaining_s=60, misc_limit=4)["status"] == "unlimited"
