"""The files that deploy the service, and the ways to install it."""

import contextlib
import json
import os
import re
import shutil
import site
import subprocess
import sys
import tomllib
import venv
from importlib.metadata import distribution
from pathlib import Path

import httpx
import yaml
from packaging.requirements import Requirement
from platformdirs import user_cache_path

from api_tests.calls import EXAMPLE, predict, ride
from api_tests.processes import (
    ROOT,
    SACCULE,
    START_S,
    Process,
    Served,
    StockRedis,
    environment,
    free_port,
    saccule,
    until,
)  # fmt: skip
from saccule_service.api.write_openapi import openapi_yaml
from saccule_service.settings import Settings

PACKAGES = ("engine", "workers", "service", "saccule")
DOCKERFILE = (ROOT / "Dockerfile").read_text()
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
# With each ${NAME:-default} as compose fills it in when NAME is not set.
COMPOSE = re.sub(r"\$\{\w+:-(.*?)\}", r"\1", (ROOT / "docker-compose.yml").read_text())
SERVICES = yaml.safe_load(COMPOSE)["services"]


def test_openapi_yaml_is_not_stale():
    assert (ROOT / "openapi.yaml").read_text() == openapi_yaml(), "run `make openapi`"


def test_compose_keeps_redis_private_and_its_data_in_a_volume():
    assert "ports" not in SERVICES["redis"]
    assert SERVICES["redis"]["volumes"]
    assert "\nUSER saccule" in DOCKERFILE


def test_compose_passes_on_every_setting_that_a_container_can_use():
    fixed_by_commands = {"host", "port", "allow_no_keys"}
    only_for_serve = {
        "data_dir",
        "api_processes",
        "workers",
        "live_workers",
        "redis_max_memory_bytes",
    }
    names = Settings.model_fields.keys() - fixed_by_commands - only_for_serve
    for service in ("api", "worker"):
        assert {f"SACCULE_{name.upper()}" for name in names} <= {*SERVICES[service]["environment"]}


def test_the_image_has_every_extra():
    wanted = re.search(r"pip install .* '\.\[(.*)\]'", DOCKERFILE)[1].split(",")
    assert set(wanted) == PROJECT["optional-dependencies"].keys() - {"dev"}


def test_the_image_compiles_its_kernels_into_the_volume_that_containers_share(tmp_path):
    """No image is built. The user's cache is borrowed, so that this test need not compile."""
    _, *warm_up = json.loads(re.search(r"^RUN (\[.*\])$", DOCKERFILE, re.MULTILINE)[1])
    (volume,) = SERVICES["worker"]["volumes"]
    kept = tmp_path / volume.removeprefix("kernels:/home/saccule/")
    cache = Path(os.environ.get("SACCULE_KERNEL_CACHE_DIR") or user_cache_path("saccule"))
    kept.mkdir(parents=True)
    for kernels in cache.glob("kernels-*"):
        (kept / kernels.name).symlink_to(kernels)

    def cache_log():
        variables = {"HOME": str(tmp_path), "NUMBA_DEBUG_CACHE": "1"}
        return subprocess.check_output([sys.executable, *warm_up], env=variables, text=True)

    cache_log()
    at_a_start = cache_log()
    assert f"data loaded from '{kept}" in at_a_start
    assert "saved" not in at_a_start


def test_the_variables_that_kubernetes_sets_for_a_service_are_no_settings(monkeypatch):
    plain = Settings()
    for service in ("SACCULE", "SACCULE_API", "SACCULE_REDIS", "SACCULE_BROKER"):
        for name in ("PORT", "PORT_80_TCP"):
            monkeypatch.setenv(f"{service}_{name}", "tcp://127.0.0.1:80")
        monkeypatch.setenv(f"{service}_SERVICE_HOST", "127.0.0.2")
        monkeypatch.setenv(f"{service}_SERVICE_PORT", "80")
    assert Settings() == plain
    monkeypatch.setenv("SACCULE_PORT", "8001")
    assert Settings().port == 8001


