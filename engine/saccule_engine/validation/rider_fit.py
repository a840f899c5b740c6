"""Fit the course of symptoms, and how riders differ, to individual people's ratings."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtri

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Table
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import Calibration, People, Riders
from saccule_engine.sickness.posterior import Belief, age, expected, fading, learn, twin, variance
from saccule_engine.sickness.rider import Profile, Rider
from saccule_engine.validation import human_data
from saccule_engine.validation.fitting import STEP_S, USUAL_PACE, fit_positive, loads_at, rounded
from saccule_engine.validation.nausea_warnings import Spell, fit_trend_gain
from saccule_engine.validation.population_fit import fit_population
from saccule_engine.validation.ratings import Session

AHEAD_S = 300.0
_FITTED_LATER = float(ndtri(0.95)), 0.0  # a Gaussian's band_sds, and no trend
_COURSE_GUESS = {"fast_s": 60.0, "fast_gain": 100.0, "misc_exponent": 0.4}


class Foreseen(NamedTuple):
    """Some of a session's ratings, and what was believed of each before it was given."""

    misc: Floats
    level: Floats
    level_sd: Floats


def fit_to_sessions(model: Calibration, sessions: Sequence[Session]) -> Calibration:
    """All but the sight's constants, from these sessions and the vertical vomiting."""
    nausea_percent = [
        [
            100 * np.mean([s.had_nausea_by(minutes) for s in sessions if s.peak_m_s2 == peak])
            for minutes in human_data.FORE_AFT_MINUTES
        ]
        for peak in human_data.FORE_AFT_PEAKS
    ]
    groups = human_data.vertical_vomiting(), np.round(nausea_percent)
    # Each fit needs the other's constants, and depends on them little.
    model = fit_population(replace(model, people=model.people._replace(**_COURSE_GUESS)), *groups)
    model = fit_population(replace(model, people=_fit_course(model, sessions)), *groups)
    return replace(model, riders=_fit_riders(model, sessions))


def live(model: Calibration, session: Session, loads: Floats) -> tuple[Foreseen, Rider]:
    """Each rating from those of five minutes before or more, and the rider after all of them."""
    belief = posterior.prior(Rider(), model.people, model.riders)
    level, sd = _replay(
        belief, Belief.table(1), session.time_s, session.misc, loads, True, *_constants(model)
    )
    later = session.time_s >= AHEAD_S
    known = Rider(profile=Profile(**posterior.profile(belief, len(session.misc))))
    return Foreseen(session.misc[later], level[later], sd[later]), known


def unrated(model: Calibration, session: Session, loads: Floats, rider: Rider) -> Foreseen:
    """Every rating, from what was known of the rider at the start."""
    belief = posterior.prior(rider, model.people, model.riders)
    level, sd = _replay(
        belief, Belief.table(1), session.time_s, session.misc, loads, False, *_constants(model)
    )
    return Foreseen(session.misc, level, sd)


def foresee(
    model: Calibration, sessions: Sequence[Session], loads: Sequence[Floats]
) -> tuple[list[Foreseen], list[Foreseen]]:
    """Each session live, and each from each other session of the same person."""
    lives = [live(model, *each) for each in zip(sessions, loads, strict=True)]
    return [foreseen for foreseen, _ in lives], [
        unrated(model, session, its_loads, rider)
        for session, its_loads in zip(sessions, loads, strict=True)
        for other, (_, rider) in zip(sessions, lives, strict=True)
        if other.person == session.person and other is not session
    ]


def _fit_course(model: Calibration, sessions: Sequence[Session]) -> People:
    """The fast path and the exponent. Each session has its own best gain, so no level is fitted."""
    sizes = [_sizes(session, model) for session in sessions]

    def people_with(values: list[float]) -> People:
        return model.people._replace(**dict(zip(_COURSE_GUESS, values, strict=True)))

    def residuals(values: list[float]) -> Floats:
        tried, misses = people_with(values), []
        for session, its_sizes in zip(sessions, sizes, strict=True):
            loads = loads_at(session.time_s, its_sizes, STEP_S, tried)[:, USUAL_PACE]
            shape = loads**tried.misc_exponent
            gain = shape @ session.misc / (shape @ shape)
            misses.append((gain * shape - session.misc) / math.sqrt(len(shape)))
        return np.concatenate(misses)

    return people_with(fit_positive(residuals, list(_COURSE_GUESS.values())))


