"""Faults of the machine and of the servers around the service: disks, clocks and hangs."""

import contextlib
import json
import logging
import shutil
import signal
import subprocess
import time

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
)
from api_tests.processes import Served, StockRedis, api_and_worker, saccule, until
from api_tests.servers import subfolder
from saccule_service.launcher.logs import _JsonFormatter
from saccule_workers.store.presence import SILENT_S

HOUR_S = 3600


@pytest.fixture
def small_disk(tmp_path):
    folder = subfolder(tmp_path, "data")
    mount = ["mount", "-t", "tmpfs", "-o", "size=64m", "tmpfs", folder]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("mounting a small disk needs root")
    yield folder
    subprocess.run(["umount", "--lazy", folder], check=True)


def fill(folder, name, leaving):
    with contextlib.suppress(OSError):
        (folder / name).write_bytes(bytes(shutil.disk_usage(folder).free - leaving))


def test_a_disk_that_fills_up_is_named_and_leaves_room_to_read_and_delete(tmp_path, small_disk):
    with Served(tmp_path) as server:
        http = server.http
        kept = [f"/v1/predictions/{predict(http, ride())['id']}" for _ in range(2)]
        stream = open_stream(http)
        put_chunk(http, stream, 0).raise_for_status()

        fill(small_disk, "neighbour", leaving=2**23)
        new_work = [
            http.post("/v1/predictions", json=ride()),
            http.post("/v1/streams", json={}),
            put_chunk(http, stream, 1),
        ]
        assert all("disk" in problem(answer, 503) for answer in new_work)
        assert put_chunk(http, stream, 0).status_code == 200
        assert http.get(kept[0]).json()["status"] == "succeeded"
        assert http.delete(kept[0]).status_code == 204

        fill(small_disk, "greedier neighbour", leaving=0)
        assert patiently(lambda: http.delete(kept[1])).status_code in (204, 404)
        until(lambda: "is full" in server.log.read_text())

        (small_disk / "neighbour").unlink()
        assert patiently(lambda: put_chunk(http, stream, 1)).status_code == 200
        assert predict(http, ride())

    (small_disk / "ballast").unlink()
    fill(small_disk, "neighbour", leaving=0)
    restart = saccule("serve", "--port", 0, "--data-dir", small_disk)
    assert restart.returncode == 1
    assert "is full" in restart.stderr


def test_deleted_ratings_leave_the_disk_when_the_service_stops(tmp_path):
    def on_disk():
        files = (tmp_path / "data").rglob("*.aof*")
        return any(b"3.14159" in path.read_bytes() for path in files)

    with Served(tmp_path) as server:
        until(lambda: list((tmp_path / "data").rglob("*.2.base.*")), what="the first purge")
        rated = ride(rider={"ratings": [{"time_s": 5, "misc": 3.14159}]})
        server.http.delete(f"/v1/predictions/{predict(server.http, rated)['id']}")
        assert on_disk()
    assert not on_disk()


def test_a_traceback_holds_no_values():
    rating = {"misc": 3.14159}
    try:
        try:
            float(f"misc {rating['misc']}")
        except ValueError as cause:
            raise KeyError(rating) from cause
    except KeyError as error:
        record = logging.LogRecord("", logging.ERROR, "", 0, "fault", (), (KeyError, error, None))
    traceback = json.loads(_JsonFormatter().format(record))["traceback"]
    assert "3.14159" not in traceback
    assert all(word in traceback for word in ("ValueError", "KeyError", "holds_no_values"))


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    """A service with a key, whose broker is a Redis of its own."""
    folder = tmp_path_factory.mktemp("parts")
    with StockRedis(folder) as store, StockRedis(subfolder(folder, "broker")) as broker:
        settings = {"broker_url": broker.url, "api_keys": "secret", "lease_s": 1}
        with api_and_worker(folder, store.url, **settings) as (api, worker):
            api.http.headers["Authorization"] = "Bearer secret"
            yield api.http, worker, store.client, broker


def test_a_clock_that_steps_back_locks_nobody_out_and_delays_no_ride(parts):
    """Stored times are moved ahead by an hour, which is how such a step leaves them."""
    http, worker, redis, _ = parts
    job = submit(http, slow_ride(2))
    under_way(http, job)
    worker.kill()
    for times in ("held", "waiting:rides"):
        for run in redis.zrange(f"saccule:{times}", 0, -1):
            redis.zincrby(f"saccule:{times}", HOUR_S, run)
    http.get(job)
    (bucket,) = redis.keys("saccule:owner:*:rate")
    redis.set(bucket, time.time() + HOUR_S)
    redis.set("saccule:purged", 1, ex=HOUR_S)
    worker.start()
    assert http.get(job, headers=WAIT).json()["status"] == "succeeded"
    assert redis.ttl("saccule:purged") <= 600


def test_too_few_replicas_do_not_stop_reads(parts):
    http, _, redis, _ = parts
    result, stream = predict(http, ride()), open_stream(http)
    batch = http.post("/v1/batches", json={"items": [{"motion": swell()}]}, headers=WAIT)
    put_chunk(http, stream, 0).raise_for_status()
    redis.config_set("min-replicas-to-write", 1)
    try:
        assert http.get(f"/v1/predictions/{result['id']}").json() == result
        assert http.get(batch.headers["location"]).json() == batch.json()
        assert http.get(stream).json()["next_n"] == 1
        assert http.post(
            f"{stream}/forecast", json={"candidates": [{"motion": swell(2)}]}
        ).is_success
        assert problem(put_chunk(http, stream, 1), 503)
    finally:
        redis.config_set("min-replicas-to-write", 0)


def test_a_hung_broker_leaves_streams_and_readiness_working(parts):
    http, worker, _, broker = parts
    until(lambda: http.get("/readyz").is_success)
    stream = open_stream(http)
    broker.popen.send_signal(signal.SIGSTOP)
    try:
        job = submit(http, ride())
        for n in range(2 * (SILENT_S + 3)):
            assert http.get("/readyz").status_code == 200
            assert put_chunk(http, stream, n).status_code == 200
            time.sleep(0.5)
        until(lambda: "The broker hangs" in worker.log.read_text())
    finally:
        broker.popen.send_signal(signal.SIGCONT)
    assert http.get(job, headers=WAIT).json()["status"] == "succeeded"
