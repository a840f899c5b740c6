"""How a number appears in a summary."""

from typing import Any

import numpy as np
import orjson
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats


def figure(value: Any) -> float:
    """With the very digits that it would have in a window."""
    digits = orjson.dumps(np.float32(value), option=orjson.OPT_SERIALIZE_NUMPY)
    return np.nan if digits == b"null" else float(digits)


class Interval(BaseModel):
    low: float
    high: float


class PerAxis(BaseModel):
    """On `ros` axes: forward, left and up."""

    x: float
    y: float
    z: float

    @classmethod
    def of(cls, values: Floats) -> "PerAxis":
        return cls(x=figure(values[0]), y=figure(values[1]), z=figure(values[2]))
