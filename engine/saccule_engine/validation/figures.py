"""One line of `saccule validate`."""

from typing import Literal, NamedTuple

Kind = Literal["fit", "held out", "not fitted", "assumption", "baseline"]
"""How a figure stands to the constants. An assumption was set with such figures in view."""


class Figure(NamedTuple):
    name: str
    what: str
    value: float
    kind: Kind
