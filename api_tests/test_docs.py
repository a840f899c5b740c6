"""The manual's links resolve, its guides run, and its quoted answers are today's."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from api_tests.processes import ROOT, SACCULE, Served, environment

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
GUIDES = ROOT / "docs/guides"
DEFAULT_URL = "http://127.0.0.1:8000"
NUMBER = r"\d+(?:\.\d+)?"


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_resolve(page):
    for link in re.findall(r"]\((?!http)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readmes_figures_are_those_of_the_validation_page():
    section = re.search(r"## How far to trust it(.*?)\n## ", prose(PAGES[0]), re.DOTALL)[1]
    validation = prose(ROOT / "docs/validation.md")
    assert set(re.findall(NUMBER, section)) <= set(re.findall(NUMBER, validation))


def assert_rounds_to(actual, shown):
    if isinstance(shown, dict):
        for name, value in shown.items():
            assert_rounds_to(actual[name], value)
    else:  # another processor's noise differs a little
        assert actual == (pytest.approx(shown, rel=0.05) if shown else shown)


def test_the_readmes_answer_is_the_real_one(served):
    ride = {"file": (ROOT / "examples/synthetic_ride.csv").read_bytes()}
    summary = served.http.post("/v1/predictions", files=ride).json()["result"]["summary"]
    assert_rounds_to(summary, json.loads(*blocks(PAGES[0], "json")))


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    subprocess.run([sys.executable, ROOT / "examples/make_demo_data.py", folder], check=True)
    return folder


def run_line(line, folder):
    path = {"PATH": f"{Path(SACCULE).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(
        line, shell=True, capture_output=True, text=True, cwd=folder, env=environment() | path
    )
    assert done.returncode == (3 if "status 3" in line else 0), (line, done.stderr)
    return " ".join(done.stdout.split())


@pytest.mark.parametrize("name", ["compare", "vr", "study"])
def test_a_guides_commands_give_the_answers_that_it_quotes(name, demo, tmp_path):
    page = GUIDES / f"{name}.md"
    _setup, *steps = blocks(page, "sh")
    lines = "".join(steps).splitlines()
    on_a_server = [line for line in lines if line.startswith(("saccule serve", "curl"))]
    said = " ".join(run_line(line, demo) for line in lines if line not in on_a_server)
    for quoted in re.findall(r"^> (.*)", page.read_text(), re.MULTILINE):
        found = re.search(f"({NUMBER})".join(map(re.escape, re.split(NUMBER, quoted))), said)
        assert found, quoted
        shown = [float(number) for number in re.findall(NUMBER, quoted)]
        assert [float(number) for number in found.groups()] == pytest.approx(shown, rel=0.05)
    if on_a_server and shutil.which("curl"):
        serve, request = on_a_server
        with Served(tmp_path, *serve.split()[2:], cwd=demo) as server:
            answer = json.loads(run_line(request.replace(DEFAULT_URL, server.url), demo))
        assert answer["result"]["summary"]["calibration"]["condition"] == "soft"


def test_the_vehicles_guide_runs(served):
    names = {}
    exec("".join(blocks(GUIDES / "vehicle.md", "python")).replace(DEFAULT_URL, served.url), names)
    names["model"].close()
    assert names["budget"]["status"] == "ok"
    assert names["forecast"]["kindest"] == 1
    assert names["profile"]["ratings"] == 1
