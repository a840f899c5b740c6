"""The request to compare results that the caller holds."""

from typing import Any

from pydantic import BaseModel, Field

from saccule_engine.comparison.compare import compare_items
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.schema import UserModel
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.requests import LONGEST_NAME
from saccule_service.schemas.series import Outline

FIELD = (
    "A number in `summary`, such as `msdv.y`. The default is `outlook.nausea_percent_60_min`, or "
    "`vr.fms_mean` if all the rides are VR."
)
_MOST_ITEMS = 100_000
_OUTLINE_ROOM = 3  # a summary has far more fields than a request for a ride


class HeldResult(BaseModel):
    summary: dict[str, Any]
    input: dict[str, Any] | None = None


class HeldError(BaseModel):
    detail: str


class HeldItem(BaseModel):
    """A batch's item, or a prediction with a name. Its other fields are ignored."""

    name: str = Field(max_length=4 * LONGEST_NAME)
    group: str | None = Field(None, max_length=4 * LONGEST_NAME)
    pair: str | None = Field(None, max_length=4 * LONGEST_NAME)
    status: str | None = None
    result: HeldResult | None = None
    error: HeldError | None = None


class ComparisonRequest(UserModel):
    """Results from any batches or predictions, such as today's and those of the last release."""

    items: list[HeldItem] = Field(min_length=1, max_length=_MOST_ITEMS, fail_fast=True)
    field: str | None = Field(None, description=FIELD)


def comparison_of(body: bytes, limits: Limits) -> dict[str, Any]:
    request = parse(ComparisonRequest, Outline(body, room=_OUTLINE_ROOM))
    if len(request.items) > (most := 2 * limits.max_batch_items):
        raise InputError(
            "limit_exceeded",
            f"There are {len(request.items):,} items, and the limit is {most:,}. Compare fewer.",
        )
    return compare_items([item.model_dump() for item in request.items], request.field)
