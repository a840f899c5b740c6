"""/v1/predictions: one ride in, one result out."""

import asyncio
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import ValidationError

from saccule_engine.core.errors import InputError
from saccule_engine.options import Span
from saccule_service.api import bodies, openapi, problems
from saccule_service.api.context import CurrentSettings, CurrentStore
from saccule_service.api.known_bodies import KnownBodies
from saccule_service.api.middleware.access import CurrentCaller
from saccule_service.api.prefer import DEFAULT_WAIT_S, Prefer
from saccule_service.api.problems import documented
from saccule_service.api.tables import windows_csv, windows_geojson
from saccule_service.schemas.parsing import explain, parse
from saccule_service.schemas.problem import Problem
from saccule_service.schemas.requests import PredictionRequest
from saccule_service.schemas.responses import (
    Detail,
    Prediction,
    download_headers,
    envelope,
    json_response,
)
from saccule_service.schemas.uploads import MOST_RIDE_FILES
from saccule_service.settings import Settings
from saccule_workers.store.refusals import ConflictError
from saccule_workers.submit.callers import Caller
from saccule_workers.submit.store import Store
from saccule_workers.submit.submissions import Submission, Submitter, Task

router = APIRouter(
    prefix="/v1/predictions", tags=["predictions"], responses=documented([401, 403, 422, 429, 503])
)
PredictionId = Annotated[str, Path(alias="id", description="The prediction's id.")]
_GEOJSON = "application/geo+json"
_GEOJSON_RESPONSE = {
    "description": "GeoJSON, as in RFC 7946. A ride with no places gets 422.",
    "content": {_GEOJSON: {"schema": {"type": "object"}}},
}


@router.post(
    "",
    response_model=Prediction,
    response_description="Finished.",
    responses={
        202: {"model": Prediction, "description": "Accepted. Poll the URL in `Location`."},
        **documented([400, 413, 415]),
    },
    openapi_extra=openapi.request_body(PredictionRequest, or_files=True),
)
async def create_prediction(
    request: Request,
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
    settings: CurrentSettings,
    keep_motion: Annotated[
        bool,
        Query(
            description="Keep the motion for as long as the result, so that the `detail` route can "
            "use it."
        ),
    ] = False,
) -> Response:
    """Predict a ride, sent as JSON or files. Waits up to 30 s, unless `Prefer` says otherwise."""
    submit = _submit_upload if bodies.is_upload(request) else _submit_json
    task: Task = "kept_ride" if keep_motion else "ride"
    prediction_id = await submit(request, caller, store.submitter, settings, task)
    prediction = await store.predictions.wait(caller, prediction_id, prefer.wait_s(DEFAULT_WAIT_S))
    location = f"{router.prefix}/{prediction_id}"
    if prefer.wants_no_answer_yet or not prediction.is_finished:
        return json_response(envelope(prediction), 202, location)
    if prediction.failure and prediction.failure.is_bad_input:
        await store.predictions.delete(caller, prediction_id)  # the caller never learns its id
        return problems.response(Problem.of_failure(prediction.failure))
    return json_response(envelope(prediction), 200, location)


@router.get("/{id}", response_model=Prediction, responses=documented([404]))
async def get_prediction(
    prediction_id: PredictionId, caller: CurrentCaller, prefer: Prefer, store: CurrentStore
) -> Response:
    """Get a prediction's status, progress and result. `Prefer: wait=N` waits for it to finish."""
    prediction = await store.predictions.wait(caller, prediction_id, prefer.wait_s(0))
    return json_response(envelope(prediction))


@router.post("/{id}/cancel", response_model=Prediction, responses=documented([404]))
async def cancel_prediction(
    prediction_id: PredictionId, caller: CurrentCaller, store: CurrentStore
) -> Response:
    """Stop a prediction. One that has already finished is not changed."""
    return json_response(envelope(await store.predictions.cancel(caller, prediction_id)))


