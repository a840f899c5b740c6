"""Models 0 to 5 of Reniers' table 6.1, as settings of one decoder."""

from dataclasses import dataclass, replace
from typing import Literal

from saccule_engine.core.timebase import STEP_S

TuningName = Literal["gaussian", "cosine"]
LikelihoodName = Literal["poisson", "cv-gaussian", "inverse-rate-gaussian"]


@dataclass(frozen=True)
class Grid:
    half_width_g: float = 3.0  # Reniers table 7.1, as are the next three
    points: int = 1000
    prior_sd_g: float = 1.0
    sd_times_rate: tuple[float, float] = (500.0, 1200.0)  # regular, irregular; (spikes/s)^2
    steady_g: float = 1.0  # the part of the force that meets the static gain
    frequency_hz: float = 1.0  # the rest meets the gain at this; the stimulus of Reniers 6.3
    window_s: float = 0.05  # spikes are counted over this time; table 7.1

    @property
    def window_steps(self) -> int:
        return round(self.window_s / STEP_S)


GRID = Grid()


@dataclass(frozen=True)
class Preset:
    tuning: TuningName
    likelihood: LikelihoodName
    reads_irregular: bool = False
    alpha: float | None = None  # the posterior's share of the next prior; None is a Gaussian prior
    infers_gravity: bool = False  # if not, the grid and the first prior are centred on it

    @property
    def description(self) -> str:
        afferents = "both kinds of afferent" if self.reads_irregular else "regular afferents"
        prior = "mixed with the posterior" if self.alpha else "centred on the last estimate"
        gravity = "inferred" if self.infers_gravity else "given"
        return (
            f"A grid over vertical force, from {afferents}: {self.tuning} tuning, the "
            f"{self.likelihood} likelihood, a prior {prior}, and gravity {gravity}."
        )


_MODEL_4 = Preset("cosine", "cv-gaussian", reads_irregular=True, alpha=0.5)  # alpha: table 7.1
PRESETS = (
    Preset("gaussian", "poisson"),
    Preset("cosine", "poisson"),
    Preset("cosine", "cv-gaussian"),
    Preset("cosine", "cv-gaussian", reads_irregular=True),
    _MODEL_4,
    replace(_MODEL_4, likelihood="inverse-rate-gaussian", infers_gravity=True),
)


@dataclass(frozen=True)
class Overrides:
    """A user's own settings. None keeps the thesis's value."""

    frequency_hz: float | None = None
    window_s: float | None = None
    alpha: float | None = None

    @property
    def grid(self) -> Grid:
        frequency_hz = GRID.frequency_hz if self.frequency_hz is None else self.frequency_hz
        return replace(GRID, frequency_hz=frequency_hz, window_s=self.window_s or GRID.window_s)

    def preset(self, preset: Preset) -> Preset:
        return replace(preset, alpha=self.alpha or preset.alpha)
