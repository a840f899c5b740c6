"""What an experiment reports: the paper's claims beside our figures, and curves to draw."""

import math
from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

Bounds = tuple[float, float]
NEAR = 0.15  # the share by which our figure may differ from a published one, and still agree


@dataclass(frozen=True)
class Control:
    """The same measure with a wrong model or a wrong stimulus, which should fail the check."""

    text: str
    value: float


@dataclass(frozen=True)
class Claim:
    """One row of the table. Rows with the same topic count as one published claim."""

    text: str
    theirs: str  # empty where the paper says nothing
    ours: float
    unit: str = ""
    accepted: Bounds | None = None  # None for a figure that is only for information
    topic: str = ""
    control: Control | None = None
    exclusion: str = ""

    def counted(self, topic: str, control: str, value: float) -> "Claim":
        """Return this row as part of a topic, with the value that its control gives."""
        return replace(self, topic=topic, control=Control(control, value))

    def excluded(self, reason: str) -> "Claim":
        return replace(self, exclusion=reason)

    def accepts(self, value: float) -> bool | None:
        return self.accepted and bool(self.accepted[0] <= value <= self.accepted[1])

    @property
    def agrees(self) -> bool | None:
        return self.accepts(self.ours)

    @property
    def why_not_counted(self) -> str | None:
        """None if the row counts: it checks a published claim, and its control fails."""
        if self.exclusion:
            return self.exclusion
        if not self.theirs or self.accepted is None:
            return "The paper publishes no such figure."
        if self.control is None:
            return "It has no control."
        if self.accepts(self.control.value):
            return "Its control passes too."
        return None

    def written(self, value: float) -> str:
        if math.isnan(value):
            return "none"
        digits = ".0f" if abs(value) >= 100 else ".3g" if abs(value) >= 1 else ".2g"
        return f"{value:{digits}} {self.unit}".strip()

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

    @property
    def topics(self) -> dict[str, bool]:
        """Whether each counted claim reproduces. It does if all of its counted rows agree."""
        found: dict[str, bool] = {}
        for claim in self.claims.values():
            if claim.why_not_counted is None:
                found[claim.topic] = found.get(claim.topic, True) and bool(claim.agrees)
        return found

    def __or__(self, other: "Findings") -> "Findings":
        return Findings(
            self.claims | other.claims, self.panels + other.panels, self.notes + other.notes
        )
