"""Put the fits together: the contents of calibration.json."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np
from scipy.special import ndtri

from saccule_engine.core.gravity import G
from saccule_engine.sickness.constants import Calibration, Conditions, People, Tested, fitted
from saccule_engine.validation import horizontal, human_data
from saccule_engine.validation.fitting import rounded
from saccule_engine.validation.human_data import Observations
from saccule_engine.validation.population_fit import (
    INTERVAL_COVERAGE,
    fit_population,
    fits_without_each_study,
    held_out_percent,
    probit_misses,
    sine_percent,
)
from saccule_engine.validation.ratings import Ratings
from saccule_engine.validation.rider_fit import fit_to_sessions
from saccule_engine.validation.sight_fit import fit_sight

FROM_RATINGS = "people's fast_s, fast_gain and misc_exponent, and all of riders and sight"


def calibrate(ratings: Ratings | None) -> dict[str, Any]:
    """With no ratings, the constants that are fitted to them stay as they are installed."""
    observed = human_data.vertical_vomiting()
    if ratings:
        model = fit_to_sessions(fitted(), ratings.sessions)
        model = fit_sight(model, ratings.clips, ratings.vr_ride)
    else:
        model = fit_population(fitted(), observed)
    held_out = held_out_percent(model, observed)
    probits = np.quantile(probit_misses(held_out, observed), INTERVAL_COVERAGE, method="higher")
    errors = {
        "fit": sine_percent(model, observed),
        "held_out": held_out,
        # McCauley fitted his surface to the same people, so only this one is wholly unseen.
        "held_out_without_prior": held_out_percent(model, observed, 0),
    }
    return {
        "vertical": asdict(model.vertical),
        "horizontal": asdict(model.horizontal),
        "rotation": {"turn_gain": model.turn_gain},
        "people": model.people._asdict(),
        "riders": model.riders._asdict(),
        "conditions": _conditions(model.people)._asdict(),
        "sight": model.sight._asdict(),
        "tested": _tested(model, observed)._asdict(),
        "interval": {
            "coverage": INTERVAL_COVERAGE,
            "probits": round(float(probits), 3),
            "extrapolation_probits": round(_extrapolation_probits(model), 3),
        },
        "rms_error_points": {name: round(observed.rms_error(at), 2) for name, at in errors.items()},
    }


def _extrapolation_probits(model: Calibration) -> float:
    """Return the miss that holds 90 % of the published curves' points, each study left out."""
    fits = fits_without_each_study(model)
    misses = [
        measure.misses(fits[study])
        for study, measure in horizontal.MEASURES.items()
        if measure.unit == horizontal.CURVE_UNIT
    ]
    log_size = np.quantile(np.abs(np.concatenate(misses)), INTERVAL_COVERAGE)
    return float(2 * log_size / model.people.log_dose_sd)  # the load goes as the size squared


def _conditions(people: People) -> Conditions:
    """The load goes nearly as the square of the conflict's size."""
    cabin, outside = ndtri(np.array(list(human_data.ILL_PERCENT_BY_VIEW.values())) / 100)
    return Conditions(
        view_outside=rounded(math.exp((outside - cabin) * people.log_dose_sd / 2)),
        cues=rounded(human_data.ILLNESS_WITH_CUES ** (1 / (2 * people.misc_exponent))),
    )


def _tested(model: Calibration, observed: Observations) -> Tested:
    vertical = model.vertical.sine_conflict_nats(observed.frequency_hz, observed.rms_g * G)
    rms = human_data.FORE_AFT_PEAKS / math.sqrt(2)
    horizontal = model.horizontal.sine_conflict_nats(human_data.FORE_AFT_HZ, rms)
    return Tested(
        lowest_hz=float(observed.frequency_hz.min()),
        highest_hz=float(observed.frequency_hz.max()),
        most_rms_g=float(observed.rms_g.max()),
        most_nats=rounded(vertical.max()),
        least_horizontal_nats=rounded(horizontal.min()),
        most_horizontal_nats=rounded(horizontal.max()),
        longest_s=60 * float(observed.minutes.max()),
        longest_horizontal_s=6300.0,  # the longest session, its rests included
    )
