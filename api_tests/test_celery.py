"""Celery's side: either broker, lost and doubled messages, and Celery's own tools."""

import contextlib
import json
import re
import sys
from pathlib import Path

import httpx
import pytest

from api_tests.calls import WAIT, predict, ride, slow_ride, submit, swell, under_way
from api_tests.processes import (
    ROOT,
    START_S,
    Process,
    StockRedis,
    api_and_worker,
    free_port,
    saccule,
    status_of,
    until,
)
from api_tests.servers import RabbitMq, subfolder
from saccule_workers.settings import StoreSettings
from saccule_workers.store import diagnosis, layout
from saccule_workers.store.broker import Broker

CELERY = str(Path(sys.executable).with_name("celery"))


@pytest.fixture(scope="module")
def rabbitmq(tmp_path_factory):
    with RabbitMq(tmp_path_factory.mktemp("rabbitmq")) as server:
        yield server


class Stack:
    def __init__(self, store, broker, api, worker):
        self.store, self.broker, self.http, self.worker = store.client, broker, api.http, worker
        self.settings = {"redis_url": store.url, "broker_url": broker.url}

    def run_of(self, job):
        return self.store.hget(f"saccule:prediction:{job[-32:]}", "run").decode()

    def celery(self, *arguments):
        done = saccule("-A", "saccule_workers", *arguments, program=CELERY, **self.settings)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout


@pytest.fixture(scope="module", params=["redis", "rabbitmq"])
def stack(request, tmp_path_factory):
    """Beside a neighbour's settings for Celery, which must have no effect."""
    folder = tmp_path_factory.mktemp(request.param)
    with contextlib.ExitStack() as stack:
        store = stack.enter_context(StockRedis(folder))
        if request.param == "redis":
            broker = stack.enter_context(StockRedis(subfolder(folder, "broker"), "--save", ""))
        else:
            broker = request.getfixturevalue("rabbitmq")
        patch = stack.enter_context(pytest.MonkeyPatch.context())
        for name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
            patch.setenv(f"CELERY_{name}", f"redis://127.0.0.1:{free_port()}")
        patch.setenv("CELERY_CONFIG_MODULE", "a_neighbours_module")
        both = stack.enter_context(
            api_and_worker(folder, store.url, broker_url=broker.url, lease_s=1)
        )
        yield Stack(store, broker, *both)


def test_rides_batches_and_cancelling(stack):
    http = stack.http
    assert predict(http, ride())["result"]["summary"]["duration_s"] == 20
    items = [{"motion": swell(peak=peak)} for peak in (0.5, 1, 2)]
    batch = http.post("/v1/batches", json={"items": items}, headers=WAIT).json()
    assert batch["counts"]["succeeded"] == 3
    job = submit(http, slow_ride())
    under_way(http, job)
    assert http.post(f"{job}/cancel").json()["status"] == "canceled"
    assert predict(http, ride())
    assert not stack.store.keys("saccule:queue:*") + stack.store.keys("*kombu*")


def test_a_ride_does_not_wait_for_a_batch(stack):
    items = [{"motion": swell(10, peak=1 + number / 1000)} for number in range(200)]
    batch = stack.http.post("/v1/batches", json={"items": items, "options": {"afferents": 4000}})
    under_way(stack.http, url := batch.headers["location"])
    for _ in range(3):
        predict(stack.http, ride())
    assert stack.http.post(f"{url}/cancel").json()["counts"]["succeeded"] < 50


def test_a_killed_worker_and_doubled_messages(stack):
    http, request = stack.http, slow_ride(3)
    calm = predict(http, request)
    http.delete(f"/v1/predictions/{calm['id']}")
    succeeded = int(stack.store.hget("saccule:counters", "succeeded"))
    job = submit(http, request)
    under_way(http, job, 0.15)
    stack.worker.kill()
    assert Broker(stack.broker.url).send([(stack.run_of(job), "rides")] * 3)
    stack.worker.start()
    assert http.get(job, headers=WAIT).json()["result"] == calm["result"]
    assert int(stack.store.hget("saccule:counters", "succeeded")) == succeeded + 1


def test_work_is_accepted_while_the_broker_is_down(stack):
    stack.broker.kill()
    job = submit(stack.http, ride())
    assert stack.http.get(job, headers={"Prefer": "wait=1"}).json()["status"] == "queued"
    stack.broker.start()
    assert stack.http.get(job, headers=WAIT).json()["status"] == "succeeded"


def test_inspect_answers_during_a_turn(stack):
    job = submit(stack.http, slow_ride())
    under_way(stack.http, job)

    def active():
        (tasks,) = json.loads(stack.celery("inspect", "active", "--json", "-t", 2)).values()
        return tasks

    (task,) = until(active, 60)
    assert (task["name"], task["args"]) == ("saccule.advance_run", [stack.run_of(job)])
    stack.http.delete(job)


