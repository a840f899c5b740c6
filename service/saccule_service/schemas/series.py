"""Arrays of samples in JSON. Long ones go straight to NumPy, with no Python float for each."""

import re
import secrets
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import AfterValidator, BaseModel, Field, ValidationError, ValidationInfo

from saccule_engine.core.arrays import Floats
from saccule_engine.telemetry.recording import ROLES

Model = TypeVar("Model", bound=BaseModel)
_LONG_BODY_BYTES, _LONG_ARRAY_BYTES = 2**16, 2**10
_NAMES = "|".join({"time_s", *(role.rpartition(".")[2] for role in ROLES)})
_OPENING = re.compile(rf'"(?:{_NAMES})"\s{{0,9}}:\s{{0,9}}\['.encode())


def _put_back(series: list[float], info: ValidationInfo) -> Any:
    return info.context.pop(series[0], series) if info.context and len(series) == 1 else series


Series = Annotated[list[float], Field(fail_fast=True), AfterValidator(_put_back)]


def as_array(series: list[float] | Floats) -> Floats:
    return series if isinstance(series, np.ndarray) else np.fromiter(series, float, len(series))


def validate_json(model: type[Model], json: bytes | str) -> Model:
    """As `model.model_validate_json`, which has the last word on any body that is not plain."""
    if isinstance(json, bytes) and len(json) > _LONG_BODY_BYTES:
        rest, arrays = _taken_out(json)
        try:
            found = model.model_validate_json(rest, context=arrays) if arrays else None
        except ValidationError:
            found = None
        if found and not arrays:  # each was put back, and so stood where a Series does
            return found
    return model.model_validate_json(json)


def _taken_out(json: bytes) -> tuple[bytes, dict[float, Floats]]:
    """The body with a ticket in place of each long array of numbers, and the arrays by ticket."""
    import simdjson

    parser, view, first_ticket = simdjson.Parser(), memoryview(json), secrets.randbits(52)
    pieces: list[bytes | memoryview] = []
    arrays: dict[float, Floats] = {}
    copied = searched = 0
    while (opening := _OPENING.search(json, searched)) and (
        searched := json.find(b"]", opening.end())
    ) > 0:
        begin = opening.end()
        if searched - begin < _LONG_ARRAY_BYTES:
            continue
        try:
            array: Any = parser.parse(view[begin - 1 : searched + 1])
            numbers = array.as_buffer(of_type="d")
        except (ValueError, TypeError, RuntimeError):
            return json, {}
        del array  # the parser is free again only then
        ticket = first_ticket + len(arrays)
        arrays[ticket] = np.frombuffer(numbers)
        pieces += [view[copied:begin], b"%d" % ticket]
        copied = searched
    return b"".join([*pieces, view[copied:]]), arrays
