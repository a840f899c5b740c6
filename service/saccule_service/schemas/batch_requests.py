"""From a batch's JSON or files to its items. One that cannot be used fails alone."""

from typing import Annotated, Any

from pydantic import (
    ConfigDict,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

from saccule_engine.comparison.rides import labelled
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.schema import UserModel
from saccule_engine.options import Options
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import Budget
from saccule_engine.telemetry.formats.fleet_files import with_a_ride_for_each_vehicle
from saccule_engine.telemetry.formats.grouping import rides_in
from saccule_engine.telemetry.routes.alternatives import with_a_ride_for_each_route
from saccule_engine.telemetry.source import Source
from saccule_service.schemas.parsing import explain, parse
from saccule_service.schemas.requests import EXAMPLE_MOTION, LONGEST_NAME, NamedRide
from saccule_service.schemas.series import Outline
from saccule_service.schemas.uploads import Upload
from saccule_workers.store.layout import Label
from saccule_workers.store.refusals import Failure

Item = tuple[Label, Source | Failure]


class BatchRide(NamedRide):
    """One of a batch's rides. Without `group`, it and `pair` are found from the names."""

    group: str | None = Field(
        None, max_length=LONGEST_NAME, description="Which variant it is, for the comparison."
    )
    pair: str | None = Field(
        None, max_length=LONGEST_NAME, description="Which journey it is, in every variant."
    )


def _or_failure(given: Any, validate: ValidatorFunctionWrapHandler) -> BatchRide | Item:
    try:
        ride: BatchRide = validate(given)
    except ValidationError as error:
        cause = InputError("invalid_request", explain(error.errors(), whole="The item"))
        return _label(given if isinstance(given, dict) else {}), Failure.of(cause)
    return ride


def _label(fields: dict[str, Any]) -> Label:
    texts = {name: fields.get(name) for name in ("name", "group", "pair")}
    return {
        name: text[:LONGEST_NAME] if text and isinstance(text, str) else None
        for name, text in texts.items()
    }


class BatchRequest(UserModel):
    """Many rides, with the same options."""

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"items": [{"name": "swell", "motion": EXAMPLE_MOTION}]}]}
    )

    items: list[Annotated[BatchRide, WrapValidator(_or_failure)]] = Field(min_length=1)
    options: Options = Options()


def items_from_json(body: bytes | Outline, limits: Limits) -> tuple[list[Item], Options]:
    outline = body if isinstance(body, Outline) else Outline(body)
    if count := outline.count("items"):
        _check_count(count, limits)
    request = parse(BatchRequest, outline)
    limits.check_options(request.options)
    given: list[BatchRide | Item] = list(request.items)
    items = [_item(r, request.options, limits) if isinstance(r, BatchRide) else r for r in given]
    return _completed(items), request.options


def _item(ride: BatchRide, options: Options, limits: Limits) -> Item:
    try:
        return _label(vars(ride)), ride.source(options, limits)
    except InputError as error:
        return _label(vars(ride)), Failure.of(error)


def _completed(items: list[Item]) -> list[Item]:
    """Give each item a name, a group and a pair, where it came without."""
    named = [own | {"name": own["name"] or f"item {at}"} for at, (own, _) in enumerate(items)]
    return [
        (own | {"group": group, "pair": pair}, ride)
        for own, (group, pair), (_, ride) in zip(named, labelled(named), items, strict=True)
    ]


def items_from_upload(upload: Upload, limits: Limits) -> tuple[list[Item], Options]:
    if upload.source.virtual:
        raise InputError(
            "invalid_request", "A batch takes no `virtual_file`. Send VR rides as JSON."
        )
    rides = rides_in(upload.source.files, Budget(limits.max_body_bytes))
    _check_count(len(rides), limits)
    declared = DeclaredForFiles(**upload.source.declared.model_dump(exclude_none=True))
    rides = with_a_ride_for_each_route(rides, declared, limits)
    _check_count(len(rides), limits)
    rides = with_a_ride_for_each_vehicle(rides, declared, limits, most=limits.max_batch_items)
    _check_count(len(rides), limits)
    items: list[Item] = [
        (_label({"name": name[-LONGEST_NAME:]}), Source(declared, files)) for name, files in rides
    ]
    return _completed(items), upload.options


def _check_count(count: int, limits: Limits) -> None:
    if not count:
        raise InputError("empty", "The files hold no ride. Send the sensors' tables too.")
    if count > limits.max_batch_items:
        raise InputError(
            "limit_exceeded",
            f"The batch has {count:,} rides, and the limit is {limits.max_batch_items:,}. "
            "Split it.",
        )
