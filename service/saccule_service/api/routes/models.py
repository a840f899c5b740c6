"""/v1/models."""

from fastapi import APIRouter, Depends
from pydantic import Field

from saccule_engine import catalogue
from saccule_engine.sickness.study_calibration import StudyCalibration
from saccule_service.api.context import CurrentSettings
from saccule_service.api.middleware.access import identify
from saccule_service.api.problems import documented

router = APIRouter(
    tags=["models"], dependencies=[Depends(identify)], responses=documented([401, 403])
)


class Catalogue(catalogue.Catalogue):
    calibration: StudyCalibration | None = Field(
        None, description="The service's default, for requests that send none."
    )


@router.get("/v1/models")
async def list_models(settings: CurrentSettings) -> Catalogue:
    """List each stage's models, with their parameters, sources and calibrated ranges."""
    return Catalogue(**dict(catalogue.catalogue()), calibration=settings.default_calibration)
