"""A real `saccule serve` on loopback, with a data folder that goes when it stops."""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
import psutil
from redis import Redis

ROOT = Path(__file__).parents[1]
RELEASED = "048a000"
JSON = {"Content-Type": "application/json"}
WAIT = {"Prefer": "wait=300"}


@dataclass(frozen=True)
class Server:
    pid: int
    url: str
    http: httpx.Client

    def children(self, role: str = "") -> list[Any]:
        """`role` is api, worker or valkey."""
        found = psutil.Process(self.pid).children()
        return [each for each in found if role in each.cmdline() or each.name().startswith(role)]

    def processor_s(self, role: str) -> float:
        return float(sum(sum(process.cpu_times()[:2]) for process in self.children(role)))

    def redis(self) -> Any:
        return Redis.from_url(self.children("worker")[0].environ()["SACCULE_REDIS_URL"])


def released_source() -> Path:
    """The released commit, to compare with. It runs on this environment's packages."""
    folder = Path(sys.prefix) / f"released-{RELEASED}"
    if not folder.exists():
        packed = subprocess.check_output(["git", "archive", RELEASED], cwd=ROOT)
        folder.mkdir()
        subprocess.run(["tar", "-x"], input=packed, cwd=folder, check=True)
    return folder


def environment(*, released: bool) -> dict[str, str]:
    """For a Python process that runs today's source, or the released commit's."""
    root = released_source() if released else ROOT
    folders = [root / name for name in ("", "engine", "workers", "service")]
    paths = [*map(str, folders), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}


@contextlib.contextmanager
def serving(*, released: bool = False, **settings: object) -> Iterator[Server]:
    given = {"workers": 1, "live_workers": 0, "api_processes": 1, "port": 0} | settings
    env = environment(released=released)
    env |= {f"SACCULE_{name.upper()}": str(value) for name, value in given.items()}
    command = [sys.executable, "-P", "-m", "saccule_service", "serve"]
    with tempfile.TemporaryDirectory() as folder, (log := Path(folder, "log")).open("w") as out:
        process = subprocess.Popen(
            [*command, "--data-dir", folder], env=env, stdout=out, stderr=out
        )
        try:
            while not (ready := re.search(r"ready at (http://[\d.:]+)", log.read_text())):
                if process.poll() is not None:
                    raise RuntimeError(log.read_text())
                time.sleep(0.03)
            with httpx.Client(base_url=ready[1], timeout=400) as http:
                server = Server(process.pid, ready[1], http)
                while _warm_workers(http) < len(server.children("worker")):
                    time.sleep(0.03)
                yield server
        finally:
            process.terminate()
            process.wait()


def _warm_workers(http: httpx.Client) -> int:
    ready = http.get("/readyz").json()
    return int(ready["workers"] + ready["live_workers"])


def succeeded(response: httpx.Response) -> httpx.Response:
    """So that a quick refusal cannot pass for a quick answer."""
    if response.status_code != 200 or b'"status":"succeeded"' not in response.content[:200]:
        raise RuntimeError(f"{response.status_code}: {response.text[:500]}")
    return response
