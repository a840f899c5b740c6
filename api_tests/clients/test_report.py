"""`saccule predict --report` and `--server`."""

import json
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from api_tests.calls import EXAMPLE
from api_tests.clients.inputs import KEY, MARKUP_NAME, swell_csv, write_rides
from api_tests.clients.viewer import (
    coloured_pixels,
    download,
    expect_answer,
    expect_spikes,
    press,
    ranking,
)
from api_tests.processes import environment, free_port, saccule
from saccule import Client


def test_a_report_works_offline_and_has_the_spikes_that_a_server_gives(tab, served, tmp_path):
    report = tmp_path / "ride.html"
    result = json.loads(saccule("predict", EXAMPLE, "--json", "--report", report).stdout)
    asked = []
    tab.on("request", lambda request: asked.append(request.url))
    tab.context.set_offline(True)
    tab.goto(report.as_uri())
    expect_answer(tab, result["summary"])
    expect(tab.locator(".heading h2")).to_have_text(EXAMPLE.name)
    assert coloured_pixels(tab, "Conflict") > 300
    assert json.loads(download(tab, "JSON")) == result

    tab.locator(".held button").last.click()
    slider = tab.get_by_label("Second", exact=True)
    second = int(slider.input_value())
    with Client(served.url) as client:
        kept = client.predict(EXAMPLE, keep_motion=True)
        expect_spikes(tab, client.detail(kept["id"], start_s=second, end_s=second + 1))
    slider.fill(str(second + 1))
    expect(tab.get_by_text("not in the report")).to_be_visible()
    assert [url for url in asked if not url.startswith("blob:")] == [report.as_uri()]


def test_a_folder_on_a_server_gives_a_comparison_and_a_bad_ride_fails_alone(tab, keyed, tmp_path):
    folder = write_rides(tmp_path / "rides")
    (folder / MARKUP_NAME).write_bytes(swell_csv(peak=1))
    flags = ["--server", keyed.url, "--report", "all.html"]
    (folder / "all.html").write_text("An earlier report, which is no ride.")
    done = saccule("predict", ".", *flags, cwd=folder, api_key=KEY)
    assert done.returncode == 1
    assert [line.split(":")[1] for line in done.stderr.splitlines()[:-1]] == [" nameless.csv"]
    tab.goto((folder / "all.html").as_uri())
    expect(ranking(tab)).to_have_text(["rough.csv", MARKUP_NAME, "calm.csv"])
    expect(tab.get_by_label("Left out")).to_contain_text("nameless.csv")
    assert MARKUP_NAME in tab.title()
    press(tab, "rough.csv")
    expect(tab.locator(".spikes")).to_be_visible()


def test_a_server_does_the_work_without_numba_here(served):
    flags = ["predict", EXAMPLE, "--json", "--server", served.url, "--seed", "5"]
    command = [sys.executable, "-X", "importtime", "-m", "saccule_service", *flags]
    done = subprocess.run(command, capture_output=True, text=True, env=environment(), check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert imported & {"httpx", "numba", "celery"} == {"httpx"}
    with Client(served.url) as client:
        assert json.loads(done.stdout) == client.predict(EXAMPLE, options={"seed": 5})["result"]


def test_a_server_that_refuses_or_is_absent_is_explained(keyed):
    absent = f"http://127.0.0.1:{free_port()}"
    for url, words in [(keyed.url, "SACCULE_API_KEY"), (absent, f"{absent} did not answer")]:
        done = saccule("predict", EXAMPLE, EXAMPLE.parent, "--server", url)
        assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
        assert words in done.stderr


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--report", "ride.csv"], "such as ride.html"),
        (["--report", "missing/ride.html"], "Choose another folder"),
        (["--server", "localhost:8000"], "with http://"),
        (["--virtual", "--virtual-file", "ride.csv"], "Give one of them"),
    ],
)
def test_a_slip_is_caught_before_any_work(tmp_path, flags, words):
    (tmp_path / "ride.csv").write_bytes(swell_csv())
    done = saccule("predict", "ride.csv", *flags, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert (tmp_path / "ride.csv").read_bytes() == swell_csv()
