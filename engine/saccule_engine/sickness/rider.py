"""What a user may say about the person who rides."""

from collections.abc import Sequence
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from saccule_engine.core.errors import InputError
from saccule_engine.core.schema import UserModel
from saccule_engine.core.timebase import TICK_S

PROFILE_FORMAT = 1
LEAST_SD = 1e-4
MOST_RATINGS = 10_000
LONGEST_NAME = 200
View = Literal["cabin", "outside"]


class Rating(UserModel):
    """What the rider said."""

    time_s: float = Field(
        ge=0, le=1e7, description="The time in seconds from the ride's first sample."
    )
    misc: float = Field(ge=0, le=10, description="0 is nothing, 6 the first nausea, 10 vomiting.")


Ratings = Annotated[tuple[Rating, ...], Field(strict=False, max_length=MOST_RATINGS)]


class Estimate(UserModel):
    mean: float = Field(ge=-30, le=30)
    sd: float = Field(ge=LEAST_SD, le=10)


class Profile(UserModel):
    """What is known of one rider. Keep it whole, and send it back as `options.rider.profile`."""

    format: int = Field(ge=1, le=PROFILE_FORMAT, description="The version of the profile's format.")
    ratings: int = Field(
        ge=0, le=10**12, description="The number of ratings that it has learnt from."
    )
    susceptibility: Estimate = Field(
        description="The natural log of the median person's threshold over this rider's."
    )
    recovery: Estimate = Field(
        description="How quickly symptoms follow the motion: 1 is three times the median pace, "
        "and -1 a third of it."
    )
    correlation: float = Field(
        gt=-1, lt=1, description="The correlation between the two estimates."
    )

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, given: Any) -> Any:
        found = given.get("format") if isinstance(given, dict) else None
        if isinstance(found, int) and found > PROFILE_FORMAT:
            raise ValueError("its format is from a later release; upgrade Saccule, or leave it out")
        return given


class Offset(UserModel):
    """In metres: forward, left and up."""

    x: float = Field(0, ge=-500, le=500)
    y: float = Field(0, ge=-500, le=500)
    z: float = Field(0, ge=-500, le=500)


def _by_axis(given: Any) -> Any:
    is_triple = isinstance(given, list | tuple) and len(given) == 3
    return dict(zip("xyz", given, strict=True)) if is_triple else given


class Circumstances(UserModel):
    """Where and how the rider travels."""

    view: View = Field(
        "cabin",
        description="What the rider sees. `cabin` means reading, a screen or shut eyes, and "
        "`outside` a good view of the road ahead.",
    )
    cues: bool = Field(False, description="True if the rider is warned of motion before it comes.")
    head_offset_m: Annotated[Offset | None, BeforeValidator(_by_axis)] = Field(
        None, description="The head's position relative to the sensor. Rotation adds a force there."
    )
    self_moved: bool | None = Field(
        None,
        description="True if `motion` is the rider's own walking and looking about, which causes "
        "no conflict. Left out, it is true with `virtual_motion`, and else false.",
    )
    condition: str | None = Field(
        None,
        min_length=1,
        max_length=LONGEST_NAME,
        description="A condition that the calibration names. Left out, it is the reference.",
    )


class RiderReport(Circumstances):
    """`options.rider` as it was given, without the profile."""

    susceptibility_percentile: float | None = Field(
        None,
        ge=1,
        le=99,
        description="The share of people who are harder to sicken. It is taken as true, so give a "
        "questionnaire's score as `mssq`. Left out, the rider is anyone.",
    )
    mssq: float | None = Field(
        None,
        ge=0,
        le=54,
        description="The raw score on the short Motion Sickness Susceptibility Questionnaire. It "
        "counts as weak evidence, and is not used beside a percentile or a profile.",
    )
    ratings: Ratings = Field(
        (), description="The rider's own MISC ratings. A window uses only those before its end."
    )


class Rider(RiderReport):
    """The person who rides."""

    profile: Profile | None = Field(
        None,
        description="An earlier result's `summary.rider_profile`. It takes the place of "
        "`susceptibility_percentile` and `mssq`.",
    )

    def anonymous(self) -> "Rider":
        return Rider(**{name: getattr(self, name) for name in Circumstances.model_fields})

    def check_within(self, duration_s: float) -> None:
        check_ratings(self.ratings, "options.rider.ratings", 0, duration_s)


def check_ratings(ratings: Sequence[Rating], field: str, from_s: float, to_s: float) -> None:
    """Ratings are health data, so a message names one by its place and never gives its value."""
    for index, rating in enumerate(ratings):
        if rating.time_s > to_s + TICK_S:
            raise InputError(
                "bad_rating",
                f"{field}[{index}].time_s is past the end of the motion, at {to_s:.6g} s. Count "
                "seconds from the first sample, and send a rating with or after its motion.",
            )
        if rating.time_s < from_s:
            raise InputError(
                "bad_rating",
                f"{field}[{index}].time_s is before {from_s:.6g} s, which is as far back as the "
                "stream remembers. Leave it out, and send ratings as they are given.",
            )
