"""How a number appears in a summary."""

from typing import Any

import numpy as np
import orjson
from numpy.typing import ArrayLike
from pydantic import BaseModel

Shown = dict[str, Any]
"""A part of an answer, with the fields of its model. Building the model would slow each chunk."""


def figure(value: Any) -> float:
    """With the very digits that it would have in a window."""
    digits = orjson.dumps(np.float32(value), option=orjson.OPT_SERIALIZE_NUMPY)
    return np.nan if digits == b"null" else float(digits)


def figures(values: ArrayLike) -> list[float]:
    """As `figure`, for a row of numbers at once."""
    digits = orjson.dumps(np.array(values, np.float32), option=orjson.OPT_SERIALIZE_NUMPY)
    return [np.nan if each is None else each for each in orjson.loads(digits)]


class Interval(BaseModel):
    low: float
    high: float


class PerAxis(BaseModel):
    """On `ros` axes: forward, left and up."""

    x: float
    y: float
    z: float