def test_flower_shows_the_worker_and_its_tasks(stack, tmp_path, monkeypatch):
    pytest.importorskip("flower")
    monkeypatch.setenv("FLOWER_UNAUTHENTICATED_API", "true")
    url = f"http://127.0.0.1:{(port := free_port())}"
    command = [CELERY, "-A", "saccule_workers", "flower", "--address=127.0.0.1", f"--port={port}"]
    with Process(command, tmp_path / "flower.log", **stack.settings):
        until(lambda: status_of(f"{url}/healthcheck") == 200, START_S)

        def names():
            """Flower turns events on within seconds. A task under way by then has no name."""
            predict(stack.http, ride())
            tasks = httpx.get(f"{url}/api/tasks", params={"state": "SUCCESS"}).json()
            return {task["name"] for task in tasks.values()} - {None}

        assert until(names) == {"saccule.advance_run"}
        until(lambda: list(httpx.get(f"{url}/api/workers?status=1").json().values()) == [True])


def test_a_worker_that_stops_for_a_fault_says_so_by_its_status(tmp_path):
    with StockRedis(tmp_path) as store, api_and_worker(tmp_path, store.url) as (_, worker):
        store.client.lpush("saccule:queue:rides", "not JSON")
        assert worker.popen.wait(30) == 1
        assert "Unrecoverable error" in worker.log.read_text()


def test_rabbitmqs_password_and_certificate_are_checked(rabbitmq):
    def check(url):
        nowhere = f"redis://127.0.0.1:{free_port()}"
        diagnosis.check(StoreSettings(redis_url=nowhere, broker_url=url))

    with pytest.raises(diagnosis.UnfitError, match="ACCESS_REFUSED"):
        check(rabbitmq.url.replace("secret", "wrong"))
    tls = f"amqps://saccule:secret@localhost:{rabbitmq.tls_port}//"
    with pytest.raises(diagnosis.UnfitError, match="CERTIFICATE_VERIFY_FAILED"):
        check(tls)
    assert Broker(f"{tls}?ssl_ca_certs={rabbitmq.certificate}").count_messages("live") == 0


def test_only_celerys_public_names_are_imported():
    sources = "".join(path.read_text() for path in (ROOT / "workers").rglob("*.py"))
    modules = set(re.findall(r"^\s*(?:from|import) ((?:celery|kombu)[\w.]*)", sources, re.M))
    assert modules == {"celery", "celery.exceptions", "celery.signals"}


def test_options_on_an_amqps_url(rabbitmq):
    tls = f"amqps://saccule:secret@localhost:{rabbitmq.tls_port}//?ssl_ca_certs={rabbitmq.certificate}"
    broker = Broker(f"{tls}&heartbeat=30&connect_timeout=5&ssl_cert_reqs=required")
    until(lambda: broker.count_messages("live") == 0)
    assert broker.app.conf.broker_heartbeat == 30
    settings = StoreSettings(redis_url=f"redis://127.0.0.1:{free_port()}", broker_url=f"{tls}&a=1")
    with pytest.raises(diagnosis.UnfitError, match="option a is unknown"):
        diagnosis.check(settings)


def test_a_worker_passes_on_calls_and_outlasts_an_alarm(tmp_path):
    with (
        RabbitMq(subfolder(tmp_path, "rabbitmq")) as rabbitmq,
        StockRedis(tmp_path) as store,
        api_and_worker(tmp_path, store.url, broker_url=rabbitmq.url) as (api, worker),
    ):
        broker, job = Broker(rabbitmq.url), submit(api.http, slow_ride())
        under_way(api.http, job)
        with (
            broker.app.connection_for_read() as idle,
            idle.SimpleQueue(broker.app.amqp.queues["queue:live"], no_ack=True) as calls,
        ):
            calls.consumer.consume()

            def all_reach_the_idle_one():
                """RabbitMQ 4 deals one to the busy worker. Between two turns, it may take it."""
                sent = {layout.new_id() for _ in range(4)}
                assert broker.send((run, "live") for run in sent)
                with contextlib.suppress(calls.Empty):
                    while sent:
                        sent.discard(calls.get(timeout=3).payload[0][0])
                return not sent

            assert sum(all_reach_the_idle_one() for _ in range(4)) >= 3
        api.http.delete(job)

        rabbitmq.raise_disk_alarm()
        submit(api.http, ride())
        until(lambda: "The broker hangs" in worker.log.read_text(), 60)
        assert api.http.get("/readyz").status_code == 200
        assert worker.stop() == 0
