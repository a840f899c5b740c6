import base64
import json

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from api_tests.calls import (
    ASYNC,
    WAIT,
    open_stream,
    predict,
    problem,
    put_chunk,
    ride,
    slow_ride,
    submit,
    swell,
)
from api_tests.processes import Api, Served, saccule, until

KEYS = {name: f"test-key-of-{name}" for name in ("a", "b", "greedy", "hasty", "spent")}
PAGE = "https://app.example"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    settings = {
        "api_keys": " , ".join(KEYS.values()),
        "cors_origins": PAGE,
        "key_max_queued_jobs": 1,
        "key_max_streams": 2,
        "key_daily_quota_s": 1000,
        "purge_interval_s": 1,
    }
    with Served(tmp_path_factory.mktemp("keys"), **settings) as server:
        yield server


def client(server, name):
    headers = {"Authorization": f"Bearer {KEYS[name]}"}
    return httpx.Client(base_url=server.url, headers=headers, timeout=60)


def test_every_route_but_the_probes_needs_a_key(server):
    paths = server.http.get("/openapi.json").json()["paths"]
    assert len(paths) > 12
    for path in set(paths) - {"/healthz", "/readyz"}:
        for method in paths[path]:
            for headers in ({}, {"Authorization": "Bearer test-key-of"}):
                response = server.http.request(method, path.format(id=1, n=0), headers=headers)
                assert "Bearer" in problem(response, 401)
                assert response.headers["www-authenticate"] == "Bearer"


def test_a_key_sees_only_its_own_work_and_cache(server):
    a, b, request = client(server, "a"), client(server, "b"), ride()
    job, stream = f"/v1/predictions/{predict(a, request)['id']}", open_stream(a)
    batch = a.post("/v1/batches", json={"items": [{"motion": swell()}]}, headers=WAIT)
    batch = batch.headers["location"]
    candidates = {"candidates": [{"motion": swell()}]}
    for response in (
        *(b.get(url) for url in (job, stream, batch, f"{job}/windows.csv", f"{batch}/summary.csv")),
        *(b.delete(url) for url in (job, stream, batch)),
        *(b.post(f"{url}/cancel") for url in (job, batch)),
        b.get(f"{job}/detail?start_s=0&end_s=1"),
        b.post(f"{stream}/forecast", json=candidates),
        put_chunk(b, stream, 0),
    ):
        problem(response, 404)
    assert [a.get(url).status_code for url in (job, stream, batch)] == [200] * 3
    assert (predict(a, request)["cached"], predict(b, request)["cached"]) == (True, False)


def test_a_websocket_takes_the_key_as_a_header_or_a_subprotocol(server):
    address = server.url.replace("http", "ws") + open_stream(client(server, "b")) + "/ws"
    packed = base64.urlsafe_b64encode(KEYS["b"].encode()).decode().rstrip("=")
    for way in (
        {"additional_headers": {"Authorization": f"Bearer {KEYS['b']}"}},
        {"subprotocols": ["saccule", f"bearer.{packed}"]},
    ):
        with connect(address, proxy=None, **way) as socket:
            socket.send('{"type": "state"}')
            assert json.loads(socket.recv(30))["next_n"] == 0
    for headers, status in (({}, "401"), ({"Authorization": f"Bearer {KEYS['a']}"}, "404")):
        with pytest.raises(InvalidStatus, match=status):
            connect(address, proxy=None, additional_headers=headers)


def test_one_keys_limits_do_not_touch_another(server):
    greedy, spent, other = (client(server, name) for name in ("greedy", "spent", "a"))
    job = submit(greedy, slow_ride())
    assert "This key" in problem(greedy.post("/v1/predictions", json=ride(), headers=ASYNC), 429)
    greedy.delete(job)
    stream, _ = open_stream(spent), open_stream(spent)
    assert "Close one" in problem(spent.post("/v1/streams", json={}), 429)
    predict(spent, ride(101, afferents=1280))
    for refused in (spent.post("/v1/predictions", json=ride()), put_chunk(spent, stream, 0)):
        assert "for the day" in problem(refused, 429)
    assert spent.delete(stream).status_code == 200
    assert predict(other, ride())


