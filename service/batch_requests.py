"""From a batch's JSON or files to its items. One that cannot be used fails alone."""

from typing import Annotated, Any

from pydantic import (
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from engine.errors import InputError
from engine.options import Options
from engine.schema import UserModel
from engine.telemetry.formats.file import Budget
from engine.telemetry.formats.grouping import rides_in
from engine.telemetry.source import Source
from service.bodies import Upload
from service.requests import EXAMPLE_MOTION, LONGEST_NAME, NamedRide
from service.settings import Settings
from service.validation import explain, parse
from workers.batches import Item
from workers.refusals import Failure
from workers.submissions import Submission


def _or_failure(given: Any, validate: ValidatorFunctionWrapHandler) -> NamedRide | Item:
    try:
        ride: NamedRide = validate(given)
    except ValidationError as error:
        name = given.get("name") if isinstance(given, dict) else None
        cause = InputError("invalid_request", explain(error.errors(), whole="The item"))
        return name[:LONGEST_NAME] if isinstance(name, str) else "", Failure.of(cause)
    return ride


class BatchRequest(UserModel):
    """Many rides, with the same options."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"items": [{"name": "swell", "motion": EXAMPLE_MOTION}]}]}
    )

    items: list[Annotated[NamedRide, WrapValidator(_or_failure)]] = Field(min_length=1)
    options: Options = Options()


def items_from_json(body: bytes, settings: Settings) -> list[Item]:
    request = parse(BatchRequest, body)
    settings.check_options(request.options)
    _check_count(len(request.items), settings)
    given: list[NamedRide | Item] = list(request.items)
    items = [_item(r, request.options, settings) if isinstance(r, NamedRide) else r for r in given]
    return [(name or f"item {index}", ride) for index, (name, ride) in enumerate(items)]


def _item(ride: NamedRide, options: Options, settings: Settings) -> Item:
    try:
        return ride.name or "", Submission.of(ride.source(options, settings), options)
    except InputError as error:
        return ride.name or "", Failure.of(error)


def items_from_upload(upload: Upload, settings: Settings) -> list[Item]:
    if upload.source.virtual:
        raise InputError(
            "invalid_request", "A batch takes no `virtual_file`. Send VR rides as JSON."
        )
    rides = rides_in(upload.source.files, Budget(settings.max_body_bytes))
    _check_count(len(rides), settings)
    return [
        (name[-LONGEST_NAME:], Submission.of(Source(upload.source.declared, files), upload.options))
        for name, files in rides
    ]


def _check_count(count: int, settings: Settings) -> None:
    if not count:
        raise InputError("empty", "The files hold no ride. Send the sensors' tables too.")
    if count > settings.max_batch_items:
        raise InputError(
            "limit_exceeded",
            f"The batch has {count:,} rides, and the limit is {settings.max_batch_items:,}. "
            "Split it.",
        )
