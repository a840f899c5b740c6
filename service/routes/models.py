"""/v1/models."""

from fastapi import APIRouter

from engine.catalogue import Catalogue, catalogue

router = APIRouter(tags=["models"])


@router.get("/v1/models")
async def list_models() -> Catalogue:
    """Each stage's model, with its parameters, its source and the range it is calibrated for."""
    return catalogue()
