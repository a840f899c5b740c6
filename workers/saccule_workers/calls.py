"""A call on a stream, once its JSON has been read. The service reads it; the store applies it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from saccule_engine.core.limits import Limits
from saccule_engine.live.stream import Answer, Stream
from saccule_engine.telemetry.source import Source

Task = Literal["chunk", "forecast", "cost", "budget", "close"]


@dataclass(frozen=True)
class Outcome:
    answer: Answer
    simulated_s: float = 0.0
    later: Stream | None = None  # after a chunk


@dataclass(frozen=True)
class Call:
    """A request that has been read. Only `body` travels to a worker, which reads it again."""

    task: Task
    body: bytes
    sources: Sequence[Source]  # to judge how long it will take
    apply: Callable[[Stream, Limits], Outcome]
    digest: str = ""  # of a chunk, to know a repeat by
    ratings: int = 0  # how many it carries

    @property
    def kind(self) -> Task:
        """A cost and a budget change nothing, so they are run and stored as a forecast is."""
        return "forecast" if self.task in ("cost", "budget") else self.task


ReadCall = Callable[[Task, bytes], Call]
