"""What a user may choose about a simulation."""

import math
from typing import Self

from pydantic import Field, field_validator, model_validator

from saccule_engine.afferents.bundles import Population
from saccule_engine.afferents.models import SPIKING, SpikingName
from saccule_engine.afferents.tuning import IRREGULAR_SHARE
from saccule_engine.core.errors import InputError
from saccule_engine.core.schema import UserModel
from saccule_engine.core.timebase import TICK_S
from saccule_engine.perception.grid.presets import GRID, PRESETS, Overrides
from saccule_engine.perception.models import (
    DECODERS,
    TILTS,
    VELOCITY_STORAGES,
    DecoderName,
    StorageName,
    TiltName,
)
from saccule_engine.sickness.group import BUILT_IN, Group
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.study_calibration import StudyCalibration

MOST_DETAIL_NEURON_S = 5_000
DEFAULT_AFFERENTS = 128
_FEWEST_COSTED = 64  # the other models save little time with fewer afferents
_MODEL_FIELDS = (
    "afferents",
    "irregular_share",
    "noise_scale",
    "spiking",
    "decoder",
    "velocity_storage",
    "tilt",
)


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
        0,
        ge=0,
        lt=2**53,
        description="The seed of the neurons' noise. The same seed gives the same answer.",
    )
    rider: Rider = Rider()
    calibration: StudyCalibration | None = Field(
        None,
        description="The JSON that `saccule study --fit` wrote. Left out, it is the service's "
        "default, if there is one. Null asks for the built-in model.",
    )
    afferents: int = Field(
        DEFAULT_AFFERENTS,
        ge=12,
        le=1_000_000,
        multiple_of=2,
        description="The number of otolith afferents, which come in opposed pairs. More give a "
        "narrower posterior.",
    )
    irregular_share: float = Field(
        IRREGULAR_SHARE,
        ge=0,
        le=1,
        description="The share of afferents that are irregular. Between 0 and 1, each kind has at "
        "least 6.",
    )
    noise_scale: float = Field(
        1.0,
        ge=0.25,
        le=4,
        description="Multiplies the sd of the otolith afferents' noise. For lif and exwald only.",
    )
    spiking: SpikingName = Field(
        "lif", description="How afferents fire. GET /v1/models describes this and the other stages."
    )
    decoder: DecoderName = Field(
        "bayesian", description="How spikes become force. The reniers ones decode z only."
    )
    decoder_frequency_hz: float | None = Field(
        None,
        ge=0,
        le=100,
        description="The frequency at which a reniers decoder takes the afferents' gain; "
        f"{GRID.frequency_hz:g} Hz if left out.",
    )
    decoder_window_s: float | None = Field(
        None,
        ge=0.01,
        le=0.5,
        description="The time over which a reniers decoder counts spikes for each update, rounded "
        f"to 1 ms; {GRID.window_s:g} s if left out.",
    )
    decoder_alpha: float | None = Field(
        None,
        gt=0,
        le=1,
        description="The posterior's share of the next prior in reniers-4 and reniers-5; "
        f"{PRESETS[5].alpha} if left out.",
    )
    velocity_storage: StorageName = Field(
        "observer", description="How the canals' signal becomes angular velocity."
    )
    tilt: TiltName = Field("direct", description="How tilt is separated from translation.")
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

    @model_validator(mode="after")
    def _models_agree(self) -> Self:
        if self.noise_scale != 1 and not SPIKING[self.spiking].scales_noise:
            able = " or ".join(name for name, choice in SPIKING.items() if choice.scales_noise)
            raise ValueError(
                f"{self.spiking} afferents have no noise level to scale; leave noise_scale out, "
                f"or set spiking to {able}"
            )
        grid = DECODERS[self.decoder].grid
        for name in ("decoder_frequency_hz", "decoder_window_s"):
            if grid is None and getattr(self, name) is not None:
                raise ValueError(
                    f"the decoder {self.decoder} does not use {name}; leave it out, or choose a "
                    "reniers decoder"
                )
        if self.decoder_alpha is not None and not (grid and grid.alpha):
            able = " or ".join(n for n, each in DECODERS.items() if each.grid and each.grid.alpha)
            raise ValueError(
                f"the decoder {self.decoder} does not use decoder_alpha; leave it out, or set "
                f"decoder to {able}"
            )
        if grid and not grid.reads_irregular and self.irregular_share == 1:
            raise ValueError(
                f"the decoder {self.decoder} reads only regular afferents, and there are none; "
                "lower irregular_share"
            )
        return self

    @model_validator(mode="after")
    def _known_condition(self) -> Self:
        if self.calibration:
            self.calibration.check_condition(self.rider.condition)
        return self

    @field_validator("window_s")
    @classmethod
    def _whole_ticks(cls, window_s: float) -> float:
        ticks = round(window_s / TICK_S)
        if not math.isclose(ticks * TICK_S, window_s, abs_tol=1e-6):
            raise ValueError(f"must be a multiple of {TICK_S}, such as {ticks * TICK_S:.2f}")
        return round(ticks * TICK_S, 2)

    @field_validator("decoder_window_s")
    @classmethod
    def _whole_steps(cls, window_s: float | None) -> float | None:
        return window_s and round(window_s, 3)

    def with_default(self, calibration: StudyCalibration | None) -> Self:
        """Take this calibration unless the request chose its own, and check the condition."""
        used = self.calibration if "calibration" in self.model_fields_set else calibration
        try:
            if used:
                used.check_condition(self.rider.condition)
            elif self.rider.condition:
                raise ValueError(
                    "rider.condition needs a calibration that names it; send options.calibration "
                    "(--calibration), or leave the condition out"
                )
        except ValueError as error:
            raise InputError("invalid_request", f"options: {error}.") from None
        return self.model_copy(update={"calibration": used})

    @property
    def group(self) -> Group:
        return self.calibration.group(self.rider.condition) if self.calibration else BUILT_IN

    @property
    def population(self) -> Population:
        return Population(self.afferents, self.irregular_share, self.spiking, self.noise_scale)

    @property
    def decoder_overrides(self) -> Overrides:
        return Overrides(self.decoder_frequency_hz, self.decoder_window_s, self.decoder_alpha)

    @property
    def window_ticks(self) -> int:
        return round(self.window_s / TICK_S)

    @property
    def cost(self) -> float:
        """The time that an afferent's second takes, relative to the default models."""
        updates = max(TICK_S / (self.decoder_window_s or TICK_S), 1)  # in each tick
        nerve = SPIKING[self.spiking].added_cost + updates * DECODERS[self.decoder].added_cost
        central = VELOCITY_STORAGES[self.velocity_storage].added_cost + TILTS[self.tilt].added_cost
        added = nerve * max(self.afferents, _FEWEST_COSTED) + central * DEFAULT_AFFERENTS
        return 1 + added / self.afferents

    @property
    def slowdown(self) -> float:
        """The time that a second of motion takes, relative to the default options."""
        return self.cost * self.afferents / DEFAULT_AFFERENTS

    @property
    def departures(self) -> dict[str, object]:
        """The choices that differ from the model that MSI is calibrated for."""
        chosen = vars(self)
        return {name: chosen[name] for name in _MODEL_FIELDS if chosen[name] != _DEFAULTS[name]}


_DEFAULTS = {name: field.default for name, field in Options.model_fields.items()}
