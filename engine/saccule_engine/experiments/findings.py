"""What an experiment reports: the paper's claims beside our figures, and curves to draw."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

Bounds = tuple[float, float]
NEAR = 0.15  # the share by which our figure may differ from a published one, and still agree


@dataclass(frozen=True)
class Claim:
    text: str
    theirs: str  # empty where the paper says nothing
    ours: float
    unit: str = ""
    accepted: Bounds | None = None  # None for a figure that is only for information

    @property
    def agrees(self) -> bool | None:
        return self.accepted and bool(self.accepted[0] <= self.ours <= self.accepted[1])

    @property
    def ours_text(self) -> str:
        digits = ".0f" if abs(self.ours) >= 100 else ".3g" if abs(self.ours) >= 1 else ".2g"
        return f"{self.ours:{digits}} {self.unit}".strip()

    @property
    def verdict(self) -> str:
        """Whether we agree, and by what bounds."""
        if self.accepted is None:
            return ""
        low, high = (f"{end:.3g}" for end in self.accepted)
        one_sided = f"up to {high}" if low == "-inf" else f"from {low}" if high == "inf" else None
        bounds = one_sided or (low if low == high else f"{low} to {high}")
        return f"{'yes' if self.agrees else 'NO'} ({bounds})"


def near(text: str, theirs: float, ours: float, unit: str = "") -> Claim:
    """A claim for which the paper prints a number."""
    return Claim(text, f"{theirs:g} {unit}".strip(), ours, unit, around(theirs))


def around(value: float) -> Bounds:
    return value * (1 - NEAR), value * (1 + NEAR)


def above(least: float) -> Bounds:
    return least, math.inf


def below(most: float) -> Bounds:
    return -math.inf, most


@dataclass(frozen=True)
class Curve:
    label: str
    x: ArrayLike
    y: ArrayLike
    is_points: bool = False


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    curves: list[Curve]
    log_x: bool = False
    log_y: bool = False


@dataclass(frozen=True)
class Findings:
    claims: dict[str, Claim]  # by a short name
    panels: list[Panel]
    notes: list[str]  # where our method differs from the paper's, and what is synthetic

    def __or__(self, other: "Findings") -> "Findings":
        return Findings(
            self.claims | other.claims, self.panels + other.panels, self.notes + other.notes
        )
