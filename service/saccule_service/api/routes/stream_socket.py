"""A stream's messages over a WebSocket. Each gets one answer, in order."""

import contextlib
import time
from functools import partial
from typing import Annotated, Literal

import orjson
from fastapi import APIRouter, Path, WebSocket, WebSocketDisconnect
from pydantic import BaseModel, ConfigDict, Field

from saccule_engine.core.schema import UserModel
from saccule_service.api import bodies
from saccule_service.api.context import CurrentSettings, CurrentStore
from saccule_service.api.middleware import access, observer
from saccule_service.api.prefer import DEFAULT_WAIT_S, preference_of
from saccule_service.api.problems import EXPECTED_ERRORS, problem_for, response
from saccule_service.api.routes.streams import present_state
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.series import Outline
from saccule_service.settings import Settings
from saccule_service.stream_calls import read_call
from saccule_workers.calls import Call
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.store import Store

router = APIRouter()
SUBPROTOCOL = "saccule"


class _Message(BaseModel):
    """Without its `type` and `n`, a message is the body or query of the same HTTP request."""

    model_config = ConfigDict(extra="allow", ser_json_inf_nan="constants")

    type: Literal["chunk", "forecast", "cost", "budget", "state", "close"] = "chunk"


class _Place(UserModel):
    n: int = Field(ge=0, le=10**12)
    minimal: bool | None = None  # left out, it is as `Prefer` said when the socket was opened


@router.websocket("/v1/streams/{id}/ws")
async def stream_socket(
    socket: WebSocket,
    stream_id: Annotated[str, Path(alias="id")],
    store: CurrentStore,
    settings: CurrentSettings,
) -> None:
    try:
        caller = await access.admit(socket)
        await store.streams.read(caller, stream_id)
    except EXPECTED_ERRORS as error:
        await socket.send_denial_response(response(problem_for(error)))
        return
    await socket.accept(SUBPROTOCOL if SUBPROTOCOL in socket.scope["subprotocols"] else None)
    is_minimal = preference_of(socket, settings).is_minimal
    with contextlib.suppress(WebSocketDisconnect):
        while (message := await socket.receive())["type"] == "websocket.receive":
            began, status = time.perf_counter(), 200
            text = message.get("bytes") or (message.get("text") or "").encode()
            try:
                kind, answer = await _answer(text, is_minimal, caller, stream_id, store, settings)
            except EXPECTED_ERRORS as error:
                problem = problem_for(error)
                kind, status = "error", problem.status
                answer = orjson.dumps({"error": problem.model_dump(exclude_none=True)})
            await socket.send_text(f'{{"type":"{kind}",{answer[1:].decode()}')
            latency = socket.app.state.metrics.latency
            observer.record(latency, socket.scope, status, time.perf_counter() - began, "message")
            if kind == "close":
                await store.streams.forget(stream_id)
            if kind == "close" or status == 404:
                await socket.close()
                return


async def _answer(
    text: bytes, is_minimal: bool, caller: Caller, stream_id: str, store: Store, settings: Settings
) -> tuple[str, bytes]:
    await store.spend_request(caller)
    call, n = await bodies.off_the_loop(partial(_call, is_minimal), text)
    if call.task == "state":
        return "state", orjson.dumps(await present_state(stream_id, caller, store, settings))
    answer = await store.streams.call(caller, stream_id, call, DEFAULT_WAIT_S, n)
    return "chunk" if call.kind == "chunk" else call.task, answer


def _call(is_minimal: bool, text: bytes) -> tuple[Call, int | None]:
    outline = Outline(text)
    message = parse(_Message, outline.json)
    own = set(_Place.model_fields) if message.type == "chunk" else set()
    body = outline.with_arrays(message.model_dump_json(exclude={"type", *own}).encode())
    if message.type == "chunk":
        place = parse(_Place, message.model_dump_json(include=own))
        is_minimal = is_minimal if place.minimal is None else place.minimal
        return read_call("minimal_chunk" if is_minimal else "chunk", body), place.n
    if message.type in ("state", "close"):
        parse(UserModel, body)  # it has no fields
    return read_call(message.type, body), None
