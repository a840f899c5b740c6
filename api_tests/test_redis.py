"""Redis as operators deploy it: behind Sentinel, as a cluster, and with TLS and an ACL."""

import re
import threading

import pytest

from api_tests.calls import (
    WAIT,
    open_stream,
    patiently,
    predict,
    problem,
    put_chunk,
    ride,
    slow_ride,
    submit,
    swell,
    under_way,
    upload,
)
from api_tests.processes import ROOT, StockRedis, api_and_worker, free_port, saccule, until
from api_tests.servers import RedisCluster, SentinelGroup, TlsRedis, old_redis, subfolder
from saccule_workers.address import Address
from saccule_workers.settings import StoreSettings
from saccule_workers.store import diagnosis, scripts
from saccule_workers.store.broker import create_app

CHUNKS = 6
CLUSTER_RIGHTS = ["+asking", "+command", "+cluster|slots"]


@pytest.fixture(scope="module")
def undisturbed(served):
    """A long ride with its result, and a stream's summaries."""
    request, url = slow_ride(2), open_stream(served.http)
    summaries = [put_chunk(served.http, url, n).json()["summary"] for n in range(CHUNKS)]
    return request, predict(served.http, request)["result"], summaries


def documented_rights():
    page = (ROOT / "docs" / "redis.md").read_text()
    return re.search(r"ACL SETUSER saccule on >PASSWORD(.*?)```", page, re.DOTALL)[1].split()


def grant(server, user, *changes, database=0):
    rights = [right.replace("/0.", f"/{database}.") for right in documented_rights()]
    server.client.execute_command("ACL SETUSER", user, "on", ">p@ss/word", *rights, *changes)
    return f"{user}:p%40ss%2Fword"


def do_work_of_every_kind(http):
    kept = http.post("/v1/predictions?keep_motion=true", json=slow_ride(1)).json()
    url = f"/v1/predictions/{kept['id']}"
    assert http.get(f"{url}/detail?start_s=1&end_s=2").json()["afferents"]
    assert http.delete(url).status_code == 204
    items = [{"motion": swell(peak=peak)} for peak in (0.5, 1.5)]
    batch = http.post("/v1/batches", json={"items": items}, headers=WAIT)
    assert batch.json()["counts"]["succeeded"] == 2
    assert http.delete(batch.headers["location"]).status_code == 204
    assert http.post(submit(http, slow_ride()) + "/cancel").json()["status"] == "canceled"
    stream = open_stream(http)
    for n, seconds in enumerate((1, 100)):  # the second goes to a worker
        assert put_chunk(http, stream, n, seconds).json()["next_n"] == n + 1
    forecast = http.post(f"{stream}/forecast", json={"candidates": items})
    assert forecast.json()["kindest"] == 0
    assert http.delete(stream).json()["summary"]["duration_s"] == 101
    assert "saccule_redis_up 1" in http.get("/metrics").text


def test_a_sentinel_failover_that_loses_a_chunk(tmp_path, undisturbed):
    request, result, summaries = undisturbed
    with SentinelGroup(tmp_path) as group, api_and_worker(tmp_path, group.url, lease_s=1) as both:
        http, primary, replica = both[0].http, group.primary.client, group.replica.client
        job, stream = submit(http, request), open_stream(http)
        for n in range(3):
            put_chunk(http, stream, n)
        under_way(http, job)
        written = primary.info()["master_repl_offset"]
        until(lambda: replica.info()["master_repl_offset"] >= written)
        replica.config_set("masterauth", "wrong")  # so that it falls behind
        primary.client_kill_filter(_type="replica")
        assert put_chunk(http, stream, 3).json()["summary"] == summaries[3]
        group.primary.kill()

        refused = patiently(lambda: put_chunk(http, stream, 4))
        assert (refused.status_code, refused.json()["expected_n"]) == (409, 3)
        again = [put_chunk(http, stream, n).json()["summary"] for n in range(3, CHUNKS)]
        assert again == summaries[3:]
        assert http.get(job, headers=WAIT).json()["result"] == result
        assert predict(http, ride())
        assert replica.info("keyspace").keys() == {"db2"}


def test_a_spell_of_readonly_is_waited_out(tmp_path, undisturbed):
    request, result, summaries = undisturbed
    with StockRedis(tmp_path) as store, api_and_worker(tmp_path, store.url) as (api, worker):
        job, stream = submit(api.http, request), open_stream(api.http)
        under_way(api.http, job)
        store.client.replicaof("127.0.0.1", free_port())
        threading.Timer(2, store.client.replicaof, ["NO", "ONE"]).start()
        assert put_chunk(api.http, stream, 0).json()["summary"] == summaries[0]
        assert store.client.info("errorstats")["errorstat_READONLY"]["count"] > 5
        assert api.http.get(job, headers=WAIT).json()["result"] == result
        assert predict(api.http, ride())
        assert worker.stop() == 0


