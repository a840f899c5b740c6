import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect, sync_playwright

from api_tests.clients.inputs import KEY, ONE_STREAM_KEY
from api_tests.processes import ROOT, Served

PATIENCE_MS = 120_000


@pytest.fixture(autouse=True)
def _no_outside_key(monkeypatch):
    monkeypatch.delenv("SACCULE_API_KEY", raising=False)


@pytest.fixture(scope="session")
def site():
    """The origin of another web site, which serves examples/."""
    handler = partial(SimpleHTTPRequestHandler, directory=ROOT / "examples")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="session")
def keyed(tmp_path_factory, site):
    """A server that wants a key, gives each key one stream, and lets `site` call it."""
    settings = {"api_keys": f"{KEY},{ONE_STREAM_KEY}", "key_max_streams": 1, "cors_origins": site}
    with Served(tmp_path_factory.mktemp("keyed"), **settings) as server:
        yield server


# Not for the session: Playwright's event loop would be in the way of later tests that start one.
@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "google-chrome"])), None)
    if not program:
        pytest.skip("Chromium is not installed")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def tab(browser):
    """An empty tab. A script's error or a breach of the security policy fails the test."""
    faults = []
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.on("weberror", lambda fault: faults.append(fault.error.stack))
        context.on("console", lambda said: "Policy" in said.text and faults.append(said.text))
        yield context.new_page()
    assert not faults


@pytest.fixture
def page(tab, served):
    tab.goto(served.url)
    return tab
