"""The reproductions by name. Each is the function `reproduce` in a module of its own."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from saccule_engine.experiments.findings import Findings

if TYPE_CHECKING:
    from saccule_engine.telemetry.ride import Ride


@dataclass(frozen=True)
class Reproduction:
    module: str
    paper: str
    about: str
    takes_recording: bool = False

    def run(self, *recording: "Ride") -> Findings:
        found: Findings = import_module(f"{__package__}.{self.module}").reproduce(*recording)
        return found


_RENIERS = "Reniers, Bayesian Neurodynamic Modeling"
_SCHNEIDER = "Schneider 2016, Nonlinear information processing in early vestibular pathways"
REPRODUCTIONS = {
    "reniers-spiking": Reproduction(
        "reniers.spiking",
        f"{_RENIERS}, chapter 5",
        "Intervals and rates of each spiking model, and van Rossum discrimination.",
    ),
    "reniers-decoders": Reproduction(
        "reniers.decoders",
        f"{_RENIERS}, chapter 7",
        "Experiments 1 to 5 on the thesis's own afferent and its final decoder.",
    ),
    "paulin-exwald": Reproduction(
        "paulin.exwald",
        "Paulin, Pullar and Hoffman 2024",
        "The Exwald density, sampler and fit, and the ranking of interval distributions.",
    ),
    "karmali-velocity-storage": Reproduction(
        "karmali",
        "Karmali and Merfeld 2012",
        "The particle filter's gain, time constant and noise.",
    ),
    "eliasmith-tilt-translation": Reproduction(
        "eliasmith",
        "Eliasmith, Westover and Anderson, A General Framework for Neurobiological Modeling",
        "A spiking network recovers translation, with and without tilt.",
    ),
    "schneider-coding": Reproduction(
        "schneider.coding",
        f"{_SCHNEIDER}, chapter 2",
        "The afferents' optimal stimuli, and their distance to a recording.",
        takes_recording=True,
    ),
    "schneider-nuclei": Reproduction(
        "schneider.nuclei",
        f"{_SCHNEIDER}, chapters 3 and 4",
        "Phase locking and the boosting nonlinearity in a vestibular-nucleus neuron.",
    ),
}
