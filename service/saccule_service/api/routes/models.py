"""/v1/models."""

from fastapi import APIRouter, Depends

from saccule_engine.catalogue import Catalogue, catalogue
from saccule_service.api.middleware.access import identify
from saccule_service.api.problems import documented

router = APIRouter(
    tags=["models"], dependencies=[Depends(identify)], responses=documented([401, 403])
)


@router.get("/v1/models")
async def list_models() -> Catalogue:
    """Each stage's model, with its parameters, its source and the range it is calibrated for."""
    return catalogue()
