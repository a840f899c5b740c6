"""pydantic's errors as short sentences, without the input."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from saccule_engine.core.errors import InputError, quoted
from saccule_service.schemas.series import RIGHT_SHAPE, Outline, validate_json

Model = TypeVar("Model", bound=BaseModel)
_MOST_ERRORS = 5
_OBJECTS_OF_SAMPLES = {
    "motion", "virtual_motion", "acceleration", "angular_velocity", "position", "orientation",
    "euler_deg", "velocity",
}  # fmt: skip
_REWORDED = {
    "extra_forbidden": "unknown field; remove it, or check its spelling against /docs",
    "finite_number": "NaN and infinity are not allowed; remove the sample or give a finite number",
    "missing": "this field is required",
}


def parse(model: type[Model], json: bytes | str | Outline, name: str = "") -> Model:
    """`name` says where the JSON came from, if it was not a whole body."""
    try:
        return validate_json(model, json)
    except ValidationError as error:
        errors = error.errors(include_input=False, include_url=False, include_context=False)
        message = explain(errors, name)
        if not name and any(map(_is_wrong_shape, errors[:_MOST_ERRORS])):
            message += f" {RIGHT_SHAPE}"
        raise InputError("invalid_request", message) from None


def _is_wrong_shape(error: Mapping[str, Any]) -> bool:
    """A list stands where the body, a motion or its axes should."""
    place = error["loc"]
    return error["type"] == "model_type" and (not place or place[-1] in _OBJECTS_OF_SAMPLES)


def explain(errors: Sequence[Mapping[str, Any]], name: str = "", whole: str = "The body") -> str:
    sentences = []
    for error in errors[:_MOST_ERRORS]:
        place = _path([name, *error["loc"]]) or whole
        cause = _REWORDED.get(error["type"], error["msg"].removeprefix("Value error, "))
        sentences.append(f"{place}: {cause}.")
    if len(errors) > _MOST_ERRORS:
        sentences.append(f"And {len(errors) - _MOST_ERRORS:,} more.")
    return " ".join(sentences)


def _path(steps: Sequence[str | int]) -> str:
    path = ""
    for step in steps:
        if isinstance(step, int):
            path += f"[{step}]"
        elif step:
            path += "." + (step if step.isidentifier() and len(step) < 48 else quoted(step))
    return path.removeprefix(".")
