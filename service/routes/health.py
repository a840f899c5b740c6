"""/healthz and /readyz."""

from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from service.context import CurrentStore
from service.problems import ProblemError, documented

router = APIRouter(tags=["operation"])


class Health(BaseModel):
    status: Literal["ok"]


class Readiness(Health):
    workers: int = Field(description="Warm workers.")


@router.get("/healthz")
async def get_health() -> Health:
    """This process is alive. It does not look at Redis, so an outage restarts no API."""
    return Health(status="ok")


@router.get("/readyz", responses=documented([503]))
async def get_readiness(store: CurrentStore) -> Readiness:
    """Redis answers, and a worker has its kernels compiled."""
    workers = await store.warm_workers()
    if not workers:
        raise ProblemError(503, "no_worker", "No worker is warm. Start one, or wait for it.")
    return Readiness(status="ok", workers=len(workers))
