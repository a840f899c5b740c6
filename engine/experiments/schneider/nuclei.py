"""Both of Schneider's chapters on the vestibular nuclei."""

from engine.experiments.findings import Findings
from engine.experiments.schneider import boosting, phase_locking


def reproduce() -> Findings:
    return phase_locking.reproduce() | boosting.reproduce()
