"""Each study of horizontal motion and of roll, as fitted and when it is left out of the fit.

These figures use the closed form for a sine, which the tests hold to the spikes.
"""

from typing import NamedTuple

import numpy as np

from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.validation import horizontal
from saccule_engine.validation.population_fit import fits_without_each_study


class Agreement(NamedTuple):
    rms_error: float | None  # None for a study that gives only rankings
    rankings_held: int


class LeftOut(NamedTuple):
    study: str
    unit: str | None
    rankings: int
    fit: Agreement
    held_out: Agreement


def each_study_left_out() -> list[LeftOut]:
    return [
        LeftOut(
            study,
            measure.unit if (measure := horizontal.MEASURES.get(study)) else None,
            len(horizontal.margins(study, model)),
            _agreement(study, fitted()),
            _agreement(study, model),
        )
        for study, model in fits_without_each_study(fitted()).items()
    ]


def _agreement(study: str, model: Calibration) -> Agreement:
    measure = horizontal.MEASURES.get(study)
    error = round(float(np.sqrt(np.mean(measure.misses(model) ** 2))), 3) if measure else None
    return Agreement(error, int(np.sum(horizontal.margins(study, model) > 0)))
