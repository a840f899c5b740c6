"""Each call on a stream, from its JSON to its answer. The API and the workers share this."""

from collections.abc import Callable
from functools import partial

from saccule_engine.core.limits import Limits
from saccule_engine.live.budget import BudgetRequest, budget
from saccule_engine.live.cost import CostRequest, cost
from saccule_engine.live.forecast import forecast
from saccule_engine.live.stream import Stream
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.series import Outline
from saccule_service.schemas.stream_requests import ChunkRequest, ForecastRequest
from saccule_workers.calls import Call, Outcome, Task
from saccule_workers.store.codec import chunk_digest


def read_call(task: Task, body: bytes | Outline) -> Call:
    """`read_call(task, body).apply(stream, limits)` gives the answer."""
    return _READERS[task](body if isinstance(body, Outline) else Outline(body))


def _chunk(body: Outline, *, is_minimal: bool = False) -> Call:
    request = parse(ChunkRequest, body)
    samples, ratings = request.source(), request.ratings

    def apply(stream: Stream, limits: Limits) -> Outcome:
        before_s = stream.last_s
        answer = stream.advance(samples, limits, ratings, is_minimal=is_minimal)
        return Outcome(answer, stream.last_s - before_s)

    def digest() -> str:
        return chunk_digest(
            samples, request.model_dump_json(include={"ratings"}) if ratings else ""
        )

    task: Task = "minimal_chunk" if is_minimal else "chunk"
    return Call(task, body.whole, [samples], apply, digest, len(ratings))


def _forecast(body: Outline) -> Call:
    request = parse(ForecastRequest, body)
    candidates = request.sources()

    def apply(stream: Stream, limits: Limits) -> Outcome:
        found = forecast(stream, candidates, limits, gradient=request.gradient)
        return Outcome(found, sum(each["duration_s"] for each in found["candidates"]))

    return Call("forecast", body.whole, [source for _, source in candidates], apply)


def _cost(body: Outline) -> Call:
    asked = parse(CostRequest, body)
    return Call("cost", body.whole, [], lambda stream, limits: Outcome(cost(stream, asked, limits)))


def _budget(body: Outline) -> Call:
    asked = parse(BudgetRequest, body)
    return Call(
        "budget", body.whole, [], lambda stream, limits: Outcome(budget(stream, asked, limits))
    )


def _state(body: Outline) -> Call:
    return Call("state", body.whole, [], lambda stream, limits: Outcome(stream.so_far(limits)))


def _close(body: Outline) -> Call:
    return Call("close", body.whole, [], lambda stream, limits: Outcome(stream.close(limits)))


_READERS: dict[Task, Callable[[Outline], Call]] = {
    "chunk": _chunk,
    "minimal_chunk": partial(_chunk, is_minimal=True),
    "state": _state,
    "forecast": _forecast,
    "cost": _cost,
    "budget": _budget,
    "close": _close,
}
