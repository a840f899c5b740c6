"""A call on a stream, once its JSON has been read. The service reads it; the store applies it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from saccule_engine.core.limits import Limits
from saccule_engine.live.stream import Answer, Stream
from saccule_engine.telemetry.source import Source

Task = Literal["chunk", "minimal_chunk", "forecast", "cost", "budget", "state", "close"]
Kind = Literal["chunk", "forecast", "close"]
_KINDS: dict[Task, Kind] = {"chunk": "chunk", "minimal_chunk": "chunk", "close": "close"}


@dataclass(frozen=True)
class Outcome:
    answer: Answer
    simulated_s: float = 0.0


@dataclass(frozen=True)
class Call:
    """A request that has been read. Only `body` travels to a worker, which reads it again."""

    task: Task
    body: bytes
    sources: Sequence[Source]  # to judge how long it will take
    apply: Callable[[Stream, Limits], Outcome]  # only a chunk changes the stream
    find_digest: Callable[[], str] = str  # of a chunk, to know a repeat by
    ratings: int = 0  # how many it carries

    @cached_property
    def digest(self) -> str:
        return self.find_digest()

    @property
    def kind(self) -> Kind:
        """Calls that change nothing are run and stored as a forecast is."""
        return _KINDS.get(self.task, "forecast")


ReadCall = Callable[[Task, bytes], Call]
