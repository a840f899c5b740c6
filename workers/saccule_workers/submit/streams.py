"""Streams, as the API sees them. Their state is in Redis, so any process can take the next call."""

import asyncio
import contextlib
import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from redis import OutOfMemoryError

from saccule_engine.core.errors import InputError
from saccule_engine.live.intake import FeedName
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import Declared
from saccule_workers.calls import Call
from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout
from saccule_workers.store.connection import REDIS_ERRORS
from saccule_workers.store.refusals import (
    BusyError,
    FailedError,
    Failure,
    NotFoundError,
    UnavailableError,
    WrongChunkError,
    refusal,
)
from saccule_workers.store.scripts import Scripts
from saccule_workers.store.streams import StoredStream
from saccule_workers.submit import short_calls
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.disk import Disk
from saccule_workers.submit.events import Events
from saccule_workers.submit.meter import Meter
from saccule_workers.submit.outbox import Outbox
from saccule_workers.submit.short_calls import Size, size_of

_DELIVERY_S = 1.0  # that another process gets to send a closing answer and forget the stream


@dataclass
class _Request:
    caller: Caller
    stream_id: str
    call: Call
    n: int | None
    stored: StoredStream | None
    is_queued: bool = False

    def __post_init__(self) -> None:
        """A chunk's repeats have one id, so that they are one piece of work for a worker."""
        content = f"{self.stream_id} {self.n} {self.call.digest}".encode()
        self.id = layout.new_id() if self.n is None else hashlib.sha256(content).hexdigest()[:32]


