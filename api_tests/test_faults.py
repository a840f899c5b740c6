"""Real processes are killed, and Redis is stopped and filled."""

import asyncio
import contextlib
from concurrent.futures import ThreadPoolExecutor

import httpx
import psutil
import pytest

from api_tests.calls import (
    ASYNC,
    WAIT,
    open_stream,
    patiently,
    predict,
    problem,
    put_chunk,
    ride,
    slow_ride,
    submit,
    under_way,
)
from api_tests.processes import Api, Served, StockRedis, status_of, until, worker
from saccule_service.stream_calls import read_call
from saccule_workers.run.lease import Lease, LeaseLostError
from saccule_workers.settings import StoreSettings
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.callers import LOCAL, Caller
from saccule_workers.submit.store import Store


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Served(tmp_path_factory.mktemp("faults"), lease_s=1, max_queued_jobs=2) as server:
        yield server


def kill(server, role):
    if role != "everything":
        server.children(role)[0].kill()
        return
    victims = [psutil.Process(server.popen.pid), *server.children()]
    for victim in victims:
        with contextlib.suppress(psutil.NoSuchProcess):
            victim.kill()
    server.popen.wait()
    until(lambda: not any(is_alive(victim) for victim in victims))
    server.start()


def is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.fixture(scope="module")
def undisturbed(server):
    request = slow_ride(3)
    answer = predict(server.http, request)
    server.http.delete(f"/v1/predictions/{answer['id']}")
    url = open_stream(server.http)
    return request, answer["result"], [put_chunk(server.http, url, n).json() for n in range(4)]


@pytest.mark.parametrize("role", ["worker", "api", "valkey", "everything"])
def test_a_kill_loses_no_job_and_no_chunk(server, undisturbed, role):
    request, result, chunks = undisturbed
    job, stream = submit(server.http, request), open_stream(server.http)
    progress = under_way(server.http, job, 0.15)["progress"]
    acknowledged = [put_chunk(server.http, stream, n).json() for n in range(3)]
    kill(server, role)

    assert patiently(lambda: server.http.get(job)).json()["progress"] >= progress
    assert patiently(lambda: put_chunk(server.http, stream, 2)).json() == acknowledged[2]
    later = patiently(lambda: put_chunk(server.http, stream, 3)).json()
    assert later["summary"] == chunks[3]["summary"]
    assert patiently(lambda: server.http.get(job, headers=WAIT)).json()["result"] == result
    server.http.delete(job)


def test_a_long_job_goes_on_from_its_checkpoint(server):
    store, job = server.redis(), submit(server.http, slow_ride())
    run = f"saccule:run:{store.hget('saccule:prediction:' + job[-32:], 'run').decode()}"
    saved = until(lambda: store.hget(f"{run}:windows", "1"), 60)
    store.hset(f"{run}:windows", "0", saved)  # a run that began again would write over this
    kill(server, "worker")
    turns = store.hlen(f"{run}:windows")
    until(lambda: store.hlen(f"{run}:windows") > turns, 60)
    assert store.hget(f"{run}:windows", "0") == saved
    server.http.delete(job)


def test_a_job_whose_worker_always_dies_is_tried_three_times(server):
    store, job = server.redis(), submit(server.http, slow_ride())
    run = f"saccule:run:{store.hget('saccule:prediction:' + job[-32:], 'run').decode()}"
    for attempt in (b"1", b"2", b"3"):
        until(lambda: store.hget(run, "attempts") == attempt, 60)  # noqa: B023
        kill(server, "worker")
    failed = server.http.get(job, headers=WAIT).json()
    assert (failed["status"], failed["error"]["code"]) == ("failed", "worker_lost")
    assert predict(server.http, ride())


def test_a_job_whose_message_is_lost_still_runs(server):
    (only,), store = server.children("worker"), server.redis()
    only.suspend()
    try:
        until(lambda: not store.info("clients")["blocked_clients"])
        job = submit(server.http, ride())
        until(lambda: store.delete("saccule:queue:rides"))  # it is posted after the answer
    finally:
        only.resume()
    assert server.http.get(job, headers=WAIT).json()["status"] == "succeeded"


def test_a_full_queue_is_429_and_cancel_stops_the_work(server):
    jobs = [submit(server.http, slow_ride()) for _ in range(2)]
    under_way(server.http, jobs[0])
    refused = server.http.post("/v1/predictions", json=ride())
    assert "full" in problem(refused, 429)
    assert int(refused.headers["retry-after"]) > 0
    assert put_chunk(server.http, open_stream(server.http), 0).status_code == 200
    for job in jobs:
        assert server.http.post(f"{job}/cancel").json()["status"] == "canceled"
    assert predict(server.http, ride())
    assert not server.redis().keys("saccule:run:*:motion")


