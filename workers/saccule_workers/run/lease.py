"""A worker's hold on one run. Every write checks the hold, so a second worker can do no harm."""

from itertools import chain
from typing import Any

from redis import Redis

from saccule_workers.store import codec, layout
from saccule_workers.store.scripts import Scripts
from saccule_workers.store.usage import Used


class LeaseLostError(Exception):
    """The run was canceled or deleted, or another worker has it."""


class Lease:
    def __init__(self, redis: Redis, scripts: Scripts, run_id: str) -> None:
        self.run_id = run_id
        self.redis = redis
        self.scripts = scripts
        self.used = Used()  # charged to the run's owner with the checkpoint, result or answer
        self.next_queue: str | None = None  # where the run waits for its next turn
        self._token = layout.new_id()
        self._puts = 0

    def claim(self) -> dict[str, bytes]:
        """The run's record. Its `attempts` count from 1 since the last checkpoint."""
        flat = self._call("claim")
        return {name.decode(): value for name, value in zip(flat[::2], flat[1::2], strict=True)}

    def renew(self, progress: float = 0.0) -> bool:
        """Whether a call on a stream is waiting for a worker."""
        return bool(self._call("renew", progress=round(float(progress), 4)) == 2)

    def source(self) -> dict[str, bytes]:
        """Piece by piece, so that Redis can answer others meanwhile."""
        names: Any = self.redis.hkeys(self.scripts.key("run", self.run_id, "source"))
        if not names:
            raise LeaseLostError
        return codec.join([name.decode() for name in names], lambda name: self.get("source", name))

    def get(self, part: str, name: int | str) -> bytes:
        found = self.redis.hget(self.scripts.key("run", self.run_id, part), str(name))
        if not isinstance(found, bytes):
            raise LeaseLostError
        return found

    def put(self, part: str, number: int, value: bytes) -> None:
        self._call("put", value, part=part, name=number)
        self._puts += 1

    def checkpoint(self, checkpoint: str, state: bytes) -> None:
        self.next_queue = self._call("checkpoint", checkpoint, state, **vars(self.used)).decode()

    def finish(self, status: str, **fields: bytes | str) -> None:
        self._call("finish", *chain(*fields.items()), status=status, **vars(self.used))

    def end_call(self) -> None:
        self._call("end_call", **vars(self.used))

    def _call(self, script: str, /, *blobs: bytes | str, **given: Any) -> Any:
        hold = {"run": self.run_id, "token": self._token, "puts": self._puts}
        reply = self.scripts(script, *blobs, **hold, **given)
        if not reply:
            raise LeaseLostError
        return reply
