"""A real `saccule serve` on loopback, with a data folder that goes when it stops."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import httpx

from api_tests.processes import START_S, Served, until

JSON = {"Content-Type": "application/json"}
WAIT = {"Prefer": "wait=300"}


@contextlib.contextmanager
def serving(**settings: object) -> Iterator[Any]:
    with tempfile.TemporaryDirectory() as folder, Served(Path(folder), **settings) as server:
        until(lambda: _warm_workers(server) == len(server.children("worker")), START_S, "workers")
        yield server


def _warm_workers(server: Any) -> int:
    ready = server.http.get("/readyz").json()
    return int(ready["workers"] + ready["live_workers"])


def succeeded(response: httpx.Response) -> httpx.Response:
    """So that a quick refusal cannot pass for a quick answer."""
    if response.status_code != 200 or b'"status":"succeeded"' not in response.content[:200]:
        raise RuntimeError(f"{response.status_code}: {response.text[:500]}")
    return response
