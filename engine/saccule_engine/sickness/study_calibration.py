"""The calibration that `saccule study --fit` writes, and that `options.calibration` takes.

This is a stored format: every later release must read what an earlier one wrote.
"""

import hashlib
import json
import math
from collections.abc import Mapping
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, Field, model_validator

from saccule_engine.core.errors import listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.core.schema import UserModel
from saccule_engine.core.version import model_version
from saccule_engine.sickness.constants import CALIBRATION_FILE, fitted
from saccule_engine.sickness.group import Group
from saccule_engine.sickness.rider import LONGEST_NAME, View

CALIBRATION_FORMAT = 1
MOST_CONDITIONS = 100
MOST_FACTOR = 1e4

Scale = Literal["misc", "fms"]
Verdict = Literal["better", "no_better", "too_small"]
Name = Annotated[str, Field(min_length=1, max_length=LONGEST_NAME)]
_Positive = Annotated[float, Field(ge=1 / MOST_FACTOR, le=MOST_FACTOR)]
_Size = Annotated[float, Field(ge=0, le=1e12)]
_Share = Annotated[float, Field(ge=0, le=1)]
_Count = Annotated[int, Field(ge=1, le=10**12)]


class Factor(UserModel):
    """A multiplier, where 1 is no change, and its 90 % interval."""

    factor: _Positive
    low: _Positive
    high: _Positive

    @model_validator(mode="after")
    def _is_ordered(self) -> Self:
        if self.low > self.high:
            raise ValueError("low is above high; fit the study again")
        return self


class AxisWeights(UserModel):
    """Factors on the felt conflict along each axis. Null is 1: the study did not show it."""

    x: Factor | None
    y: Factor | None
    z: Factor | None


class StudyRange(UserModel):
    """The rides that people rated."""

    longest_s: _Size
    least_conflict_nats: _Size = Field(
        description="The lowest mean conflict of a ride, with the axis weights."
    )
    most_conflict_nats: _Size
    most_share_x: _Share = Field(
        description="The largest share of a ride's dose on this axis, as in `dose_share.by_axis`."
    )
    most_share_y: _Share
    most_share_z: _Share
    most_share_by_band: list[_Share] = Field(max_length=32)
    most_tilting_deg_s: _Size
    views: list[View] = Field(min_length=1, max_length=2)
    motions: list[Literal["felt", "virtual"]] = Field(min_length=1, max_length=2)


class StudyFacts(UserModel):
    """The study's size, and how well the fit predicted people who were left out of it."""

    people: _Count
    sessions: _Count
    ratings: _Count
    error_built_in: _Size
    error_fitted: _Size
    verdict: Verdict


class FittedAgainst(UserModel):
    """The built-in model that the calibration adjusts."""

    model_version: Name
    constants: Name = Field(description="A hash of its fitted constants.")

    @classmethod
    def this_release(cls) -> Self:
        return cls(model_version=model_version(), constants=_constants_digest())


class CalibrationUsed(BaseModel):
    """Which calibration gave a result."""

    name: str
    digest: str = Field(description="A hash of its contents, since names may repeat.")
    scale: Scale = Field(description="The scale of the ratings that it was fitted to.")
    condition: str | None = Field(
        description="The rider's condition, or else the study's reference condition."
    )


class StudyCalibration(UserModel):
    """The file that `saccule study --fit` wrote. Send it whole."""

    format: int = Field(
        ge=1, le=CALIBRATION_FORMAT, description="The version of the calibration's format."
    )
    name: Name
    scale: Scale
    level: Factor = Field(
        description="The factor on the size of the conflict, for the median rider."
    )
    spread: Factor = Field(description="The factor on the sd of people's log thresholds.")
    reference: Name | None = Field(description="The condition of a rider who names none.")
    conditions: dict[Name, Factor] = Field(
        max_length=MOST_CONDITIONS, description="Factors on the size of the conflict."
    )
    axis_weights: AxisWeights
    range: StudyRange
    study: StudyFacts
    fitted_against: FittedAgainst

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, given: Any) -> Any:
        found = given.get("format") if isinstance(given, dict) else None
        if isinstance(found, int) and found > CALIBRATION_FORMAT:
            raise ValueError("its format is from a later release; upgrade Saccule, or fit it again")
        return given

    @model_validator(mode="after")
    def _has_its_reference(self) -> Self:
        if self.reference not in (self.conditions or [None]):
            raise ValueError("its reference is not among its conditions; fit the study again")
        return self

    def __hash__(self) -> int:
        return hash((self.name, self.level.factor))

    def check_condition(self, condition: str | None) -> None:
        if condition is not None and condition not in self.conditions:
            known = f"use one of {listed(list(self.conditions))}" if self.conditions else ""
            raise ValueError(
                f"rider.condition is {quoted(condition)}, which the calibration "
                f"{quoted(self.name)} does not name; {known or 'leave it out'}"
            )

    def group(self, condition: str | None) -> Group:
        own = self.conditions.get(condition or self.reference or "")
        weights = {axis: weight.factor for axis, weight in self.axis_weights if weight}
        factor = own.factor if own else 1.0
        return group_of(self.scale, self.level.factor, self.spread.factor, factor, weights)

    def reach_probits(self, condition: str | None) -> float:
        """Return how far the fit's own uncertainty widens a 90 % interval for a share of riders."""
        factors = [self.level, *([self.conditions[condition]] if condition else [])]
        # An interval is twice its reach, and the load goes as the square of a factor.
        log_load = math.hypot(*(math.log(each.high / each.low) for each in factors))
        return log_load / fitted().people.log_dose_sd

    def used(self, condition: str | None) -> CalibrationUsed:
        return CalibrationUsed(
            name=self.name,
            digest=_digest(self.model_dump()),
            scale=self.scale,
            condition=condition or self.reference,
        )

    def warnings(self) -> Notices:
        notices, then, name = Notices(), self.fitted_against, quoted(self.name)
        has_new_constants = then.constants != _constants_digest()
        if has_new_constants or then.model_version != model_version():
            change = "Its constants have" if has_new_constants else "Its code has"
            notices.add(
                "calibration_outdated",
                f"The calibration {name} was fitted against the built-in model "
                f"{quoted(then.model_version)}. {change} changed since, so the calibration may no "
                "longer match its study. Run `saccule study --fit` on the study again.",
            )
        if self.study.verdict != "better":
            fault = (
                "comes from a study that is too small to judge it"
                if self.study.verdict == "too_small"
                else "predicted its own study no better than the built-in model did"
            )
            notices.add("calibration_unproven", f"The calibration {name} {fault}.")
        return notices


def group_of(
    scale: Scale, level: float, spread: float, factor: float, weights: Mapping[str, float]
) -> Group:
    """The load goes nearly as the square of the conflict, so a level in MISC is a susceptibility.

    A rider's profile then takes its place. In FMS, susceptibility alone cannot reach every level.
    """
    x, y, z = (weights.get(axis, 1.0) for axis in "xyz")
    if scale == "misc":
        return Group(2 * math.log(level), spread, factor, (x, y, z))
    return Group(0.0, spread, level * factor, (x, y, z))


@cache
def _constants_digest() -> str:
    return _digest(json.loads(CALIBRATION_FILE.read_text()))


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]
