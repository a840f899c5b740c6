import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from api_tests.calls import WAIT, predict, problem, ride, slow_ride, submit, swell, under_way
from api_tests.processes import Served, until


def test_a_repeat_needs_no_worker(served):
    request = ride()
    first = predict(served.http, request)
    worker = served.children("worker")[0]
    worker.suspend()
    try:
        again = predict(served.http, request)
    finally:
        worker.resume()
    assert (first["cached"], again["cached"]) == (False, True)
    assert again["result"] == first["result"]
    assert again["id"] != first["id"]


def test_the_spelling_of_json_does_not_matter(http):
    request = ride()
    predict(http, request)
    request["options"]["window_s"] = 1.0
    text = json.dumps(request, indent=2, sort_keys=True)
    headers = {"Content-Type": "application/json"}
    assert http.post("/v1/predictions", content=text, headers=headers).json()["cached"]


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("options", {"seed": 1}),
        ("options", {"window_s": 2}),
        ("options", {"afferents": 64}),
        ("motion", {"sample_rate_hz": 11}),
        ("motion", {"frame": "ned"}),
        ("motion", swell(peak=1.001)),
    ],
)
def test_any_change_is_a_new_run(http, part, change):
    request = ride()
    first = predict(http, request)
    request[part] |= change
    second = predict(http, request)
    assert not second["cached"]
    assert second["result"]["windows"] != first["result"]["windows"]


def test_equal_requests_in_flight_share_one_run(http):
    request = slow_ride(1)
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: predict(http, request), range(6)))
    assert sum(not answer["cached"] for answer in answers) == 1
    assert all(answer["result"] == answers[0]["result"] for answer in answers)


def test_one_callers_cancel_does_not_stop_anothers_run(http):
    request = slow_ride(2)
    first, second = submit(http, request), submit(http, request)
    under_way(http, first)
    assert http.post(first + "/cancel").json()["status"] == "canceled"
    assert http.get(second, headers=WAIT).json()["status"] == "succeeded"


def test_delete_forgets_the_prediction_and_its_cache_entry(http):
    request = ride()
    url = f"/v1/predictions/{predict(http, request)['id']}"
    assert http.delete(url).status_code == 204
    for response in (http.get(url), http.delete(url), http.post(url + "/cancel")):
        assert "deleted" in problem(response, 404)
    assert not predict(http, request)["cached"]


def test_everything_expires(tmp_path):
    with Served(tmp_path, cache_ttl_s=1, retention_s=2) as server:
        request = ride()
        url = f"/v1/predictions/{predict(server.http, request)['id']}"
        store = server.redis()
        assert store.keys("saccule:cache:*")
        until(lambda: server.http.get(url).status_code == 404)
        until(lambda: not store.keys("saccule:run:*") + store.keys("saccule:cache:*"))
        assert not predict(server.http, request)["cached"]


def test_a_repeat_that_asks_to_keep_the_motion_is_a_new_run(http):
    request = ride()
    plain = [predict(http, request)["cached"] for _ in range(3)]
    kept = [http.post("/v1/predictions?keep_motion=true", json=request).json() for _ in range(3)]
    assert plain == [answer["cached"] for answer in kept] == [False, True, True]
    assert http.get(f"/v1/predictions/{kept[-1]['id']}/detail?start_s=1&end_s=2").status_code == 200