@router.delete("/{id}", status_code=204, responses=documented([404]))
async def delete_prediction(
    prediction_id: PredictionId, caller: CurrentCaller, store: CurrentStore
) -> None:
    """Stop a prediction, and delete it with its data and its cache entry."""
    await store.predictions.delete(caller, prediction_id)


@router.get(
    "/{id}/windows.csv",
    response_class=StreamingResponse,
    responses={200: openapi.CSV_RESPONSE, **documented([404, 409])},
)
async def get_windows_csv(
    prediction_id: PredictionId, caller: CurrentCaller, store: CurrentStore
) -> Response:
    """Get the windows as a table, with one row for each window."""
    table = windows_csv(await _result_json(store, caller, prediction_id))
    return StreamingResponse(table, 200, download_headers("windows.csv"), "text/csv")


@router.get(
    "/{id}/windows.geojson",
    response_class=StreamingResponse,
    responses={200: _GEOJSON_RESPONSE, **documented([404, 409])},
)
async def get_windows_geojson(
    prediction_id: PredictionId, caller: CurrentCaller, store: CurrentStore
) -> Response:
    """Get the path as a FeatureCollection, with a line and the figures for each window."""
    result_json = await _result_json(store, caller, prediction_id)
    pieces = await asyncio.to_thread(windows_geojson, result_json)
    return StreamingResponse(pieces, 200, download_headers("windows.geojson"), _GEOJSON)


@router.get("/{id}/detail", response_model=Detail, responses=documented([404, 409]))
async def get_detail(
    prediction_id: PredictionId,
    start_s: Annotated[
        float, Query(description="The time in seconds from the ride's first sample.")
    ],
    end_s: Annotated[
        float,
        Query(description="The end of the stretch. Its length is limited as in `options.detail`."),
    ],
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
) -> Response:
    """Get the spikes, prior and posterior in a stretch of a ride sent with `keep_motion`."""
    wait_s = prefer.asked_wait_s or DEFAULT_WAIT_S
    try:
        span = Span(start_s=start_s, end_s=end_s)
        detail = await store.predictions.detail(caller, prediction_id, span, wait_s)
    except ValidationError as error:
        raise InputError("invalid_request", explain(error.errors(), whole="The query")) from None
    return Response(detail, media_type="application/json")


async def _result_json(store: Store, caller: Caller, prediction_id: str) -> bytes:
    prediction = await store.predictions.read(caller, prediction_id)
    if prediction.result_json is None:
        raise ConflictError(
            "no_result", f"The status is {prediction.status}. Windows exist once it has succeeded."
        )
    return prediction.result_json


async def _submit_upload(
    request: Request, caller: Caller, submitter: Submitter, settings: Settings, task: Task
) -> str:
    upload = await bodies.read_upload(request, settings, MOST_RIDE_FILES)
    ride = await asyncio.to_thread(
        Submission.of, upload.source, settings.calibrated(upload.options)
    )
    return (await submitter.submit(caller, [ride], task))[0]


async def _submit_json(
    request: Request, caller: Caller, submitter: Submitter, settings: Settings, task: Task
) -> str:
    known: KnownBodies = request.app.state.known_bodies
    body = await bodies.read_json(request, settings)
    mark = await bodies.off_the_loop(partial(known.mark, caller.owner), body)
    if (digest := known.digest(mark)) and (joined := await submitter.repeat(caller, digest, task)):
        return joined
    ride = await bodies.off_the_loop(partial(_from_json, settings=settings), body)
    del body  # it may be large
    known.remember(mark, ride.digest)
    return (await submitter.submit(caller, [ride], task))[0]


def _from_json(body: bytes, settings: Settings) -> Submission:
    request = parse(PredictionRequest, body)
    settings.check_options(request.options)
    return Submission.of(
        request.source(request.options, settings), settings.calibrated(request.options)
    )
