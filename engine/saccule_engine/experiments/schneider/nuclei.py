"""Both of Schneider's chapters on the vestibular nuclei."""

from saccule_engine.experiments.findings import Findings
from saccule_engine.experiments.schneider import boosting, phase_locking


def reproduce() -> Findings:
    return phase_locking.reproduce() | boosting.reproduce()
