"""Turn flags into validated models, and faults into one-line messages."""

import sys
from collections.abc import Mapping
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel, ValidationError

from service.validation import explain

Model = TypeVar("Model", bound=BaseModel)


def fail(message: str, status: int = 1) -> NoReturn:
    print(f"saccule: {message}", file=sys.stderr)
    raise SystemExit(status)


def from_flags(model: type[Model], flags: Mapping[str, Any]) -> Model:
    """Flags that were not given are None, and leave the default or the environment to speak."""
    try:
        return model(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        fail(explain(error.errors()), 2)
