"""What a user may choose about a simulation."""

import math

from pydantic import Field, field_validator

from engine.schema import UserModel
from engine.timebase import TICK_S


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