class Streams:
    def __init__(
        self,
        scripts: Scripts,
        events: Events,
        outbox: Outbox,
        meter: Meter,
        disk: Disk,
        settings: StoreSettings,
    ) -> None:
        self._scripts = scripts
        self._events = events
        self._outbox = outbox
        self._meter = meter
        self._disk = disk
        self._settings = settings
        self._short = short_calls.ShortCalls(settings)
        self.recent = short_calls.RecentStreams()

    async def open(
        self, caller: Caller, feeds: Mapping[FeedName, Declared], options: Options
    ) -> str:
        self._disk.check_room()
        stream_id = layout.new_id()
        record = Stream.opened(feeds, options).record.model_dump_json()
        word = await self._scripts("admit_stream", id=stream_id, **caller.terms(self._settings))
        if word != b"accepted":
            raise refusal(word.decode(), self._settings)
        try:
            if not await self._scripts.on_stream("open", stream_id, record, owner=caller.owner):
                raise refusal("store_full", self._settings)
        except Exception:
            await self._scripts("release_stream", id=stream_id, owner=caller.owner)
            raise
        return stream_id

    async def read(self, caller: Caller, stream_id: str) -> tuple[int, bytes]:
        """The next n, and the last chunk's answer, which is empty before the first."""
        _check_id(stream_id)
        found = await self._scripts.on_stream("last_answer", stream_id, owner=caller.owner)
        if not found:
            raise NotFoundError("stream")
        layout.check_format(found[0])
        return int(found[1]), found[2]

    async def call(
        self, caller: Caller, stream_id: str, call: Call, wait_s: float, n: int | None = None
    ) -> bytes:
        """The answer, as JSON. Once a closing answer has been sent, `forget` the stream."""
        _check_id(stream_id)
        request = _Request(caller, stream_id, call, n, self.recent.pop(caller.owner, stream_id))
        answer = await self._from_recent(request) or await self._events.wait_for(
            stream_id, partial(self._attempt, request), bool, wait_s, is_brief=True
        )
        if not answer:
            message = "No worker has answered yet. Send the same again; it will count once."
            raise UnavailableError("not_ready", message)
        if call.task == "close":
            await self._scripts("release_stream", id=stream_id, owner=caller.owner)
        return answer

    async def forget(self, stream_id: str) -> None:
        with contextlib.suppress(*REDIS_ERRORS):  # then it expires
            await self._scripts.on_stream("forget", stream_id)

    async def _from_recent(self, request: _Request) -> bytes | None:
        """The usual chunk, in one trip to Redis. Only the stored state may refuse a chunk."""
        stored, call = request.stored, request.call
        if stored and stored.next_n == request.n and (size := size_of(call, stored.stream)):
            with contextlib.suppress(InputError, BusyError, UnavailableError):
                self._admit(request)
                return await self._compute(request, stored, size)
        return None

    async def _attempt(self, request: _Request) -> bytes | None:
        """None while a worker has the call."""
        while True:
            word, *rest = await self._scripts.on_stream(
                "read",
                request.stream_id,
                owner=request.caller.owner,
                call=request.id,
                n=request.n,
                digest=request.call.digest,
                version=request.stored.version if request.stored else None,
            )
            if word == b"open":
                request.stored = StoredStream.load(request.stream_id, rest)
            elif word == b"closed" and request.call.task == "close":
                return await self._closing_answer(request, *rest)
            elif word != b"unchanged":
                return self._settled(word.decode(), rest, request.n or 0)
            assert request.stored
            if request.call.task != "close" and not request.is_queued:
                self._admit(request)
            if request.is_queued or not (size := size_of(request.call, request.stored.stream)):
                await self._queue(request)
                return None
            if answer := await self._compute(request, request.stored, size):
                return answer

    def _admit(self, request: _Request) -> None:
        self._meter.check_quota(request.caller)
        if request.call.kind == "chunk":
            self._disk.check_room(len(request.call.body))

    async def _compute(self, request: _Request, stored: StoredStream, size: Size) -> bytes | None:
        """None if another process has changed the stream first."""
        step, task = await self._short.take(stored, request.call, size), request.call.kind
        request.stored = None  # a chunk has changed it, whether or not Redis takes the change
        try:
            if task != "forecast" and not await step.store(
                self._scripts, request.id, needs_room=task == "chunk"
            ):
                return None
        except OutOfMemoryError:
            raise refusal("store_full", self._settings) from None
        used = self._meter.note_call(request.caller, stored.id)
        used.add(step.simulated_s, stored.stream.record.options)
        if task != "close":
            self.recent.keep(request.caller.owner, step.after)
        return step.answer

    async def _queue(self, request: _Request) -> None:
        call = request.call
        # A larger call would hold up other streams, so it waits with the rides.
        queue = "live" if short_calls.count_samples(call) <= short_calls.MOST_SAMPLES else "rides"
        ask = partial(
            self._scripts,
            "queue_call",
            run=request.id,
            stream=request.stream_id,
            task=call.task,
            n=request.n,
            queue=queue,
            **request.caller.terms(self._settings),
        )
        word = await ask() if request.is_queued else b"send"
        if word == b"send":
            word, request.is_queued = await ask(call.body), True
        if word == b"queued":
            self._outbox.post([(request.id, queue)])
            self._meter.note_call(request.caller, request.stream_id)
        elif word != b"pending":
            raise refusal(word.decode(), self._settings)

    async def _closing_answer(
        self, request: _Request, closer: bytes, status: bytes, answer: bytes
    ) -> bytes:
        """Another request's answer is given only if that request died before it could send it."""
        if closer.decode() != request.id:
            await asyncio.sleep(_DELIVERY_S)
            word, *_ = await self._scripts.on_stream(
                "read", request.stream_id, owner=request.caller.owner
            )
            if word != b"closed":
                raise NotFoundError("stream")
        return self._settled(status.decode(), [answer], 0)

    @staticmethod
    def _settled(word: str, rest: list[bytes], n: int) -> bytes:
        match word:
            case "succeeded":
                return rest[0]
            case "failed":
                raise FailedError(Failure.load(rest[0]))
            case "newer_format":
                layout.check_format(rest[0])
            case "chunk_differs":
                message = f"Chunk {n} has been sent before, with other samples."
                raise WrongChunkError(word, message, int(rest[0]))
            case "out_of_order":
                is_old = n < int(rest[0])
                cause = (
                    "was counted, but its answer is no longer kept" if is_old else "is too early"
                )
                raise WrongChunkError(word, f"Chunk {n} {cause}.", int(rest[0]))
        raise NotFoundError("stream")


def _check_id(stream_id: str) -> None:
    """It becomes part of a key's name."""
    if not layout.is_id(stream_id):
        raise NotFoundError("stream")
