"""A worker's hold on one run. Every write checks the hold, so a second worker can do no harm."""

from itertools import chain
from typing import Any

from redis import Redis

from saccule_engine.options import Options
from saccule_workers.store import codec, layout
from saccule_workers.store.scripts import Scripts


class LeaseLostError(Exception):
    """The run was canceled or deleted, or another worker has it."""


class Lease:
    def __init__(self, redis: Redis, scripts: Scripts, run_id: str) -> None:
        self.run_id = run_id
        self.redis = redis
        self._scripts = scripts
        self._token = layout.new_id()
        self._used = {"simulated_s": 0.0, "charged_s": 0.0}

    def claim(self) -> dict[str, bytes]:
        """The run's record. Its `attempts` count from 1 since the last checkpoint."""
        flat = self._call("claim")
        return {name.decode(): value for name, value in zip(flat[::2], flat[1::2], strict=True)}

    def renew(self, progress: float = 0.0) -> bool:
        """Whether live work is waiting for a worker."""
        return bool(self._call("renew", progress=round(float(progress), 4)) == 2)

    def count(self, simulated_s: float, options: Options) -> None:
        """Charged to the run's owner with the next checkpoint, result or answer."""
        weight = options.afferents / Options().afferents * options.cost
        self._used["simulated_s"] += float(simulated_s)
        self._used["charged_s"] += float(simulated_s) * weight

    def source(self) -> dict[str, bytes]:
        """Piece by piece, so that Redis can answer others meanwhile."""
        names: Any = self.redis.hkeys(layout.key("run", self.run_id, "source"))
        if not names:
            raise LeaseLostError
        return codec.join([name.decode() for name in names], lambda name: self.get("source", name))

    def get(self, part: str, name: int | str) -> bytes:
        found = self.redis.hget(layout.key("run", self.run_id, part), str(name))
        if not isinstance(found, bytes):
            raise LeaseLostError
        return found

    def put(self, part: str, number: int, value: bytes) -> None:
        self._call("put", value, part=part, name=number)

    def checkpoint(self, checkpoint: str, state: bytes) -> None:
        self._call("checkpoint", checkpoint, state, **self._used)

    def finish(self, status: str, **fields: bytes | str) -> None:
        self._call("finish", *chain(*fields.items()), status=status, **self._used)

    def answer(self, status: str, outcome: bytes, record: str = "", state: bytes = b"") -> None:
        """End a call on a stream."""
        self._call("answer_call", outcome, record, state, status=status, **self._used)

    def _call(self, script: str, /, *blobs: bytes | str, **given: Any) -> Any:
        reply = self._scripts(script, *blobs, run=self.run_id, token=self._token, **given)
        if not reply:
            raise LeaseLostError
        return reply
