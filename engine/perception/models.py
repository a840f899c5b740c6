"""The stages of perception: what each must offer, and the tables of their models' names."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Literal, Protocol

from engine.arrays import Floats, Raster, StageState
from engine.choice import Choice
from engine.perception.grid.presets import GRID, PRESETS, Preset
from engine.perception.posterior import Posterior

if TYPE_CHECKING:
    from engine.options import Options

DecoderName = Literal[
    "bayesian", "reniers-0", "reniers-1", "reniers-2", "reniers-3", "reniers-4", "reniers-5"
]
StorageName = Literal["observer", "kalman", "particle"]
TiltName = Literal["direct", "eliasmith"]


class ForceDecoder(Protocol):
    def start(self) -> StageState: ...

    def decode(self, state: StageState, rasters: list[Raster]) -> Posterior:
        """The posterior for each tick that these spikes complete, from time 0 on."""


class VelocityStorage(Protocol):
    def start(self) -> StageState: ...

    def advance(self, state: StageState, spin: Floats) -> Floats:
        """The estimate of angular velocity, [tick, axis], for its mean in each tick."""


class Tilt(Protocol):
    def start(self) -> StageState: ...

    def advance(self, state: StageState, force: Floats, spin: Floats, first_tick: int) -> Floats:
        """Perceived gravity, [tick, axis], as a specific force of length G."""


@dataclass(frozen=True)
class DecoderChoice(Choice[Callable[["Options"], ForceDecoder]]):
    grid: Preset | None = None


def _bayesian(options: "Options") -> ForceDecoder:
    from engine.perception.decoder import Decoder

    return Decoder(options)


def _grid(preset: Preset, options: "Options") -> ForceDecoder:
    from engine.afferents.bundles import bundles
    from engine.perception.grid.decoder import GridDecoder

    stated_hz = options.decoder_frequency_hz
    grid = GRID if stated_hz is None else replace(GRID, frequency_hz=stated_hz)
    return GridDecoder(preset, grid, bundles(options), options.window_ticks)


def _grid_choice(number: int) -> DecoderChoice:
    preset = PRESETS[number]
    source = f"Reniers, table 6.1, model {number}"
    return DecoderChoice(
        partial(_grid, preset), preset.description, source, added_cost=4, grid=preset
    )


def _observer(seed: int) -> VelocityStorage:
    from engine.perception.velocity_storage import Observer

    return Observer()


def _kalman(seed: int) -> VelocityStorage:
    from engine.perception.kalman_storage import KalmanStorage

    return KalmanStorage()


def _particle(seed: int) -> VelocityStorage:
    from engine.perception.particle_storage import ParticleStorage

    return ParticleStorage(seed)


def _direct(seed: int) -> Tilt:
    from engine.perception.tilt import DirectTilt

    return DirectTilt()


def _eliasmith(seed: int) -> Tilt:
    from engine.perception.tilt_network import TiltNetwork

    return TiltNetwork(seed)


DECODERS: dict[DecoderName, DecoderChoice] = {
    "bayesian": DecoderChoice(
        _bayesian,
        "A Bayesian filter over specific force, from both populations' spike times. Its "
        "likelihood follows the spiking model.",
        "After Reniers, ch. 6 and 9",
    ),
    "reniers-0": _grid_choice(0),
    "reniers-1": _grid_choice(1),
    "reniers-2": _grid_choice(2),
    "reniers-3": _grid_choice(3),
    "reniers-4": _grid_choice(4),
    "reniers-5": _grid_choice(5),
}

_KARMALI = "Karmali and Merfeld 2012"
VELOCITY_STORAGES: dict[StorageName, Choice[Callable[[int], VelocityStorage]]] = {
    "observer": Choice(
        _observer, "An internal model of the canals, corrected with a set gain.", _KARMALI
    ),
    "kalman": Choice(
        _kalman, "The observer, with the gain that is optimal for the canals' noise.", _KARMALI
    ),
    "particle": Choice(
        _particle,
        "Noisy canal afferents, each with its own observer. Their spread sets the gain.",
        _KARMALI,
        added_cost=11,
    ),
}

TILTS: dict[TiltName, Choice[Callable[[int], Tilt]]] = {
    "direct": Choice(
        _direct,
        "Gravity turns with the canals' estimate, and drifts towards the force.",
        "Angelaki's equation, as in Eliasmith, Westover and Anderson, eq. 2",
    ),
    "eliasmith": Choice(
        _eliasmith,
        "The same equation, solved by a network of integrate-and-fire neurons.",
        "Eliasmith, Westover and Anderson, A General Framework for Neurobiological Modeling",
        added_cost=50,
    ),
}
