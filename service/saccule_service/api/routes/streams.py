"""/v1/streams: a ride that is still going on."""

from functools import partial
from typing import Annotated, Any

import orjson
from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import BaseModel, Field
from starlette.background import BackgroundTask

from saccule_engine.core.notices import Notice
from saccule_engine.live.budget import Budget, BudgetRequest
from saccule_engine.live.cost import CostRequest
from saccule_engine.results.summary import Summary
from saccule_engine.telemetry.report import InputReport
from saccule_service.api import bodies, openapi
from saccule_service.api.context import CurrentSettings, CurrentStore
from saccule_service.api.middleware.access import CurrentCaller
from saccule_service.api.prefer import DEFAULT_WAIT_S, Prefer
from saccule_service.api.problems import documented
from saccule_service.schemas.forecasts import Cost, Forecast
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.responses import MainWindows, Windows, json_response
from saccule_service.schemas.stream_requests import ChunkRequest, ForecastRequest, StreamRequest
from saccule_service.settings import Settings
from saccule_service.stream_calls import read_call
from saccule_workers.calls import Task
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.store import Store

router = APIRouter(
    prefix="/v1/streams", tags=["streams"], responses=documented([401, 403, 422, 429, 503])
)
StreamId = Annotated[str, Path(alias="id", description="The stream's id.")]
_WITH_BODY = [400, 413, 415]
_MINIMAL_APPLIED = {"Preference-Applied": "return=minimal"}


class StreamPosition(BaseModel):
    id: str
    next_n: int = Field(description="The number of the next chunk.")


class StreamSoFar(StreamPosition):
    input: InputReport | None = Field(
        description="How the samples are read. It is null until a second of them has come."
    )
    virtual_input: InputReport | None
    warnings: list[Notice]


class Stream(StreamSoFar):
    """An open stream."""

    idle_expiry_s: int = Field(description="The stream is deleted this long after its last chunk.")
    summary: Summary | None = Field(
        description="The summary so far. It is null before the first chunk."
    )


class StreamAnswer(StreamSoFar):
    """The windows that a chunk completed, and the summary so far."""

    model_version: str
    summary: Summary
    windows: Windows


class MinimalAnswer(StreamPosition):
    """The answer to a chunk with `Prefer: return=minimal`. `GET` gives the summary."""

    model_version: str
    windows: MainWindows
    warnings: list[Notice] = Field(description="Those that no earlier answer has carried.")


class StreamForecast(StreamPosition, Forecast):
    """This answer is computed from the stream's state before chunk `next_n`."""

    model_version: str


class StreamCost(StreamPosition, Cost):
    """This answer is computed from the stream's state before chunk `next_n`."""

    model_version: str


class StreamBudget(StreamPosition, Budget):
    """This answer is computed from the stream's state before chunk `next_n`."""

    model_version: str


class CostQuery(CostRequest, strict=False):
    """A query's numbers come as text."""


class BudgetQuery(BudgetRequest, strict=False):
    """A query's numbers come as text."""


@router.post(
    "",
    status_code=201,
    response_model=Stream,
    responses=documented(_WITH_BODY),
    openapi_extra=openapi.request_body(StreamRequest),
)
async def open_stream(
    request: Request, caller: CurrentCaller, store: CurrentStore, settings: CurrentSettings
) -> Response:
    """Open a stream. A WebSocket at `/v1/streams/{id}/ws` carries the same messages as below."""
    asked = await bodies.from_json(request, settings, lambda body: parse(StreamRequest, body))
    feeds, options = asked.feeds(settings), settings.calibrated(asked.options)
    stream_id = await store.streams.open(caller, feeds, options)
    return json_response(_state(stream_id, 0, b"", settings), 201, f"{router.prefix}/{stream_id}")


@router.get("/{id}", response_model=Stream, responses=documented([404]))
async def get_stream(
    stream_id: StreamId, caller: CurrentCaller, store: CurrentStore, settings: CurrentSettings
) -> Response:
    """Get the number of the next chunk, and the summary so far."""
    return json_response(await present_state(stream_id, caller, store, settings))


