"""What a study can show, from who had which motion in which condition. It reads no rating."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.interpolate import make_interp_spline

from saccule_engine.core.arrays import Floats
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.posterior import SUSCEPTIBILITY
from saccule_engine.sickness.rider import Rider
from saccule_engine.study.courses import Response
from saccule_engine.study.mixed_model import FIRST_CONDITION, PERSON_SDS, Design
from saccule_engine.study.sessions import Study

_MOST_AXIS_ERROR = 0.35  # the expected standard error of a log weight that is worth fitting
_SUSCEPTIBILITY_SDS = np.linspace(-2.5, 2.5, 21)


def design_of(study: Study, responses: Sequence[Response]) -> Design:
    """Return it with no free axis weights."""
    model, sessions = fitted(), study.sessions
    riders = {session.person: session.rider for session in sessions}
    numbers = {person: at for at, person in enumerate(riders)}
    priors = [posterior.prior(r, model.people, model.riders) for r in (*riders.values(), Rider())]
    means = np.array([each.means[SUSCEPTIBILITY] for each in priors])
    sds = np.sqrt([each.covariance[SUSCEPTIBILITY, SUSCEPTIBILITY] for each in priors])
    shifts, others = _SUSCEPTIBILITY_SDS * sds[-1], study.conditions[1:]
    log_factors = _as_log_factors(study, responses, shifts)
    between_sd = float(np.ptp(np.interp([-1, 1], _SUSCEPTIBILITY_SDS, log_factors))) / 2
    return Design(
        person=np.array([numbers[session.person] for session in sessions]),
        conditions=np.array([[s.condition == name for name in others] for s in sessions], float),
        axis_shares=np.zeros((len(sessions), 0)),
        axis_start=np.zeros(0),
        person_mean=means[:-1],
        person_sd=sds[:-1],
        susceptibilities=make_interp_spline(log_factors, shifts, k=1)(PERSON_SDS * between_sd),
        between_sd=between_sd,
        session_sd=model.riders.drift_sd * between_sd / sds[-1],
    )


def free_axes(design: Design, shares: Floats) -> list[int]:
    """Return the axes whose weights the sessions tell apart from the main axis and all else."""
    free = [axis for axis in range(3) if axis != main_axis(shares)]
    while free:
        errors = _expected_errors(replace(design, axis_shares=shares[:, free]))
        if errors.max() <= _MOST_AXIS_ERROR:
            break
        del free[int(errors.argmax())]
    return free


def main_axis(shares: Floats) -> int:
    return int(shares.mean(axis=0).argmax())


def degrees_of_freedom(study: Study, constants: int) -> Floats:
    """For a condition, Welch's from its people and the reference's. Else the people less one."""
    people: dict[str | None, set[str]] = {}
    for session in study.sessions:
        people.setdefault(session.condition, set()).add(session.person)
    reference, *others = people.values()
    degrees = np.full(constants, len(reference) - 1.0)
    degrees[1:] = len(study.people) - 1
    for at, own in enumerate(others, FIRST_CONDITION):
        counts = np.array([len(own), len(reference)])
        welch = (1 / counts).sum() ** 2 / (1 / counts**2 / (counts - 1 + 1e-9)).sum()
        degrees[at] = min(welch, len(own | reference) - 1)
    return degrees


def _as_log_factors(study: Study, responses: Sequence[Response], shifts: Floats) -> Floats:
    """Return the log factors that move the mean rating as far as these susceptibilities do."""
    tried = np.linspace(-20, 20, 161)
    sample = responses[:: math.ceil(len(responses) / 20)]

    def mean(log_factors: Floats, shift: float) -> Floats:
        ratings = [each.ratings(study.scale, log_factors, shift).mean(axis=1) for each in sample]
        return np.asarray(np.log(np.mean(ratings, axis=0) + 1e-30), np.float64)

    found = np.interp([mean(np.zeros(1), shift)[0] for shift in shifts], mean(tried, 0.0), tried)
    slopes = np.diff(found) / np.diff(shifts)
    # Where there is no motion, or too much, the ratings do not move. The load goes as the square.
    return np.asarray(found if np.all((slopes > 0.1) & (slopes < 10)) else shifts / 2, np.float64)


def _expected_errors(design: Design) -> Floats:
    """Return the standard errors of the log axis weights, by generalised least squares."""
    effects = np.column_stack([np.ones(len(design.person)), design.conditions, design.axis_shares])
    information = effects.T @ effects
    for person, sd in enumerate(design.person_sd):
        own = effects[design.person == person]
        total = own.sum(axis=0)
        information -= np.outer(total, total) / (len(own) + (fitted().riders.drift_sd / sd) ** 2)
    covariance = np.linalg.inv(information / design.session_sd**2 + 1e-3 * np.eye(len(information)))
    return np.asarray(np.sqrt(np.diag(covariance)[-design.axis_shares.shape[1] :]), np.float64)
