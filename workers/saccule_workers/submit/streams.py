"""Streams, as the API sees them. It holds none of their state, and does none of their work."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Self

from saccule_engine.live.intake import FeedName, by_feed
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.source import Source
from saccule_workers.settings import StoreSettings
from saccule_workers.store import codec, layout
from saccule_workers.store.refusals import (
    FailedError,
    Failure,
    NotFoundError,
    UnavailableError,
    WrongChunkError,
    refusal,
)
from saccule_workers.store.scripts import Scripts
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.events import Events

_MOST_LIVE_SAMPLES = 100_000  # a larger call would hold up other streams, so it waits with rides


@dataclass(frozen=True)
class Call:
    """Making one hashes the samples, so keep a large one off the event loop."""

    task: Literal["chunk", "forecast", "close"]
    request: bytes = b""
    digest: str = ""
    samples: int = 0
    n: int = 0

    @classmethod
    def chunk(cls, n: int, samples: Source) -> Self:
        request = codec.dump_named([(None, samples)])
        return cls("chunk", request, codec.content_digest(request), _samples(samples), n)

    @classmethod
    def forecast(cls, candidates: Sequence[tuple[str | None, Source]]) -> Self:
        samples = sum(_samples(source) for _, source in candidates)
        return cls("forecast", codec.dump_named(candidates), samples=samples)


class Streams:
    def __init__(self, scripts: Scripts, events: Events, settings: StoreSettings) -> None:
        self._scripts = scripts
        self._events = events
        self._settings = settings

    async def open(
        self, caller: Caller, feeds: Mapping[FeedName, Declared], options: Options
    ) -> str:
        stream_id = layout.new_id()
        record = Stream.opened(feeds, options).record.model_dump_json()
        terms = caller.terms(self._settings)
        (word,) = await self._scripts("open_stream", record, id=stream_id, **terms)
        if word != b"accepted":
            raise refusal(word.decode(), self._settings)
        return stream_id

    async def read(self, caller: Caller, stream_id: str) -> tuple[int, bytes]:
        """The next n, and the last chunk's answer, which is empty before the first."""
        found = await self._scripts("read_stream", id=stream_id, owner=caller.owner)
        if not found:
            raise NotFoundError("stream")
        layout.check_format(found[0])
        return int(found[1]), found[2]

    async def call(self, caller: Caller, stream_id: str, call: Call, wait_s: float) -> bytes:
        """The answer, as JSON."""
        given = caller.terms(self._settings) | {
            "id": stream_id,
            "run": layout.new_id(),
            "task": call.task,
            "n": call.n,
            "digest": call.digest,
            "queue": "live" if call.samples <= _MOST_LIVE_SAMPLES else "rides",
        }
        is_sent = False

        async def ask() -> list[bytes]:
            nonlocal is_sent
            reply: list[bytes] = await self._scripts("call_stream", **given) if is_sent else []
            if reply in ([], [b"send"]):
                reply, is_sent = await self._scripts("call_stream", call.request, **given), True
            return reply

        word, *rest = await self._events.wait_for(
            stream_id, ask, lambda reply: reply[0] != b"pending", wait_s, is_brief=True
        )
        if word == b"succeeded":
            return rest[0]
        raise self._error(word.decode(), rest, call)

    def _error(self, word: str, rest: list[bytes], call: Call) -> Exception:
        if word == "newer_format":
            layout.check_format(rest[0])
        match word:
            case "failed":
                return FailedError(Failure.load(rest[0]))
            case "not_found":
                return NotFoundError("stream")
            case "pending":
                message = "No worker has answered yet. Send the same again; it will count once."
                return UnavailableError("not_ready", message)
            case "chunk_differs":
                message = f"Chunk {call.n} has been sent before, with other samples."
                return WrongChunkError(word, message, max(int(rest[0]), call.n + 1))
            case "out_of_order":
                is_old = call.n < int(rest[0])
                cause = (
                    "was counted, but its answer is no longer kept" if is_old else "is too early"
                )
                return WrongChunkError(word, f"Chunk {call.n} {cause}.", int(rest[0]))
        return refusal(word, self._settings)


def _samples(source: Source) -> int:
    return sum(max(map(len, feed.arrays.values())) for feed in by_feed(source).values())
