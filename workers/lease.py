"""A worker's hold on one run. Every write checks the hold, so a second worker can do no harm."""

from dataclasses import asdict
from typing import Any

import orjson
from redis import Redis

from engine.version import model_version
from workers import layout
from workers.predictions import Failure
from workers.settings import StoreSettings


class LeaseLostError(Exception):
    """The run was canceled or deleted, or another worker has it."""


class Lease:
    def __init__(self, redis: Redis, settings: StoreSettings, run_id: str) -> None:
        self.run_id = run_id
        self._redis = redis
        self._settings = settings
        self._token = layout.new_id()

    def claim(self) -> int:
        """The number of this attempt since the last checkpoint, from 1."""
        return self._call("claim", self._settings.lease_s)

    def renew(self, progress: float = 0.0) -> None:
        self._call("renew", self._settings.lease_s, round(float(progress), 4))

    def record(self) -> dict[str, bytes]:
        return self.get_all("")

    def get_all(self, part: str) -> dict[str, bytes]:
        found: Any = self._redis.hgetall(layout.run_key(self.run_id, part))
        if not found:
            raise LeaseLostError
        return {name.decode(): value for name, value in found.items()}

    def get(self, part: str, number: int) -> bytes:
        found = self._redis.hget(layout.run_key(self.run_id, part), str(number))
        if not isinstance(found, bytes):
            raise LeaseLostError
        return found

    def put(self, part: str, number: int, value: bytes) -> None:
        self._call("put", part, number, value)

    def checkpoint(self, checkpoint: str, state: bytes) -> None:
        self._call("checkpoint", checkpoint, state)

    def succeed(self, result_json: bytes) -> None:
        self._finish("succeeded", result_json)

    def fail(self, failure: Failure) -> None:
        self._finish("failed", orjson.dumps(asdict(failure)))

    def _finish(self, status: str, outcome: bytes) -> None:
        settings = self._settings
        self._call(
            "finish", status, outcome, model_version(), settings.retention_s, settings.cache_ttl_s
        )

    def _call(self, name: str, *args: Any) -> int:
        script = self._redis.register_script(layout.script(name))
        if not (answer := script(args=[self.run_id, self._token, *args])):
            raise LeaseLostError
        return int(answer)
