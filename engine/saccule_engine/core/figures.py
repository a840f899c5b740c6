"""How a number appears in a summary."""

from typing import Any

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats


def figure(value: Any) -> float:
    """With the very digits that it would have in a window."""
    return float(str(np.float32(value)))


class PerAxis(BaseModel):
    """On `ros` axes: forward, left and up."""

    x: float
    y: float
    z: float

    @classmethod
    def of(cls, values: Floats) -> "PerAxis":
        return cls(x=figure(values[0]), y=figure(values[1]), z=figure(values[2]))
