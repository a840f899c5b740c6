"""What a study can show, from who had which motion in which condition. It reads no rating."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.sickness import posterior
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.posterior import SUSCEPTIBILITY
from saccule_engine.sickness.rider import Rider
from saccule_engine.study.courses import Response
from saccule_engine.study.mixed_model import FIRST_CONDITION, Design
from saccule_engine.study.sessions import Study

_MOST_AXIS_ERROR = 0.35  # the expected standard error of a log weight that is worth fitting
_BETWEEN_SDS = (0.4, 2.5)  # bounds for motion that hardly moves the ratings


def design_of(study: Study, responses: Sequence[Response]) -> Design:
    """Return it with no free axis weights."""
    model, sessions = fitted(), study.sessions
    riders = {session.person: session.rider for session in sessions}
    numbers = {person: at for at, person in enumerate(riders)}
    priors = [posterior.prior(r, model.people, model.riders) for r in (*riders.values(), Rider())]
    means = np.array([each[0, SUSCEPTIBILITY] for each in priors])
    sds = np.sqrt([each[1 + SUSCEPTIBILITY, SUSCEPTIBILITY] for each in priors])
    between_sd = _as_log_factor(study, responses, sds[-1])
    per_susceptibility, others = between_sd / sds[-1], study.conditions[1:]
    return Design(
        person=np.array([numbers[session.person] for session in sessions]),
        conditions=np.array([[s.condition == name for name in others] for s in sessions], float),
        axis_shares=np.zeros((len(sessions), 0)),
        axis_start=np.zeros(0),
        person_mean=means[:-1] * per_susceptibility,
        person_sd=sds[:-1] * per_susceptibility,
        between_sd=between_sd,
        session_sd=model.riders.drift_sd * per_susceptibility,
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


def _as_log_factor(study: Study, responses: Sequence[Response], susceptibility: float) -> float:
    """Return the log factor that moves the mean rating as far as this susceptibility does."""
    tried = np.linspace(-4, 4, 33)
    sample = responses[:: math.ceil(len(responses) / 40)]

    def mean(log_factors: Floats, shift: float) -> Floats:
        ratings = [each.ratings(study.scale, log_factors, shift).mean(axis=1) for each in sample]
        return np.asarray(np.mean(ratings, axis=0), np.float64)

    ends = [mean(np.zeros(1), side * susceptibility)[0] for side in (-1, 1)]
    low, high = np.interp(ends, mean(tried, 0.0), tried)
    return float(np.clip((high - low) / 2, *_BETWEEN_SDS))


def _expected_errors(design: Design) -> Floats:
    """Return the standard errors of the log axis weights, by generalised least squares."""
    effects = np.column_stack([np.ones(len(design.person)), design.conditions, design.axis_shares])
    information = effects.T @ effects
    for person, sd in enumerate(design.person_sd):
        own = effects[design.person == person]
        total = own.sum(axis=0)
        information -= np.outer(total, total) / (len(own) + (design.session_sd / sd) ** 2)
    covariance = np.linalg.inv(information / design.session_sd**2 + 1e-3 * np.eye(len(information)))
    return np.asarray(np.sqrt(np.diag(covariance)[-design.axis_shares.shape[1] :]), np.float64)