@router.put(
    "/{id}/chunks/{n}",
    response_model=StreamAnswer | MinimalAnswer,
    responses=documented([*_WITH_BODY, 404, 409]),
    openapi_extra=openapi.request_body(ChunkRequest),
)
async def put_chunk(
    stream_id: StreamId,
    n: Annotated[int, Path(ge=0, le=10**12, description="The chunk's number, counting from 0.")],
    request: Request,
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
    settings: CurrentSettings,
) -> Response:
    """Add samples. It is safe to repeat: a repeat gets the same answer, and counts once."""
    task: Task = "minimal_chunk" if prefer.is_minimal else "chunk"
    call = await bodies.from_json(request, settings, partial(read_call, task))
    answer = await store.streams.call(caller, stream_id, call, _wait_s(prefer), n)
    return _answer(answer, None if _has_summary(answer) else _MINIMAL_APPLIED)


@router.post(
    "/{id}/forecast",
    response_model=StreamForecast,
    responses=documented([*_WITH_BODY, 404]),
    openapi_extra=openapi.request_body(ForecastRequest),
)
async def forecast_stream(
    stream_id: StreamId,
    request: Request,
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
    settings: CurrentSettings,
) -> Response:
    """Predict what each candidate would add, without neural noise. The stream is not changed."""
    call = await bodies.from_json(request, settings, partial(read_call, "forecast"))
    return _answer(await store.streams.call(caller, stream_id, call, _wait_s(prefer)))


@router.get("/{id}/cost", response_model=StreamCost, responses=documented([404]))
async def get_cost(
    stream_id: StreamId,
    asked: Annotated[CostQuery, Query()],
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
) -> Response:
    """Get the dose on level ground as a planner's quadratic cost. The stream is not changed."""
    call = read_call("cost", asked.model_dump_json().encode())
    return _answer(await store.streams.call(caller, stream_id, call, _wait_s(prefer)))


@router.get("/{id}/budget", response_model=StreamBudget, responses=documented([404]))
async def get_budget(
    stream_id: StreamId,
    asked: Annotated[BudgetQuery, Query()],
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
) -> Response:
    """Ask how gently to drive to keep this rider under a MISC. The stream is not changed."""
    call = read_call("budget", asked.model_dump_json().encode())
    return _answer(await store.streams.call(caller, stream_id, call, _wait_s(prefer)))


@router.delete("/{id}", response_model=StreamAnswer, responses=documented([404]))
async def close_stream(
    stream_id: StreamId, caller: CurrentCaller, prefer: Prefer, store: CurrentStore
) -> Response:
    """Get the last windows and the final summary, and delete the stream."""
    call = read_call("close", b"")
    response = _answer(await store.streams.call(caller, stream_id, call, _wait_s(prefer)))
    response.background = BackgroundTask(store.streams.forget, stream_id)
    return response


async def present_state(
    stream_id: str, caller: Caller, store: Store, settings: Settings
) -> dict[str, Any]:
    next_n, last = await store.streams.read(caller, stream_id)
    if last and not _has_summary(last):
        last = await store.streams.call(caller, stream_id, read_call("state", b""), DEFAULT_WAIT_S)
        next_n = orjson.loads(last)["next_n"]
    return _state(stream_id, next_n, last, settings)


def _has_summary(answer: bytes) -> bool:
    """It comes straight after the stream's id, n and model version."""
    return b'"summary":' in answer[:200]


def _state(stream_id: str, next_n: int, last_answer: bytes, settings: Settings) -> dict[str, Any]:
    last = orjson.loads(last_answer) if last_answer else {"warnings": []}
    so_far = {name: last.get(name) for name in ("summary", "input", "virtual_input", "warnings")}
    return {"id": stream_id, "next_n": next_n, "idle_expiry_s": settings.stream_idle_s, **so_far}


def _wait_s(prefer: Prefer) -> float:
    """A call has no 202, so `respond-async` means nothing here."""
    return prefer.asked_wait_s or DEFAULT_WAIT_S


def _answer(json: bytes, headers: dict[str, str] | None = None) -> Response:
    return Response(json, headers=headers, media_type="application/json")
