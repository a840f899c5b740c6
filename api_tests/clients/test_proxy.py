"""SACCULE_ROOT_PATH, behind nginx with the block that the docs give."""

import json
import re
import shutil

import httpx
import pytest
from playwright.sync_api import expect
from websockets.sync.client import connect

from api_tests.calls import ASYNC, EXAMPLE, PLAIN, ride, swell
from api_tests.clients.viewer import choose
from api_tests.processes import ROOT, Process, Served, free_port, saccule, status_of, until
from saccule import Client

BLOCK = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/settings.md").read_text(), re.DOTALL)[1]
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@pytest.fixture(scope="module")
def behind(tmp_path_factory):
    if not shutil.which("nginx"):
        pytest.skip("nginx is not installed")
    with Served(tmp_path_factory.mktemp("behind"), root_path="/saccule/") as server:
        yield server


@pytest.fixture(scope="module", params=["/", ""], ids=["stripped", "kept"])
def origin(request, behind, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("nginx"), free_port()
    block = BLOCK.replace("http://127.0.0.1:8000/", behind.url + request.param)
    paths = "".join(f"{kind}_temp_path {folder};" for kind in TEMPORARY)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ access_log off; {paths} server {{ listen 127.0.0.1:{port}; {block} }} }}"
    )
    with Process(["nginx", "-e", "stderr", "-c", folder / "nginx.conf"], folder / "nginx.log"):
        until(lambda: status_of(f"http://127.0.0.1:{port}/saccule/healthz") == 200, what="nginx")
        yield f"http://127.0.0.1:{port}"


def test_every_location_leads_back_through_the_proxy(origin):
    with httpx.Client(base_url=origin, headers=ASYNC) as http:
        bodies = {"predictions": ride(), "batches": {"items": [{"motion": swell()}]}, "streams": {}}
        for kind, body in bodies.items():
            made = http.post(f"/saccule/v1/{kind}", json=body)
            assert made.headers["location"] == f"/saccule/v1/{kind}/{made.json()['id']}"
            assert http.get(made.headers["location"]).json()["id"] == made.json()["id"]
        assert http.get("/saccule/v1/models/?a=b").headers["location"] == "/saccule/v1/models?a=b"
        assert http.get("/saccule/openapi.json").json()["servers"] == [{"url": "/saccule"}]


def test_the_python_client_and_a_websocket(origin):
    samples = {"acceleration": swell(3)["acceleration"]}
    with Client(f"{origin}/saccule") as client:
        assert client.predict(EXAMPLE)["status"] == "succeeded"
        with client.stream(motion={"sample_rate_hz": 10, **PLAIN}) as stream:
            answer = stream.send(motion=samples)
            with connect(f"ws{origin[4:]}/saccule/v1/streams/{stream.id}/ws") as socket:
                socket.send(json.dumps({"n": 0, "motion": samples}))
                assert json.loads(socket.recv())["windows"] == answer["windows"]


def test_the_page_and_the_api_reference(origin, tab):
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    tab.goto(f"{origin}/saccule")
    choose(tab, {"ferry.csv": EXAMPLE.read_bytes()})
    expect(tab.locator(".spikes")).to_be_visible()
    tab.get_by_role("link", name="API reference").click()
    expect(tab.get_by_text("/v1/models").first).to_be_visible()
    assert all(url.startswith((f"{origin}/saccule", "data:")) for url in asked)


def test_probes_need_no_prefix(behind):
    assert behind.http.get("/readyz").status_code == 200


@pytest.mark.parametrize("path", ["https://example.com/saccule", "/v1", "/a/../b"])
def test_a_prefix_that_cannot_work_is_refused_at_the_start(path):
    done = saccule("api", root_path=path)
    assert done.returncode == 2
    assert "like /saccule" in done.stderr
