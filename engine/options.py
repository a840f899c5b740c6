"""What a user may choose about a simulation."""

import math
from typing import Self

from pydantic import Field, field_validator, model_validator

from engine.schema import UserModel
from engine.timebase import TICK_S

MOST_DETAIL_NEURON_S = 5_000


class Span(UserModel):
    """A stretch of the ride, rounded to 0.05 s."""

    start_s: float = Field(ge=0, le=1e7)
    end_s: float = Field(gt=0, le=1e7)


class Options(UserModel):
    """Choices about the simulation and its report."""

    window_s: float = Field(
        1.0, ge=TICK_S, le=86_400, description="The reporting window, a multiple of 0.05 s."
    )
    seed: int = Field(
        0, ge=0, lt=2**53, description="Seeds the neurons' noise. The same seed, the same answer."
    )
    afferents: int = Field(
        128,
        ge=12,
        le=1_000_000,
        multiple_of=2,
        description="Otolith afferents, in opposed pairs. More give a narrower posterior.",
    )

    detail: Span | None = Field(
        None,
        description="Also give the spike times, prior and posterior in this stretch. Its seconds "
        f"times the afferents may be at most {MOST_DETAIL_NEURON_S:,}.",
    )

    @model_validator(mode="after")
    def _bounded_detail(self) -> Self:
        longest_s = MOST_DETAIL_NEURON_S / self.afferents
        if (
            self.detail
            and not TICK_S - 1e-6 <= self.detail.end_s - self.detail.start_s <= longest_s
        ):
            raise ValueError(f"detail must end {TICK_S} to {longest_s:.3g} s after its start")
        return self

    @field_validator("window_s")
    @classmethod
    def _whole_ticks(cls, window_s: float) -> float:
        ticks = round(window_s / TICK_S)
        if not math.isclose(ticks * TICK_S, window_s, abs_tol=1e-6):
            raise ValueError(f"must be a multiple of {TICK_S}, such as {ticks * TICK_S:.2f}")
        return round(ticks * TICK_S, 2)

    @property
    def window_ticks(self) -> int:
        return round(self.window_s / TICK_S)