@pytest.fixture(scope="module")
def on_cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("three-nodes")
    with (
        RedisCluster(folder) as cluster,
        StockRedis(subfolder(folder, "broker")) as broker,
    ):
        (login,) = {grant(node, "least", *CLUSTER_RIGHTS) for node in cluster.nodes}
        url = cluster.url.replace("://", f"://{login}@")
        with api_and_worker(folder, url, broker_url=broker.url, api_keys="key") as (api, _):
            api.http.headers["Authorization"] = "Bearer key"
            yield cluster, api.http


def test_a_cluster_does_all_work(on_cluster, undisturbed):
    (_, http), (request, result, _) = on_cluster, undisturbed
    do_work_of_every_kind(http)
    assert predict(http, request)["result"] == result
    for odd in ("%7D", "%7Bshared%7D"):
        problem(put_chunk(http, f"/v1/streams/{odd}", 0), 404)
        problem(http.get(f"/v1/predictions/{odd}"), 404)


def test_streams_spread_over_the_nodes_and_outlive_a_nodes_restart(on_cluster, undisturbed):
    (cluster, http), (*_, summaries) = on_cluster, undisturbed
    streams = [open_stream(http) for _ in range(40)]
    assert all(put_chunk(http, url, 0).json()["summary"] == summaries[0] for url in streams)
    assert all(node.client.keys("saccule:*:stream:*") for node in cluster.nodes)
    assert "saccule_open_streams 40" in http.get("/metrics").text

    node = next(node for node in cluster.nodes if not node.client.keys("*{shared}*"))
    its = {url for url in streams if node.client.keys(f"*{url[-32:]}")}
    node.kill()
    assert "Redis" in problem(put_chunk(http, min(its), 1), 503)
    assert put_chunk(http, min(set(streams) - its), 1).json()["summary"] == summaries[1]
    node.start()
    grant(node, "least", *CLUSTER_RIGHTS)
    for url in streams:
        assert patiently(lambda: put_chunk(http, url, 1)).json()["summary"] == summaries[1]  # noqa: B023


def test_no_script_runs_on_a_slot_that_is_half_moved(on_cluster, undisturbed):
    (cluster, http), (*_, summaries) = on_cluster, undisturbed
    cluster.wait()
    url = open_stream(http)
    first = put_chunk(http, url, 0).json()
    source = next(node.client for node in cluster.nodes if node.client.keys(f"*{url[-32:]}"))
    to = next(node for node in cluster.nodes if node.client is not source)
    (state,) = source.keys(f"*{url[-32:]}")
    slot = source.execute_command("CLUSTER KEYSLOT", state)
    ids = [each.execute_command("CLUSTER MYID") for each in (source, to.client)]
    to.client.execute_command("CLUSTER SETSLOT", slot, "IMPORTING", ids[0])
    source.execute_command("CLUSTER SETSLOT", slot, "MIGRATING", ids[1])
    source.migrate("127.0.0.1", to.port, [state], 0, 5000)
    problem(put_chunk(http, url, 0), 503)
    for key in source.execute_command("CLUSTER GETKEYSINSLOT", slot, 99):
        source.migrate("127.0.0.1", to.port, [key], 0, 5000)
    for each in (to.client, source):
        each.execute_command("CLUSTER SETSLOT", slot, "NODE", ids[1])
    assert patiently(lambda: put_chunk(http, url, 0)).json() == first
    assert put_chunk(http, url, 1).json()["summary"] == summaries[1]


@pytest.fixture(scope="module")
def secure(tmp_path_factory):
    with TlsRedis(tmp_path_factory.mktemp("tls")) as server:
        server.trust = f"ssl_ca_certs={server.certificate}"
        server.identity = f"ssl_certfile={server.certificate}&ssl_keyfile={server.key}"
        yield server


def test_tls_url_options_and_the_documented_acl(secure, tmp_path):
    options = f"db=3&health_check_interval=5&socket_timeout=9&{secure.trust}&{secure.identity}"
    url = f"rediss://{grant(secure, 'least', database=3)}@127.0.0.1:{secure.tls_port}?{options}"
    with api_and_worker(tmp_path, url, api_keys="key") as (api, _):
        api.http.headers["Authorization"] = "Bearer key"
        do_work_of_every_kind(api.http)
        assert create_app(url).control.inspect(timeout=10, limit=1).ping()
    assert secure.client.info("keyspace").keys() == {"db3"}
    refused = {entry["object"] for entry in secure.client.acl_log(100)}
    assert all(name.startswith("client") for name in refused), (
        refused
    )  # redis-py merely tries those


