"""Fit a calibration to a study, and predict each person from a fit that left them out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.parallel import in_parallel
from saccule_engine.sickness.group import Group
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.study_calibration import (
    MOST_FACTOR,
    AxisWeights,
    Factor,
    group_of,
)
from saccule_engine.study import courses, evidence
from saccule_engine.study.courses import Response
from saccule_engine.study.design import degrees_of_freedom, design_of, free_axes, main_axis
from saccule_engine.study.mixed_model import (
    FIRST_CONDITION,
    GRID_SDS,
    LEVEL,
    SPREAD,
    Design,
    MixedModel,
)
from saccule_engine.study.recordings import Recordings
from saccule_engine.study.sessions import Session, Study

MOST_FOLDS = 120  # with more people, several are left out at a time
_MOST_RATINGS = 200  # of one session; more only repeat each other
_UNCHANGED = Factor(factor=1.0, low=1.0, high=1.0)
Weights = tuple[float, float, float]


@dataclass(frozen=True)
class Fit:
    level: Factor
    spread: Factor
    conditions: dict[str, Factor]
    axis_weights: AxisWeights
    held_out: list[Group]  # for each session, from a fit without its person


def fit(
    study: Study,
    recordings: Recordings,
    on_progress: Callable[[float], object] = lambda share: None,
) -> Fit:
    study = replace(study, sessions=[_thinned(session) for session in study.sessions])
    responses = _responses(study, recordings, (1.0, 1.0, 1.0))
    design, shares = design_of(study, responses), _shares(study, recordings, (1.0, 1.0, 1.0))
    is_felt = not any(recording.is_virtual for recording in recordings.values())
    axes = free_axes(design, shares) if is_felt else []
    design = replace(design, axis_shares=shares[:, axes], axis_start=np.zeros(len(axes)))
    model = _model(study, design, responses)
    if axes:  # shares give a weight's effect exactly only near the weights that they were taken at
        start = model.mode().constants[design.first_axis :]
        weights = _weights(axes, start)
        own = _shares(study, recordings, weights)[:, axes]
        design = replace(design, axis_shares=own, axis_start=start)
        model = _model(study, design, _responses(study, recordings, weights))

    mode, people = model.mode(), len(study.people)
    folds = min(people, MOST_FOLDS)
    refits = in_parallel(
        lambda fold: model.without(np.arange(fold, people, folds), mode),
        range(folds),
        lambda done: on_progress(done / folds),
    )
    reach = model.reach(mode, np.array(refits), degrees_of_freedom(study, len(mode.constants)))
    factors = [_factor(*each) for each in zip(mode.constants, reach, strict=True)]
    by_axis = dict(zip(axes, factors[design.first_axis :], strict=True))
    by_axis |= {main_axis(shares): _UNCHANGED} if axes else {}
    of_conditions = [_UNCHANGED, *factors[FIRST_CONDITION : design.first_axis]]
    return Fit(
        level=factors[LEVEL],
        spread=factors[SPREAD],
        conditions=dict(zip(study.conditions, of_conditions, strict=False)),
        axis_weights=AxisWeights(x=by_axis.get(0), y=by_axis.get(1), z=by_axis.get(2)),
        held_out=[
            _group(study, design, axes, refits[person % folds], session)
            for session, person in enumerate(design.person)
        ],
    )


def _model(study: Study, design: Design, responses: Sequence[Response]) -> MixedModel:
    predicted = [each.ratings(study.scale, GRID_SDS * design.between_sd) for each in responses]
    return MixedModel(design, evidence.likelihoods(study, predicted))


def _responses(study: Study, recordings: Recordings, weights: Weights) -> list[Response]:
    alike: dict[object, list[Session]] = {}
    for session in study.sessions:
        alike.setdefault((session.source, session.rider.anonymous()), []).append(session)

    def respond(sessions: list[Session]) -> dict[Session, Response]:
        rider: Rider = sessions[0].rider.anonymous()
        whole = courses.response(recordings[sessions[0].source], rider, weights)
        return {session: whole.at(session.time_s) for session in sessions}

    found = {s: each for part in in_parallel(respond, alike.values()) for s, each in part.items()}
    return [found[session] for session in study.sessions]


def _shares(study: Study, recordings: Recordings, weights: Weights) -> Floats:
    return np.array(
        [courses.axis_shares(recordings[s.source], s.time_s[-1], weights) for s in study.sessions]
    )


def _weights(axes: Sequence[int], logs: Floats) -> Weights:
    weights = np.ones(3)
    weights[list(axes)] = np.exp(logs)
    x, y, z = weights.tolist()
    return x, y, z


def _group(study: Study, design: Design, axes: list[int], logs: Floats, session: int) -> Group:
    factor = math.exp(design.conditions[session] @ logs[FIRST_CONDITION : design.first_axis])
    weights = dict(zip("xyz", _weights(axes, logs[design.first_axis :]), strict=True))
    return group_of(study.scale, math.exp(logs[LEVEL]), math.exp(logs[SPREAD]), factor, weights)


def _factor(log: float, reach: float) -> Factor:
    ends = np.clip(np.exp([log, log - reach, log + reach]), 1 / MOST_FACTOR, MOST_FACTOR)
    factor, low, high = (float(f"{each:.4g}") for each in ends)
    return Factor(factor=factor, low=low, high=high)


def _thinned(session: Session) -> Session:
    """Keep the last rating, which is the reason why a person stopped."""
    kept = slice(None, None, -math.ceil(len(session.time_s) / _MOST_RATINGS))
    return replace(session, time_s=session.time_s[kept][::-1], ratings=session.ratings[kept][::-1])
