"""A call on a stream, as the API and a worker both do it: read, compute, then compare and set."""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

from saccule_engine.core.limits import Limits
from saccule_engine.core.version import model_version
from saccule_engine.live.stream import Stream
from saccule_engine.results.report import as_json
from saccule_workers.calls import Call
from saccule_workers.store.scripts import Scripts


@dataclass(frozen=True)
class StoredStream:
    id: str
    next_n: int
    stamp: str  # new with every chunk, since after a failover one n can name two states
    stream: Stream
    stored_bytes: int

    @classmethod
    def load(cls, stream_id: str, reply: Sequence[bytes]) -> Self:
        """From what follows 'open' in the reply of streams/read.lua."""
        next_n, stamp, record, state = reply[:4]
        return cls(stream_id, int(next_n), stamp.decode(), Stream.load(record, state), len(state))

    @property
    def version(self) -> str:
        return f"{self.next_n}:{self.stamp}"

    def take(self, call: Call, limits: Limits) -> "Step":
        """After a chunk, only the step's `after` describes the stream, which has changed."""
        outcome = call.apply(self.stream, limits)
        after, blobs = self, []
        if call.kind == "chunk":
            blobs, stamp = [*self.stream.dump()], f"{random.getrandbits(64):x}"
            after = type(self)(self.id, self.next_n + 1, stamp, self.stream, len(blobs[1]))
        head = {"id": self.id, "next_n": after.next_n, "model_version": model_version()}
        return Step(call, self, after, as_json(head | outcome.answer), blobs, outcome.simulated_s)


@dataclass(frozen=True)
class Step:
    """A call that has been computed, and is not stored yet."""

    call: Call
    before: StoredStream
    after: StoredStream
    answer: bytes
    blobs: list[bytes]
    simulated_s: float

    def store(self, scripts: Scripts, call_id: str, **given: Any) -> Any:
        """True unless the stream has changed since it was read."""
        return scripts.on_stream(
            self.call.kind,
            self.before.id,
            self.answer,
            *self.blobs,
            call=call_id,
            version=self.before.version,
            stamp=self.after.stamp,
            digest=self.call.digest,
            **given,
        )