def test_the_commands_that_compose_names(tmp_path, monkeypatch):
    """No image is built. Only addresses change, to free ports on loopback."""
    monkeypatch.setenv("PATH", f"{Path(SACCULE).parent}{os.pathsep}{os.environ['PATH']}")
    port = str(free_port())

    def local(words):
        return [word.replace("8000", port).replace("0.0.0.0", "127.0.0.1") for word in words]

    assert SERVICES["redis"]["command"][0] == "redis-server"
    with contextlib.ExitStack() as stack:
        store = stack.enter_context(StockRedis(tmp_path, *SERVICES["redis"]["command"][1:]))
        given = SERVICES["api"]["environment"].items()
        settings = {name.removeprefix("SACCULE_").lower(): value or "" for name, value in given}
        settings |= {"redis_disk_dir": tmp_path}
        settings |= {"redis_url": store.url, "port": "tcp://127.0.0.1:80"}  # as Kubernetes does

        def is_healthy(name):
            check = local(SERVICES[name]["healthcheck"]["test"][1:])
            if name == "redis":
                check[1:1] = ["-u", store.url]
            done = subprocess.run(check, env=environment(**settings), capture_output=True)
            return done.returncode == 0

        if shutil.which("redis-cli"):  # the embedded Valkey comes without a client
            assert is_healthy("redis")
        assert not is_healthy("api")
        assert not is_healthy("worker")
        for number, name in enumerate(["api", "worker"]):
            assert SERVICES[name]["environment"]["SACCULE_REDIS_URL"] == "redis://redis:6379/0"
            command = local(SERVICES[name]["command"])
            stack.enter_context(Process(command, tmp_path / f"{number}.log", **settings))
        until(lambda: is_healthy("api") and is_healthy("worker"), START_S)
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=60) as http:
            assert predict(http, ride())["result"]["summary"]["duration_s"] == 20


def installed_paths(requirements, extras=()):
    """What pip would bring for these, and so nothing that only the tests' tools bring."""
    paths = set()
    for wanted in map(Requirement, requirements):
        if not wanted.marker or any(wanted.marker.evaluate({"extra": e}) for e in ("", *extras)):
            found = distribution(wanted.name)
            tops = {file.parts[0] for file in found.files} - {"..", "__pycache__"}
            paths |= set(map(found.locate_file, tops))
            paths |= installed_paths(found.requires or [], wanted.extras)
    return paths


def install(folder, source):
    """The dependencies and the build tools are this environment's, so no network is needed."""
    copy, home = folder / "copy", folder / "env"
    for package in PACKAGES:
        shutil.copytree(ROOT / package, copy / package, ignore=shutil.ignore_patterns("__pyc*"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)

    def run(*command):
        subprocess.run([str(word) for word in command], cwd=copy, check=True)

    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder)
        (wanted,) = folder.glob("*.whl")
    else:
        run("git", "init", "-q")
        run("git", "add", ".")
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qmx")
        wanted = f"git+{copy.as_uri()}"
    venv.create(home, symlinks=True)
    (packages,) = home.glob("lib/*/site-packages")
    borrowed = packages / "borrowed.pth"
    borrowed.write_text(site.getsitepackages()[0])
    flags = ["-q", "--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(home / "bin/python", "-m", "pip", "install", "--no-compile", *flags, wanted)
    shutil.rmtree(copy)
    borrowed.unlink()
    declared = PROJECT["dependencies"]
    for path in installed_paths(declared):
        (packages / path.name).symlink_to(path)
    (record,) = packages.glob("saccule-*.dist-info/RECORD")
    listed = [line.split(",")[0] for line in record.read_text().splitlines()]
    files = [packages / name for name in listed if not name.startswith(("..", "saccule-"))]
    return str(home / "bin/saccule"), {p.relative_to(packages): p.read_bytes() for p in files}


def test_an_install_outside_the_checkout(tmp_path, monkeypatch):
    """One from git has the same files as one from a wheel, so only it need compile and run."""
    (_, from_wheel), (program, from_git) = (install(tmp_path / s, s) for s in ("wheel", "git"))
    assert Path("saccule_workers/store/lua/submit.lua") in from_git
    assert from_wheel == from_git
    assert all(path.parts[0].partition("_")[0] == "saccule" for path in from_wheel)
    for name in ("engine", "workers", "service"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('the user\\'s own module')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    where = {"program": program, "cwd": tmp_path, "kernel_cache_dir": tmp_path / "kernels"}
    printed = saccule("predict", EXAMPLE, "--json", **where)
    assert json.loads(printed.stdout)["summary"]["nausea_percent"] > 1
    with Served(tmp_path, **where) as server:
        assert predict(server.http, ride())["result"]
