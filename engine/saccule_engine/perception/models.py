"""The stages of perception: what each must offer, and the tables of their models' names."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Protocol

from saccule_engine.afferents.bundles import Population
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.choice import Choice
from saccule_engine.core.state import State
from saccule_engine.perception.grid.presets import PRESETS, Overrides, Preset
from saccule_engine.perception.posterior import Posterior

DecoderName = Literal[
    "bayesian", "reniers-0", "reniers-1", "reniers-2", "reniers-3", "reniers-4", "reniers-5"
]
StorageName = Literal["observer", "kalman", "particle"]
TiltName = Literal["direct", "eliasmith"]


class ForceDecoder(Protocol):
    def start(self) -> State: ...

    def decode(self, state: Any, rasters: list[Raster]) -> Posterior:
        """The posterior for each tick that these spikes complete, from time 0 on."""


class VelocityStorage(Protocol):
    def start(self) -> State: ...

    def advance(self, state: Any, spin: Floats) -> Floats:
        """The estimate of angular velocity, [tick, axis], for its mean in each tick."""


class Tilt(Protocol):
    def start(self) -> State: ...

    def advance(self, state: Any, force: Floats, spin: Floats, first_tick: int) -> Floats:
        """Perceived gravity, [tick, axis], as a specific force of length G."""


@dataclass(frozen=True)
class DecoderChoice(Choice[Callable[[Population, int, Overrides], ForceDecoder]]):
    """It is built for a population, the ticks in a window, and the user's own settings."""

    grid: Preset | None = None


def _bayesian(population: Population, window_ticks: int, overrides: Overrides) -> ForceDecoder:
    from saccule_engine.perception.decoder import Decoder

    return Decoder(population, window_ticks)


def _grid(
    preset: Preset, population: Population, window_ticks: int, overrides: Overrides
) -> ForceDecoder:
    from saccule_engine.perception.grid.decoder import GridDecoder

    return GridDecoder(overrides.preset(preset), overrides.grid, population.bundles(), window_ticks)


def _grid_choice(number: int) -> DecoderChoice:
    preset = PRESETS[number]
    source = f"Reniers, table 6.1, model {number}"
    return DecoderChoice(
        partial(_grid, preset), preset.description, source, added_cost=4, grid=preset
    )


def _observer(seed: int) -> VelocityStorage:
    from saccule_engine.perception.velocity_storage import Observer

    return Observer()


def _kalman(seed: int) -> VelocityStorage:
    from saccule_engine.perception.kalman_storage import KalmanStorage

    return KalmanStorage()


def _particle(seed: int) -> VelocityStorage:
    from saccule_engine.perception.particle_storage import ParticleStorage

    return ParticleStorage(seed)


def _direct(seed: int) -> Tilt:
    from saccule_engine.perception.tilt import DirectTilt

    return DirectTilt()


def _eliasmith(seed: int) -> Tilt:
    from saccule_engine.perception.tilt_network import TiltNetwork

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