def test_the_documented_acl_has_every_command_of_the_scripts():
    folder = ROOT / "workers/saccule_workers/store/lua"
    sources = "".join(scripts.source(path.stem) for path in folder.glob("*.lua"))
    sources += "".join(path.read_text() for path in folder.glob("streams/**/*.lua"))
    used = {f"+{name.lower()}" for name in re.findall(r"call\('(\w+)'", sources)}
    assert len(used) > 30
    assert used <= set(documented_rights())


def fault_named(url, **settings):
    with pytest.raises(diagnosis.UnfitError) as raised:
        diagnosis.check(StoreSettings(redis_url=url, **settings))
    assert "p@ss" not in str(raised.value)
    assert "p%40ss" not in str(raised.value)
    return str(raised.value)


def test_each_right_that_is_missing_is_named(secure):
    optional = {"+bgrewriteaof", "+select", "+punsubscribe", "+unsubscribe"}
    for number, right in enumerate(set(documented_rights()) - optional):
        if right.startswith("+"):
            url = f"redis://{grant(secure, f'u{number}', '-' + right[1:])}@127.0.0.1:{secure.port}"
            secure.client.script_flush()
            assert right[1:] in fault_named(url).lower()
    no_channels = grant(secure, "quiet", "resetchannels")
    assert "PUBLISH" in fault_named(f"redis://{no_channels}@127.0.0.1:{secure.port}")
    secure.client.acl_log_reset()


def test_other_faults_are_named(secure, on_cluster, tmp_path):
    plain, tls = (f"127.0.0.1:{port}" for port in (secure.port, secure.tls_port))
    cluster, _ = on_cluster
    assert "password" in fault_named(f"redis://nobody:p%40ss@{plain}")
    assert "broker" in fault_named(secure.url, broker_url=f"redis://nobody:p%40ss@{plain}")
    assert "ssl_ca_certs" in fault_named(f"rediss://{tls}")
    assert "is missing" in fault_named(f"rediss://{tls}?ssl_ca_certs=/no/such/file")
    assert "database" in fault_named(f"redis://{plain}/99")
    assert "'colour'" in fault_named(f"redis://{plain}?colour=blue")
    assert "redis+cluster://" in fault_named(cluster.nodes[0].url)
    wrong = cluster.url.replace("://", "://least:wrong@")
    assert "password" in fault_named(wrong, broker_url=secure.url)
    assert "rediss://" in diagnosis.check(StoreSettings(redis_url=f"redis://{tls}"))
    assert "no cluster" in fault_named(f"redis+cluster://{plain}", broker_url=secure.url)
    assert "SACCULE_BROKER_URL" in fault_named(secure.url, broker_url="pigeon://loft")
    with SentinelGroup(tmp_path) as group:
        assert "redis+sentinel://" in fault_named(f"redis://:guard@127.0.0.1:{group.port}")
        assert "password" in fault_named(group.url.replace("=guard", "=wrong"))
        assert "password" in fault_named(group.primary.url.replace(":secret@", ""))
    assert "refused" in diagnosis.check(StoreSettings(redis_url=f"redis://127.0.0.1:{free_port()}"))


@pytest.mark.parametrize("command", [["serve", "--port", 0], ["api", "--port", 0], ["worker"]])
def test_a_redis_that_is_too_old_ends_the_start(tmp_path, command):
    with old_redis(tmp_path) as old:
        done = saccule(*command, "--redis-url", old.url)
    assert done.returncode == 1
    assert re.fullmatch(r"saccule: Redis is version 6\.2\.\d+\. .* 7 or later\.\n", done.stderr)


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("http://host", "must start with"),
        ("redis+sentinel://a:1,b:2", "name the primary"),
        ("redis://a:1,b:2", "several hosts"),
        ("redis://:se/cret@host", "%2F"),
        ("redis+cluster://a/3", "only number 0"),
        ("redis+cluster://a", "SACCULE_BROKER_URL"),
    ],
)
def test_a_url_that_cannot_work(url, words):
    with pytest.raises(ValueError, match=words):
        StoreSettings(redis_url=url)


def test_celery_is_given_the_same_socket_and_database():
    url = "unix://user:p%40ss@/run/redis.sock?db=3&health_check_interval=5"
    assert Address.parse(url).options["path"] == "/run/redis.sock"
    settings = create_app(url).conf
    assert settings.broker_url == "redis+socket://user:p%40ss@/run/redis.sock?virtual_host=3"


def test_a_ride_of_more_files_than_lua_can_unpack(served):
    """An app's export is one ride, whatever else its folder holds."""
    rows = "".join(f"{step / 10},0,0,9.8\n" for step in range(30))
    files = [("Accelerometer.csv", f"time,ax,ay,az\n{rows}"), ("Metadata.csv", "version\n3\n")]
    files += [(f"note{number}.txt", "a note") for number in range(2200)]
    batch = upload(served.http, *files, route="/v1/batches", headers=WAIT).json()
    (item,) = batch["items"]
    assert item["error"]["code"] == "too_large"  # a worker's verdict, so it was stored whole
