"""/healthz, /readyz and /metrics."""

from typing import Literal

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4
from pydantic import BaseModel, Field

from saccule_service.api.context import CurrentStore
from saccule_service.api.middleware.access import identify
from saccule_service.api.problems import documented
from saccule_service.schemas.problem import ProblemError
from saccule_workers.store.connection import REDIS_ERRORS
from saccule_workers.warm_up import is_warm

router = APIRouter(tags=["operation"], responses=documented([403]))


class Health(BaseModel):
    status: Literal["ok"]


class Readiness(Health):
    workers: int = Field(description="The number of ready workers that take any work.")
    live_workers: int = Field(
        description="The number of ready workers that are reserved for streams."
    )


@router.get("/healthz")
async def get_health() -> Health:
    """Check that this process is alive. Redis is not checked, so its outage restarts no API."""
    return Health(status="ok")


@router.get("/readyz", responses=documented([503]))
async def get_readiness(store: CurrentStore) -> Readiness:
    """Check that Redis answers, and that this process and a worker have compiled kernels."""
    workers = (await store.usage()).warm_workers
    if all(worker.is_live_only for worker in workers):
        raise ProblemError(503, "no_worker", "No worker is ready. Start one, or wait for it.")
    if not is_warm.is_set():
        raise ProblemError(503, "not_ready", "This process is compiling its kernels. Wait for it.")
    live = sum(worker.is_live_only for worker in workers)
    return Readiness(status="ok", workers=len(workers) - live, live_workers=live)


@router.get(
    "/metrics",
    response_class=PlainTextResponse,
    dependencies=[Depends(identify)],
    responses=documented([401]),
)
async def get_metrics(request: Request, store: CurrentStore) -> Response:
    """Get the metrics for Prometheus. This works even while Redis is down."""
    try:
        usage = await store.usage()
    except REDIS_ERRORS:
        usage = None
    return Response(request.app.state.metrics.text(usage), media_type=CONTENT_TYPE_PLAIN_0_0_4)
