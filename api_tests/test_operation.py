import json

import httpx
from prometheus_client.parser import text_string_to_metric_families

from api_tests.calls import open_stream, predict, put_chunk, ride
from api_tests.processes import Served, saccule, until


def metrics(http):
    families = text_string_to_metric_families(http.get("/metrics").text)
    return {
        (sample.name.removeprefix("saccule_"), *sample.labels.values()): sample.value
        for family in families
        for sample in family.samples
    }


def test_metrics_count_the_work(served):
    http, request = served.http, ride(30)
    until(lambda: not served.redis().zcard("saccule:held"))
    before = metrics(http)
    for _ in range(3):
        predict(http, request)
    put_chunk(http, open_stream(http), 0, 2)
    http.get("/a/strangers/path")
    after = metrics(http)
    rise = {name: value - before.get(name, 0) for name, value in after.items()}
    assert (rise["cache_hits_total",], rise["cache_misses_total",]) == (2, 1)
    assert round(rise["simulated_seconds_total",]) == 32
    assert rise["request_duration_seconds_count", "POST", "/v1/predictions", "200"] == 3
    assert rise["request_duration_seconds_count", "GET", "other", "404"] == 1
    assert (rise["open_streams",], after["queue_depth", "rides"]) == (1, 0)


def test_one_request_id_runs_through_the_api_and_the_worker(served):
    response = served.http.post("/v1/predictions", json=ride(), headers={"X-Request-ID": "mine-1"})
    assert response.headers["x-request-id"] == "mine-1"

    def logged():
        lines = [line for line in served.log.read_text().splitlines() if "mine-1" in line]
        return len(lines) == 2 and {each["message"]: each for each in map(json.loads, lines)}

    lines = until(logged)
    assert (lines["request"]["status"], lines["turn"]["outcome"]) == (200, "ok")
    odd = served.http.get("/v1/models", headers={"X-Request-ID": '"}, {"forged": "'})
    assert odd.headers["x-request-id"].isalnum()


def test_api_processes_on_one_port_take_each_others_streams_and_share_their_metrics(tmp_path):
    with Served(tmp_path, api_processes=2) as server:
        url, apis = open_stream(server.http), server.children("api")
        callers = [httpx.Client(base_url=server.url, timeout=60) for _ in range(30)]
        for n, http in enumerate(callers):
            assert put_chunk(http, url, n).status_code == 200
            route = ("PUT", "/v1/streams/{id}/chunks/{n}", "200")
            count = ("request_duration_seconds_count", *route)
            until(lambda: metrics(http)[count] == n + 1)  # noqa: B023
        port = httpx.URL(server.url).port
        held = [
            [c for c in api.net_connections() if c.raddr and c.laddr.port == port] for api in apis
        ]
        assert len(held) == 2
        assert min(map(len, held)) >= 3
        for http in callers:
            http.close()
        second = saccule("serve", "--port", port, "--data-dir", tmp_path / "second")
        assert "Cannot listen" in second.stderr
