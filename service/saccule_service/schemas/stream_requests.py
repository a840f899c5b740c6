"""The JSON that clients send to a stream, over HTTP or a WebSocket."""

from typing import Self

from pydantic import ConfigDict, Field, model_validator

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.schema import UserModel
from saccule_engine.live.intake import FeedName
from saccule_engine.options import Options
from saccule_engine.sickness.rider import Ratings
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.recording import check_arrays
from saccule_engine.telemetry.source import Source, about_virtual_motion
from saccule_service.schemas.requests import EXAMPLE_MOTION, NamedRide, Samples

MOST_CANDIDATES = 64
_EXAMPLE_SAMPLES = {"acceleration": EXAMPLE_MOTION["acceleration"]}
_UNDECLARED = Declared()


class StreamRequest(UserModel):
    """How to read the chunks. What you omit is detected from the first second, and then fixed."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"motion": {"sample_rate_hz": 10}}]})

    motion: Declared | None = Field(None, description="The vehicle's or the head's motion.")
    virtual_motion: Declared | None = Field(
        None, description="Give it, even as `{}`, if chunks will carry the VR camera's path."
    )
    options: Options = Options()

    def feeds(self, limits: Limits) -> dict[FeedName, Declared]:
        limits.check_options(self.options)
        if self.options.detail:
            raise InputError("invalid_request", "A stream has no options.detail. Leave it out.")
        given: dict[FeedName, Declared | None] = {
            "motion": self.motion,
            "virtual_motion": self.virtual_motion,
        }
        feeds = {name: declared for name, declared in given.items() if declared}
        for name, declared in feeds.items():
            if declared.sample_rate_hz:
                limits.check_rate(declared.sample_rate_hz, f"{name}.sample_rate_hz")
        return feeds or {"motion": Declared()}


class ChunkRequest(UserModel):
    """The next samples. There may be any number."""

    model_config = ConfigDict(json_schema_extra={"examples": [{"motion": _EXAMPLE_SAMPLES}]})

    motion: Samples | None = None
    virtual_motion: Samples | None = None
    ratings: Ratings = Field(
        (), description="What the rider has said since the last chunk, or in the last 10 min."
    )

    @model_validator(mode="after")
    def _has_motion(self) -> Self:
        if self.motion is None and self.virtual_motion is None and not self.ratings:
            raise ValueError("give motion, or virtual_motion, or both")
        return self

    def source(self) -> Source:
        with about_virtual_motion():
            virtual = _source(self.virtual_motion)
        return Source(_UNDECLARED, [], _source(self.motion).arrays, virtual)


class ForecastRequest(UserModel):
    """Motions that might come next.

    Each uses the stream's units and axes unless it sets its own.
    """

    model_config = ConfigDict(
        json_schema_extra={"examples": [{"candidates": [{"motion": _EXAMPLE_SAMPLES}]}]}
    )

    candidates: list[NamedRide] = Field(min_length=1, max_length=MOST_CANDIDATES)
    gradient: bool = Field(False, description="True asks for each candidate's `gradient`.")

    def sources(self) -> list[tuple[str | None, Source]]:
        named = []
        for index, candidate in enumerate(self.candidates):
            try:
                named.append((candidate.name, candidate.source()))
            except InputError as error:
                raise InputError(error.code, f"candidates[{index}]: {error}") from None
        return named


def _source(samples: Samples | None) -> Source:
    arrays = samples.arrays() if samples else {}
    is_empty = arrays and not any(array.size for array in arrays.values())
    if samples and not is_empty:
        check_arrays(arrays)
    return Source(_UNDECLARED, arrays=arrays)
