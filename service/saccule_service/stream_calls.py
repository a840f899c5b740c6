"""Each call on a stream, from its JSON to its answer. The API and the workers share this."""

from saccule_engine.core.limits import Limits
from saccule_engine.live.budget import BudgetRequest, budget
from saccule_engine.live.cost import CostRequest, cost
from saccule_engine.live.forecast import forecast
from saccule_engine.live.stream import Stream
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.stream_requests import ChunkRequest, ForecastRequest
from saccule_workers.calls import Call, Outcome, Task
from saccule_workers.store.codec import chunk_digest


def read_call(task: Task, body: bytes) -> Call:
    """`read_call(task, body).apply(stream, limits)` gives the answer."""
    return _READERS[task](body)


def _chunk(body: bytes) -> Call:
    request = parse(ChunkRequest, body)
    samples = request.source()

    def apply(stream: Stream, limits: Limits) -> Outcome:
        later, answer = stream.advance(samples, limits, request.ratings)
        return Outcome(answer, later.last_s - stream.last_s, later)

    said = request.model_dump_json(include={"ratings"}) if request.ratings else ""
    return Call("chunk", body, [samples], apply, chunk_digest(samples, said), len(request.ratings))


def _forecast(body: bytes) -> Call:
    request = parse(ForecastRequest, body)
    candidates = request.sources()

    def apply(stream: Stream, limits: Limits) -> Outcome:
        found = forecast(stream, candidates, limits, gradient=request.gradient)
        return Outcome(found, sum(each["duration_s"] for each in found["candidates"]))

    return Call("forecast", body, [source for _, source in candidates], apply)


def _cost(body: bytes) -> Call:
    asked = parse(CostRequest, body)
    return Call("cost", body, [], lambda stream, limits: Outcome(cost(stream, asked, limits)))


def _budget(body: bytes) -> Call:
    asked = parse(BudgetRequest, body)
    return Call("budget", body, [], lambda stream, limits: Outcome(budget(stream, asked, limits)))


def _close(body: bytes) -> Call:
    return Call("close", body, [], lambda stream, limits: Outcome(stream.close(limits)))


_READERS = {
    "chunk": _chunk,
    "forecast": _forecast,
    "cost": _cost,
    "budget": _budget,
    "close": _close,
}
