"""A comparison as users get it."""

from typing import Literal

from pydantic import BaseModel, Field


class Measure(BaseModel):
    """A group's mean, and how it differs from the first group's."""

    mean: float | None = Field(description="Over the group's rides. Null if none has the figure.")
    difference: float | None = Field(
        None,
        description="This group less the first, over their shared journeys if they are paired. "
        "Null for the first group.",
    )
    low: float | None = Field(
        None, description="Of a 90 % interval over journeys. Null with too few of them."
    )
    high: float | None = None


class Group(Measure):
    """One variant. Its own `mean`, `difference`, `low` and `high` are those of `field`."""

    name: str
    rides: int = Field(description="How many of its rides have the figure.")
    is_paired: bool = Field(False, description="Whether it is compared journey by journey.")
    outcome: Literal["reference", "better", "worse", "unclear", "too_few"] = Field(
        description="`better` or `worse` than the first group only if the interval excludes 0."
    )
    verdict: str | None = Field(None, description="The same in plain words.")
    notes: list[str] = []
    iso_agrees: bool | None = Field(
        None, description="Whether ISO 2631-1's dose differs in the same direction."
    )
    figures: dict[str, Measure] = Field(description="By `key`, for each of the answer's `figures`.")


class FigureName(BaseModel):
    key: str
    label: str
    unit: str


class NamedEntry(BaseModel):
    index: int = Field(description="The ride's position among the items, from 0.")
    name: str
    group: str
    pair: str | None


class RankedRide(NamedEntry):
    value: float = Field(description="Of `field`.")
    doubts: list[str]
    extrapolation: bool


class LeftOutRide(NamedEntry):
    reason: str


class Comparison(BaseModel):
    """Which variant is less sickening, by how much, and how sure that is."""

    field: str = Field(description="The field of `summary` that decides.")
    verdict: str = Field(description="The answer in plain words.")
    notes: list[str] = Field(description="What limits it.")
    has_variants: bool = Field(description="False for one group, or for unrelated single rides.")
    groups: list[Group] = Field(description="In the order first seen. The first is the reference.")
    figures: list[FigureName] = Field(description="What the groups report, with `field` first.")
    ranking: list[RankedRide] = Field(description="The most sickening first.")
    left_out: list[LeftOutRide] = Field(description="Rides that failed, or lack the figure.")
