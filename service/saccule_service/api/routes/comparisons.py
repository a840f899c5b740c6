"""/v1/comparisons: compare results that are not in one batch."""

import asyncio

from fastapi import APIRouter, Request, Response

from saccule_engine.comparison.answer import Comparison
from saccule_service.api import bodies, openapi
from saccule_service.api.context import CurrentSettings
from saccule_service.api.middleware.access import CurrentCaller
from saccule_service.api.problems import documented
from saccule_service.schemas.comparisons import ComparisonRequest, comparison_of
from saccule_service.schemas.responses import json_response

router = APIRouter(
    prefix="/v1/comparisons",
    tags=["batches"],
    responses=documented([400, 401, 403, 413, 415, 422, 429, 503]),
)


@router.post("", response_model=Comparison, openapi_extra=openapi.request_body(ComparisonRequest))
async def create_comparison(
    request: Request, caller: CurrentCaller, settings: CurrentSettings
) -> Response:
    """Compare summaries that you send back. Nothing is simulated or stored."""
    body = await bodies.read_json(request, settings)
    return json_response(await asyncio.to_thread(comparison_of, body, settings))
