"""A comparison as users get it."""

from typing import Literal

from pydantic import BaseModel, Field


class Measure(BaseModel):
    """A group's mean, and how it differs from the first group's."""

    mean: float | None = Field(
        description="The mean over the group's rides. It is null if none has the figure."
    )
    difference: float | None = Field(
        None,
        description="This group's mean minus the first group's, over their shared journeys if "
        "they are paired. It is null for the first group.",
    )
    low: float | None = Field(
        None,
        description="The lower end of the difference's 90 % interval over journeys. It is null if "
        "there are too few.",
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
    verdict: str | None = Field(None, description="The outcome in plain words.")
    notes: list[str] = []
    iso_agrees: bool | None = Field(
        None, description="Whether ISO 2631-1's dose differs in the same direction."
    )
    figures: dict[str, Measure] = Field(
        description="This group's values for each of the answer's `figures`, by `key`."
    )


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
    value: float = Field(description="The ride's value of `field`.")
    doubts: list[str]
    extrapolation: bool


class LeftOutRide(NamedEntry):
    reason: str


class Comparison(BaseModel):
    """Which variant is less sickening, by how much, and how sure that is."""

    field: str = Field(description="The field of `summary` on which the verdict rests.")
    verdict: str = Field(description="The answer in plain words.")
    notes: list[str] = Field(description="Notes on the limits of the verdict.")
    has_variants: bool = Field(description="False for one group, or for unrelated single rides.")
    groups: list[Group] = Field(
        description="The groups, in the order of their first rides. The first is the reference."
    )
    figures: list[FigureName] = Field(
        description="The figures that each group reports, with `field` first."
    )
    ranking: list[RankedRide] = Field(
        description="Every ride that has the figure, the most sickening first."
    )
    left_out: list[LeftOutRide] = Field(description="Rides that failed, or lack the figure.")