def test_the_rate_limit_is_shared_by_api_processes(server, tmp_path):
    url = server.children("worker")[0].environ()["SACCULE_REDIS_URL"]
    settings = {"api_keys": f"{KEYS['hasty']},other", "key_requests_per_minute": 4}
    with Api(tmp_path, url, **settings) as first, Api(tmp_path, url, **settings) as second:
        clients = [client(api.wait_until("/healthz"), "hasty") for api in (first, second)]
        answers = [each.get("/v1/streams/none") for each in clients * 3]
        assert [answer.status_code for answer in answers] == [404] * 4 + [429] * 2
        assert 0 < int(answers[-1].headers["retry-after"]) <= 15
        other = first.http.get("/v1/streams/none", headers={"Authorization": "Bearer other"})
        assert other.status_code == 404


def test_delete_clears_redis_and_its_files(server):
    http, marker = client(server, "a"), "a name to forget"
    items = [{"name": marker, "motion": swell(peak=1.234)}]
    batch = http.post("/v1/batches", json={"items": items}, headers=WAIT).json()
    run = server.redis().hget(f"saccule:prediction:{batch['items'][0]['id']}", "run")

    def on_disk():
        try:
            files = server.log.with_name("data").glob("appendonlydir/*")
            return any(batch["id"].encode() in file.read_bytes() for file in files)
        except FileNotFoundError:  # a rewrite is under way
            return True

    assert server.redis().keys(b"*" + run + b"*")
    until(on_disk)
    http.delete(f"/v1/batches/{batch['id']}")
    for name in (run, batch["id"].encode(), batch["items"][0]["id"].encode()):
        assert not server.redis().keys(b"*" + name + b"*")
    until(lambda: not on_disk())


def test_cors_is_a_setting(server):
    asking = {"Access-Control-Request-Method": "PUT", "Access-Control-Request-Headers": "prefer"}
    for origin, allowed in ((PAGE, PAGE), ("https://other.example", None)):
        response = server.http.options("/v1/streams", headers=asking | {"Origin": origin})
        assert response.headers.get("access-control-allow-origin") == allowed


def test_no_key_is_in_the_log_or_in_redis(server):
    predict(client(server, "a"), ride())
    server.http.get(f"/{KEYS['a']}?key={KEYS['a']}", headers={"Authorization": "Bearer test-key-x"})
    assert '"key_number": 1' in server.log.read_text()
    assert "test-key" not in server.log.read_text()
    assert not server.redis().keys("*test-key*")


def test_with_no_keys_a_foreign_page_is_refused(served):
    http = served.http
    for headers in ({"Origin": PAGE}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"}):
        assert "CORS" in problem(http.post("/v1/predictions", json=ride(), headers=headers), 403)
    for host in ("rebound.example", "127.0.0.1.example:8000", "[bad"):
        assert "HOSTS" in problem(http.get("/v1/models", headers={"Host": host}), 403)
    for headers in ({"Origin": served.url}, {"Host": "localhost:8000"}, {"Host": "[::1]:8000"}):
        assert http.get("/v1/models", headers=headers).status_code == 200
    with pytest.raises(InvalidStatus, match="403"):
        connect(
            served.url.replace("http", "ws") + open_stream(http) + "/ws", origin=PAGE, proxy=None
        )


@pytest.mark.parametrize("command", ["serve", "api"])
def test_listening_beyond_loopback_needs_keys(command):
    done = saccule(command, "--host", "0.0.0.0", "--port", 0)
    assert done.returncode == 1
    assert "SACCULE_API_KEYS" in done.stderr
    assert "--allow-no-keys" in done.stderr
