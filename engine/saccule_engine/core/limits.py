"""Bounds on the size of a ride and on the work it may cause."""

from typing import Protocol

from pydantic import BaseModel, Field

from saccule_engine.core.errors import InputError

SHORTEST_RIDE_S = 1.0


class Workload(Protocol):
    """What the limits need to know of a request's options."""

    @property
    def afferents(self) -> int: ...
    @property
    def window_s(self) -> float: ...
    @property
    def cost(self) -> float: ...
    @property
    def slowdown(self) -> float: ...


class Limits(BaseModel):
    max_body_bytes: int = Field(256 * 2**20, gt=0, description="A request or file, also unpacked.")
    max_json_bytes: int = Field(64 * 2**20, gt=0, description="A JSON body or file.")
    max_duration_s: float = Field(86_400, gt=0, description="The length of a ride.")
    min_sample_rate_hz: float = Field(1, gt=0, description="The lowest sample rate.")
    max_sample_rate_hz: float = Field(10_000, gt=0, description="The highest sample rate.")
    max_batch_items: int = Field(1_000, gt=0, description="Rides in one batch.")
    max_windows: int = Field(500_000, gt=0, description="Windows in one result.")
    max_afferents: int = Field(20_000, gt=0, description="Afferents in one simulation.")
    max_work: float = Field(
        5e7, gt=0, description="Afferents times seconds of motion times the models' cost."
    )
    max_slowdown: float = Field(
        2_000,
        gt=0,
        description="The time that a second of motion takes, relative to the default options. "
        "A run can be cancelled only between samples.",
    )

    def check_options(self, options: Workload) -> None:
        if options.afferents > self.max_afferents:
            raise InputError(
                "limit_exceeded",
                f"options.afferents is {options.afferents:,}; ask for at most "
                f"{self.max_afferents:,}.",
            )
        if options.slowdown > self.max_slowdown:
            raise InputError(
                "limit_exceeded",
                f"These options are {options.slowdown:,.0f} times as slow as the default ones, and "
                f"the limit is {self.max_slowdown:,.0f}. Lower options.afferents, or choose "
                "cheaper models (GET /v1/models gives their costs).",
            )

    def check_rate(self, sample_rate_hz: float, source: str) -> None:
        # A logger's nominal 1 Hz is often a shade slower.
        if not 0.95 * self.min_sample_rate_hz <= sample_rate_hz <= 1.05 * self.max_sample_rate_hz:
            raise InputError(
                "limit_exceeded",
                f"{source} gives a sample rate of {sample_rate_hz:.4g} Hz; it must be from "
                f"{self.min_sample_rate_hz:g} to {self.max_sample_rate_hz:g} Hz. "
                "Check the unit of time (time_unit, for a file), or resample the recording.",
            )

    def check_duration(self, duration_s: float) -> None:
        if duration_s < SHORTEST_RIDE_S - 1e-6:
            raise InputError(
                "too_short",
                f"The ride is too short: it lasts {duration_s:.3g} s. "
                f"Send at least {SHORTEST_RIDE_S:g} s of motion.",
            )
        if duration_s > self.max_duration_s + 1:
            raise InputError(
                "limit_exceeded",
                f"The ride's duration is {duration_s:,.0f} s, and the limit is "
                f"{self.max_duration_s:,.0f} s ({self.max_duration_s / 3600:.4g} h). Split it, or "
                "check the unit of time.",
            )

    def check_work(self, duration_s: float, options: Workload) -> None:
        self.check_options(options)
        windows = round(duration_s / options.window_s)
        if windows > self.max_windows:
            raise InputError(
                "limit_exceeded",
                f"The result would have {windows:,} windows, and the limit is "
                f"{self.max_windows:,}. Raise options.window_s.",
            )
        work = duration_s * options.afferents * options.cost
        if work > self.max_work:
            raise InputError(
                "limit_exceeded",
                f"The work, afferents times seconds times the models' cost, is {work:.3g}, and the "
                f"limit is {self.max_work:.3g}. Lower options.afferents, choose cheaper models "
                "(GET /v1/models gives their costs), or send a shorter ride.",
            )
