"""/v1/predictions: one ride in, one result out."""

import asyncio
from typing import Annotated

from fastapi import APIRouter, Path, Request, Response
from fastapi.responses import StreamingResponse

from service import bodies, openapi
from service.context import CurrentSettings, CurrentStore
from service.prefer import Prefer
from service.problems import Problem, documented
from service.requests import PredictionRequest
from service.responses import Prediction, envelope, json_response
from service.settings import Settings
from service.tables import windows_csv
from service.validation import parse
from workers.predictions import Submission
from workers.refusals import ConflictError

DEFAULT_WAIT_S = 30.0
_MOST_FILES = 32

router = APIRouter(prefix="/v1/predictions", tags=["predictions"], responses=documented([422, 503]))
PredictionId = Annotated[str, Path(alias="id", description="The prediction's id.")]


@router.post(
    "",
    response_model=Prediction,
    response_description="Finished.",
    responses={
        202: {"model": Prediction, "description": "Accepted. Poll the URL in `Location`."},
        **documented([400, 413, 415, 429]),
    },
    openapi_extra=openapi.request_body(PredictionRequest, or_files=True),
)
async def create_prediction(
    request: Request, prefer: Prefer, store: CurrentStore, settings: CurrentSettings
) -> Response:
    """Predict a ride, sent as JSON or files. Waits up to 30 s, unless `Prefer` says otherwise."""
    prediction_id = await store.predictions.submit(await _submission(request, settings))
    prediction = await store.predictions.wait(prediction_id, prefer.wait_s(DEFAULT_WAIT_S))
    location = f"{router.prefix}/{prediction_id}"
    if prefer.wants_no_answer_yet or not prediction.is_finished:
        return json_response(envelope(prediction), 202, location)
    if prediction.failure and prediction.failure.is_bad_input:
        await store.predictions.delete(prediction_id)  # the caller never learns its id
        return Problem.of_failure(prediction.failure).response()
    return json_response(envelope(prediction), 200, location)


@router.get("/{id}", response_model=Prediction, responses=documented([404]))
async def get_prediction(
    prediction_id: PredictionId, prefer: Prefer, store: CurrentStore
) -> Response:
    """Its status, progress and result. With `Prefer: wait=N`, waits for it to finish."""
    return json_response(envelope(await store.predictions.wait(prediction_id, prefer.wait_s(0))))


@router.post("/{id}/cancel", response_model=Prediction, responses=documented([404]))
async def cancel_prediction(prediction_id: PredictionId, store: CurrentStore) -> Response:
    """Stop it. One that has finished stays as it is."""
    return json_response(envelope(await store.predictions.cancel(prediction_id)))


@router.delete("/{id}", status_code=204, responses=documented([404]))
async def delete_prediction(prediction_id: PredictionId, store: CurrentStore) -> None:
    """Stop it, and forget it, its data and its cache entry."""
    await store.predictions.delete(prediction_id)


@router.get(
    "/{id}/windows.csv",
    response_class=StreamingResponse,
    responses={200: openapi.CSV_RESPONSE, **documented([404, 409])},
)
async def get_windows_csv(prediction_id: PredictionId, store: CurrentStore) -> Response:
    """The windows as a table, one row each."""
    prediction = await store.predictions.read(prediction_id)
    if prediction.result_json is None:
        raise ConflictError(
            "no_result", f"The status is {prediction.status}. Windows exist once it is succeeded."
        )
    headers = {"Content-Disposition": 'attachment; filename="windows.csv"'}
    return StreamingResponse(windows_csv(prediction.result_json), 200, headers, "text/csv")


async def _submission(request: Request, settings: Settings) -> Submission:
    if bodies.is_upload(request):
        upload = await bodies.read_upload(request, settings, _MOST_FILES)
        return await asyncio.to_thread(Submission.of, upload.source, upload.options)
    return await asyncio.to_thread(_from_json, await bodies.read_json(request, settings), settings)


def _from_json(body: bytes, settings: Settings) -> Submission:
    request = parse(PredictionRequest, body)
    settings.check_options(request.options)
    return Submission.of(request.source(request.options, settings), request.options)