def _fit_riders(model: Calibration, sessions: Sequence[Session]) -> Riders:
    """Those that foretell ratings best, both five minutes ahead and from another session."""
    loads = [loads_at(each.time_s, _sizes(each, model), STEP_S, model.people) for each in sessions]

    def score(logs: Floats) -> float:
        tried = replace(model, riders=Riders._make([*np.exp(logs).tolist(), *_FITTED_LATER]))
        if tried.riders.drift_sd >= model.people.log_dose_sd:
            return math.inf
        return sum(_interval_score(kind, tried) for kind in foresee(tried, sessions, loads))

    guess = np.log([0.9, 0.8, 1000, 1.0, 200])
    simplex = guess + 0.3 * np.vstack([np.zeros(len(guess)), np.eye(len(guess))])
    stopping = {"initial_simplex": simplex, "xatol": 0.03, "fatol": 3e-4}
    best = minimize(score, guess, method="Nelder-Mead", options=stopping)  # type: ignore[call-overload]
    riders = Riders._make([*map(rounded, np.exp(best.x)), *_FITTED_LATER])
    spells = [Spell.of(each, _sizes(each, model), STEP_S, model) for each in sessions]
    riders = riders._replace(trend_gain=fit_trend_gain(replace(model, riders=riders), spells))
    kinds = foresee(replace(model, riders=riders), sessions, loads)
    return riders._replace(band_sds=rounded(_band_sds(kinds, model.people)))


def _band_sds(kinds: Sequence[Sequence[Foreseen]], people: People) -> float:
    """The reach that holds 90 % of the ratings. They have heavier tails than the belief."""
    misses, weights = [], []
    for kind in kinds:
        said, level, sd = map(np.concatenate, zip(*kind, strict=True))
        ratings, which = np.unique(said, return_inverse=True)
        least, most = (
            np.array([posterior.level_at(rating + half, people) for rating in ratings])[which]
            for half in (-0.5, 0.5)
        )
        needed = np.clip(level, least, most) - level
        misses.append(np.abs(needed) / sd)
        weights.append(np.full(len(said), 1 / len(said)))
    all_misses, by_kind = np.concatenate(misses), np.concatenate(weights)
    return float(np.quantile(all_misses, 0.9, weights=by_kind, method="inverted_cdf"))


def _interval_score(sessions: Sequence[Foreseen], model: Calibration) -> float:
    """The pinball losses of the median and of the 90 % band's two ends, summed."""
    said, level, sd = map(np.concatenate, zip(*sessions, strict=True))
    weights = np.concatenate([np.full(len(each.misc), 1 / len(each.misc)) for each in sessions])
    low, high = posterior.misc_interval(level, sd, model)
    outside = np.maximum(np.maximum(low - said, said - high) - 0.5, 0)  # ratings are whole
    scores = np.abs(posterior.misc(level, model.people) - said) / 2
    scores += 0.05 * (high - low) + outside
    return float(np.average(scores, weights=weights))


def _sizes(session: Session, model: Calibration) -> Floats:
    peaks = session.peaks(np.arange(STEP_S / 2, session.time_s[-1], STEP_S))
    return model.horizontal.sine_conflict_size(human_data.FORE_AFT_HZ, peaks / math.sqrt(2))


def _constants(model: Calibration) -> tuple[float, People, Riders]:
    return model.people.nausea_load, model.people, model.riders


@kernel
def _replay(
    belief: Belief,
    room: Table,
    time_s: Floats,
    misc: Floats,
    loads: Floats,
    is_learning: bool,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> tuple[Floats, Floats]:
    level, sd = np.zeros(len(misc)), np.zeros(len(misc))
    heard, heard_s = 0, -1e9
    for at in range(len(misc)):
        is_last = at == len(misc) - 1
        while is_learning and time_s[heard] <= time_s[at] - AHEAD_S:
            heard_s = _hear(
                belief, time_s, misc, loads, heard, heard_s, nausea_load, people, riders
            )
            heard += 1
        then = twin(belief, room)
        age(then, fading(time_s[at] - heard_s, riders), riders)
        level[at], by_recovery = expected(then, loads, at, nausea_load)
        sd[at] = math.sqrt(variance(then, by_recovery, 1.0))
        for rest in range(heard, len(misc) if is_learning and is_last else 0):
            heard_s = _hear(belief, time_s, misc, loads, rest, heard_s, nausea_load, people, riders)
    return level, sd


@kernel
def _hear(
    belief: Belief,
    time_s: Floats,
    misc: Floats,
    loads: Floats,
    at: int,
    last_s: float,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> float:
    since_s = time_s[at] - last_s
    age(belief, fading(since_s, riders), riders)
    learn(belief, loads[at], misc[at], since_s, 0.0, nausea_load, people, riders)
    return float(time_s[at])
