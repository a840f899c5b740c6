"""/v1/batches: many rides in, ranked."""

import asyncio
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from pydantic import BaseModel, Field

from saccule_engine.comparison.answer import Comparison
from saccule_engine.comparison.compare import compare_items
from saccule_engine.comparison.figures import check_field
from saccule_service.api import bodies, openapi
from saccule_service.api.context import CurrentSettings, CurrentStore
from saccule_service.api.middleware.access import CurrentCaller
from saccule_service.api.prefer import Prefer
from saccule_service.api.problems import documented
from saccule_service.api.tables import summary_csv
from saccule_service.schemas.batch_requests import BatchRequest, items_from_json, items_from_upload
from saccule_service.schemas.comparisons import FIELD
from saccule_service.schemas.responses import (
    Brief,
    Envelope,
    download_headers,
    envelope,
    json_response,
)
from saccule_service.schemas.uploads import MOST_FILES_PER_ITEM
from saccule_workers.submit import batches
from saccule_workers.submit.predictions import Status

_EVERY_ITEM = 10**9

router = APIRouter(
    prefix="/v1/batches", tags=["batches"], responses=documented([401, 403, 422, 429, 503])
)
BatchId = Annotated[str, Path(alias="id", description="The batch's id.")]


class BatchItem(Envelope):
    """A prediction. `GET /v1/predictions/{id}` gives its windows."""

    name: str
    group: str | None = Field(None, description="Its variant: as sent, or found from its name.")
    pair: str | None = Field(None, description="Its journey: as sent, or found from its name.")
    result: Brief | None


class Batch(BaseModel):
    id: str
    status: Status = Field(
        description="Once all items have ended: `canceled` if any was, else `succeeded` if any did."
    )
    progress: float = Field(description="The share of the work that is done, from 0 to 1.")
    total: int
    counts: dict[Status, int]
    items: list[BatchItem] = Field(
        description="One page of the items, in the order in which they were sent."
    )
    next_offset: int | None = Field(description="The offset of the next page, if there is one.")


@dataclass(frozen=True)
class _Page:
    offset: int
    limit: int


async def _page(
    offset: Annotated[
        int, Query(ge=0, le=_EVERY_ITEM, description="The number of items to skip.")
    ] = 0,
    limit: Annotated[
        int, Query(ge=0, le=1000, description="The largest number of items to return.")
    ] = 100,
) -> _Page:
    return _Page(offset, limit)


Page = Annotated[_Page, Depends(_page)]


@router.post(
    "",
    status_code=202,
    response_model=Batch,
    response_description="Accepted. Poll the URL in `Location`.",
    responses={
        200: {"model": Batch, "description": "It finished within `Prefer: wait=N`."},
        **documented([400, 413, 415]),
    },
    openapi_extra=openapi.request_body(BatchRequest, or_files=True),
)
async def create_batch(
    request: Request,
    caller: CurrentCaller,
    page: Page,
    prefer: Prefer,
    store: CurrentStore,
    settings: CurrentSettings,
) -> Response:
    """Predict many rides, sent as JSON, files or a zip. One that cannot be used fails alone."""
    if bodies.is_upload(request):
        upload = await bodies.read_upload(
            request, settings, MOST_FILES_PER_ITEM * settings.max_batch_items
        )
        items, options = await asyncio.to_thread(items_from_upload, upload, settings)
    else:
        items, options = await bodies.from_json(
            request, settings, lambda b: items_from_json(b, settings)
        )
    batch_id = await store.batches.submit(caller, items, settings.calibrated(options))
    batch = await store.batches.wait(caller, batch_id, prefer.wait_s(0), page.offset, page.limit)
    status = 200 if prefer.asked_wait_s and batch.is_finished else 202
    return json_response(_shown(batch, page), status, f"{router.prefix}/{batch_id}")


@router.get("/{id}", response_model=Batch, responses=documented([404]))
async def get_batch(
    batch_id: BatchId, caller: CurrentCaller, page: Page, prefer: Prefer, store: CurrentStore
) -> Response:
    """Get a batch's progress and a page of results. `Prefer: wait=N` waits for it to finish."""
    batch = await store.batches.wait(caller, batch_id, prefer.wait_s(0), page.offset, page.limit)
    return json_response(_shown(batch, page))


@router.post("/{id}/cancel", response_model=Batch, responses=documented([404]))
async def cancel_batch(
    batch_id: BatchId, caller: CurrentCaller, page: Page, store: CurrentStore
) -> Response:
    """Stop the items that have not finished. The others keep their results."""
    await store.batches.cancel(caller, batch_id)
    batch = await store.batches.read(caller, batch_id, page.offset, page.limit)
    return json_response(_shown(batch, page))


@router.delete("/{id}", status_code=204, responses=documented([404]))
async def delete_batch(batch_id: BatchId, caller: CurrentCaller, store: CurrentStore) -> None:
    """Stop a batch, and delete it with its items and their cache entries."""
    await store.batches.delete(caller, batch_id)


@router.get(
    "/{id}/summary.csv",
    response_class=Response,
    responses={200: openapi.CSV_RESPONSE, **documented([404])},
)
async def get_summary_csv(
    batch_id: BatchId,
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
    order: Annotated[
        Literal["msi", "ranking"],
        Query(description="Sort the rows by `msi_percent`, or by the comparison's ranking."),
    ] = "msi",
) -> Response:
    """Get one row for each item, the most sickening first. Items with no result come last."""
    batch = await store.batches.wait(caller, batch_id, prefer.wait_s(0), 0, _EVERY_ITEM)
    table = await asyncio.to_thread(summary_csv, batch, by_ranking=order == "ranking")
    return Response(table, 200, download_headers("summary.csv"), "text/csv")


@router.get("/{id}/comparison", response_model=Comparison, responses=documented([404]))
async def get_comparison(
    batch_id: BatchId,
    caller: CurrentCaller,
    prefer: Prefer,
    store: CurrentStore,
    field: Annotated[str | None, Query(description=FIELD)] = None,
) -> Response:
    """Compare each group with the first. Items that have not finished are listed as left out."""
    if field:
        check_field(field)  # before any wait
    batch = await store.batches.wait(caller, batch_id, prefer.wait_s(0), 0, _EVERY_ITEM)
    found = await asyncio.to_thread(lambda: compare_items(batch.parsed_items(), field or None))
    return json_response(found)


def _shown(batch: batches.Batch, page: _Page) -> dict[str, Any]:
    end, counts = page.offset + page.limit, batch.counts
    named = list(zip(batch.labels, batch.items, strict=True))
    return {
        "id": batch.id,
        "status": batch.status,
        "progress": batch.progress,
        "total": len(named),
        "counts": {status: counts[status] for status in get_args(Status)},
        "items": [label | envelope(item) for label, item in named[page.offset : end]],
        "next_offset": end if end < len(named) else None,
    }