def test_sigterm_lets_waiting_callers_go_and_loses_nothing(server):
    with httpx.Client(base_url=server.url, timeout=60) as http, ThreadPoolExecutor(1) as pool:
        waiting = pool.submit(http.post, "/v1/predictions", json=slow_ride(), headers=WAIT)
        until(lambda: server.redis().zcard("saccule:held"))
        assert server.stop() == 0
        assert "shutdown (" not in server.log.read_text()  # Celery's line, which is not JSON
        assert waiting.result().status_code == 202
    server.start()
    job, progress = waiting.result().headers["location"], waiting.result().json()["progress"]
    assert under_way(server.http, job, progress)
    server.http.delete(job)


def test_redis_down_and_redis_full(tmp_path):
    with (
        StockRedis(tmp_path, "--save", "") as store,
        worker(tmp_path / "worker.log", store.url, retention_s=1),
        Api(tmp_path, store.url, retention_s=1) as api,
    ):
        http = api.wait_until("/readyz").http
        store.kill()
        for refused in (
            http.post("/v1/predictions", json=ride()),
            http.post("/v1/streams", json={}),
            http.get("/v1/batches/any"),
            http.get("/readyz"),
        ):
            assert "Redis" in problem(refused, 503)
            assert refused.headers["retry-after"]
        assert status_of(api.url + "/healthz") == 200
        assert "saccule_redis_up 0" in http.get("/metrics").text
        store.start()
        api.wait_until("/readyz")

        def used():
            return store.client.info("memory")["used_memory"]

        spare = [ride(600, window_s=0.05) for _ in range(3)]  # about 3 MB of result each
        url = [f"/v1/predictions/{predict(http, request)['id']}" for request in spare][-1]
        until(lambda: http.get(url).status_code == 404)
        stream, accepted = open_stream(http), submit(http, slow_ride(3))
        store.client.config_set("maxmemory", int((used() - 2**20) / 0.75))
        assert predict(http, ride())
        assert len(store.client.keys("saccule:cache:*")) < 5
        assert predict(http, spare[-1])["cached"]

        store.client.config_set("maxmemory", 2**20)
        refused = http.post("/v1/predictions", json=ride(), headers=ASYNC)
        assert "full" in problem(refused, 503)
        assert http.get(accepted, headers=WAIT).json()["status"] == "succeeded"
        assert http.delete(stream).status_code == 200
        assert store.client.info("stats")["evicted_keys"] == 0


def test_a_closing_answer_outlives_the_api_that_was_to_send_it(server):
    settings = StoreSettings(redis_url=server.children("worker")[0].environ()["SACCULE_REDIS_URL"])
    url = open_stream(server.http)
    put_chunk(server.http, url, 0, 5)

    async def close_and_die():
        async with (store := Store(settings)).running():
            return await store.streams.call(
                Caller(LOCAL, "r"), url[-32:], read_call("close", b""), 30
            )

    unsent = asyncio.run(close_and_die())
    assert server.http.get(url).status_code == 404
    assert server.http.delete(url).content == unsent
    until(lambda: not server.redis().keys(f"*{url[-32:]}*"))


def test_a_stale_worker_cannot_write_and_nor_can_one_whose_writes_were_lost(tmp_path):
    with StockRedis(tmp_path) as store, Api(tmp_path, store.url) as api:
        submit(api.wait_until("/healthz").http, ride())
        (run_id,) = map(bytes.decode, store.client.zrange("saccule:waiting:rides", 0, -1))
        scripts = Scripts(store.client, StoreSettings(lease_s=1))
        stale, fresh = (Lease(store.client, scripts, run_id) for _ in range(2))
        stale.claim()
        with pytest.raises(LeaseLostError):
            fresh.claim()
        until(lambda: scripts("sweep", queues=[], worker="w", silent_s=1)[0])
        fresh.claim()
        with pytest.raises(LeaseLostError):
            stale.finish("succeeded", result=b"{}")
        fresh.put("windows", 0, b"")
        store.client.hdel(f"saccule:run:{run_id}", "puts")  # as a replica that missed it would be
        with pytest.raises(LeaseLostError):
            fresh.checkpoint("", b"")
