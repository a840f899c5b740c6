"""Turn flags into validated models, and faults into one-line messages."""

import importlib.util
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel, ValidationError

from saccule_service.schemas.parsing import explain

Model = TypeVar("Model", bound=BaseModel)


def fail(message: str, status: int = 1) -> NoReturn:
    print(f"saccule: {message}", file=sys.stderr)
    raise SystemExit(status)


def plot_folder(folder: Path) -> Path:
    """Checked before the work, so that none is lost."""
    if importlib.util.find_spec("matplotlib") is None:
        fail("Pictures need the plot extra. In the checkout, run: pip install '.[plot]'")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        fail(f"Cannot make {folder}: {error.strerror}.")
    return folder


def from_flags(model: type[Model], flags: Mapping[str, Any]) -> Model:
    """Flags that were not given are None, and leave the default or the environment to speak."""
    try:
        return model(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        fail(explain(error.errors()), 2)
