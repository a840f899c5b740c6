"""All that `saccule study` reports, as its JSON. The terminal and the report only show it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import listed, quoted
from saccule_engine.core.notices import Notices
from saccule_engine.core.parallel import in_parallel
from saccule_engine.sickness.group import BUILT_IN, Group
from saccule_engine.sickness.study_calibration import (
    CALIBRATION_FORMAT,
    Factor,
    FittedAgainst,
    StudyCalibration,
    StudyFacts,
    Verdict,
)
from saccule_engine.sickness.study_range import range_of
from saccule_engine.study import scores
from saccule_engine.study.courses import Course, predicted_course
from saccule_engine.study.fit import Fit
from saccule_engine.study.recordings import Recordings, traits
from saccule_engine.study.sessions import Session, Study

FEWEST_PEOPLE = 6
_FEWEST_IN_CONDITION = 4
_MODELS = {
    "built_in": "Saccule, built in",
    "fitted": "Saccule, fitted without that person",
    "calibration": "Saccule, with --calibration",
}
_REWORDED = {  # a study has a column where a prediction has an option
    "self_moved_assumed": "The motion was taken as the rider's own movement, which causes no "
    "conflict. For a passenger in a vehicle, add the column 'self_moved' with false."
}


@dataclass(frozen=True)
class Findings:
    json: dict[str, Any]
    calibration: StudyCalibration | None


def findings(
    study: Study,
    recordings: Recordings,
    fit: Fit | None = None,
    name: str = "study",
    given: StudyCalibration | None = None,
) -> Findings:
    """`name` is for the fit's calibration, and `given` is an earlier one to check as well."""
    sessions, warnings = study.sessions, _warnings(study, recordings)
    groups = {"built_in": [BUILT_IN] * len(sessions)} | ({"fitted": fit.held_out} if fit else {})
    if given:
        groups["calibration"] = [given.group(session.condition) for session in sessions]
        warnings += given.warnings()
        if unknown := [each for each in study.conditions if each not in given.conditions]:
            message = f"--calibration does not name {listed(unknown)}, so their factor is 1."
            warnings.add("unknown_condition", message)
    courses = {model: predict(study, recordings, own) for model, own in groups.items()}
    shapes = scores.baseline_shapes(study, recordings)
    predicted = {model: [each.rating for each in own] for model, own in courses.items()}
    predicted |= {model: scores.with_best_gain(study, own) for model, own in shapes.items()}
    scored = {m: scores.score(sessions, own, courses.get(m, ())) for m, own in predicted.items()}
    own_gains = {
        model: scores.score(sessions, scores.with_best_gain(study, own, for_each_person=True)).error
        for model, own in ({"built_in": predicted["built_in"]} | shapes).items()
    }
    stopped = scores.stopped_early(study)
    calibration = _calibration(study, recordings, fit, name, predicted) if fit else None
    json = {
        "scale": study.scale,
        **_size(study),
        "models": {model: (_MODELS | scores.BASELINES)[model] for model in predicted},
        "error": {"fitted": None} | {m: _rounded(each.error) for m, each in scored.items()},
        "bias": {model: _rounded(each.bias) for model, each in scored.items()},
        "coverage_percent": {m: _rounded(scored[m].coverage_percent) for m in courses},
        "error_with_own_gain": {model: _rounded(error) for model, error in own_gains.items()},
        "stopped_early": _among(sessions, predicted, stopped),
        **_about_fit(study, calibration),
        "warnings": [each.model_dump() for each in warnings],
        "courses": [
            _course(session, stopped[at], {model: own[at] for model, own in courses.items()})
            for at, session in enumerate(sessions)
        ],
    }
    if doubted := [
        s.name for s in sessions if any(w.is_doubt for w in recordings[s.source].warnings)
    ]:
        json["conclusions"].append(
            f"The recordings of {listed(doubted, 4)} may have been misread, which would bias these "
            "figures. See the warnings."
        )
    return Findings(json, calibration)


def predict(study: Study, recordings: Recordings, groups: Sequence[Group]) -> list[Course]:
    """Return each session's course at the times of its ratings."""

    def course(pair: tuple[Session, Group]) -> Course:
        session, group = pair
        whole = predicted_course(recordings[session.source], session.rider, group, study.scale)
        return whole.at(session.time_s)

    return in_parallel(course, zip(study.sessions, groups, strict=True))


def _size(study: Study) -> dict[str, int]:
    ratings = sum(len(session.ratings) for session in study.sessions)
    return {"people": len(study.people), "sessions": len(study.sessions), "ratings": ratings}


def _calibration(
    study: Study, recordings: Recordings, fit: Fit, name: str, predicted: dict[str, list[Floats]]
) -> StudyCalibration:
    sessions = study.sessions
    built_in, fitted = (
        scores.by_person(sessions, [abs(p - s.ratings) for s, p in zip(sessions, own, strict=True)])
        for own in (predicted["built_in"], predicted["fitted"])
    )
    x, y, z = (weight.factor if weight else 1.0 for _, weight in fit.axis_weights)
    rides = dict.fromkeys((session.source, session.rider.anonymous()) for session in sessions)
    return StudyCalibration(
        format=CALIBRATION_FORMAT,
        name=name,
        scale=study.scale,
        level=fit.level,
        spread=fit.spread,
        reference=next(iter(fit.conditions), None),
        conditions=fit.conditions,
        axis_weights=fit.axis_weights,
        range=range_of(in_parallel(lambda r: traits(recordings[r[0]], r[1], (x, y, z)), rides)),
        study=StudyFacts(
            **_size(study),
            error_built_in=round(float(built_in.mean()), 4),
            error_fitted=round(float(fitted.mean()), 4),
            verdict=_verdict(built_in - fitted),
        ),
        fitted_against=FittedAgainst.this_release(),
    )


def _verdict(gains: Floats) -> Verdict:
    """The fit is better if people's mean gain in error is over its standard error."""
    if len(gains) < FEWEST_PEOPLE:
        return "too_small"
    return "better" if gains.mean() > gains.std(ddof=1) / math.sqrt(len(gains)) else "no_better"


def _about_fit(study: Study, calibration: StudyCalibration | None) -> dict[str, Any]:
    if calibration is None:
        return {"verdict": None, "conclusions": [], "conditions": {}}
    conditions = {}
    for name, factor in calibration.conditions.items():
        own = [session for session in study.sessions if session.condition == name]
        people = len({session.person for session in own})
        conditions[name] = factor.model_dump() | {"people": people, "sessions": len(own)}
    return {
        "verdict": calibration.study.verdict,
        "conclusions": [_judgement(calibration.study), *_effects(calibration, conditions)],
        **calibration.model_dump(include={"level", "spread", "reference", "axis_weights"}),
        "conditions": conditions,
    }


def _judgement(facts: StudyFacts) -> str:
    errors = (
        f"with each person left out, its error is {facts.error_fitted:.2f} against "
        f"{facts.error_built_in:.2f}"
    )
    if facts.verdict == "too_small":
        return (
            f"The study is too small to calibrate on: it takes at least {FEWEST_PEOPLE} people, "
            f"and there {'is 1' if facts.people == 1 else f'are {facts.people}'}. Do not rely on "
            "the fit."
        )
    if facts.verdict == "better":
        return f"The fit does better than the built-in model: {errors}."
    chance = ", which is within chance" if facts.error_fitted < facts.error_built_in else ""
    return f"The fit does no better than the built-in model: {errors}{chance}."


def _effects(calibration: StudyCalibration, counts: dict[str, dict[str, Any]]) -> list[str]:
    if len(counts) < 2 or calibration.study.verdict == "too_small":
        return []
    reference, said = quoted(calibration.reference or ""), []
    others: dict[str, Factor] = dict(list(calibration.conditions.items())[1:])
    for effect, names in {
        "Milder than": [name for name, each in others.items() if each.high < 1],
        "Worse than": [name for name, each in others.items() if each.low > 1],
        "No clear difference from": [n for n, each in others.items() if each.low <= 1 <= each.high],
    }.items():
        said += [f"{effect} {reference}: {listed(names)}."] if names else []
    if len(others) > 2 and any(not each.low <= 1 <= each.high for each in others.values()):
        said.append("Of conditions with no effect, about one in ten will seem to have one.")
    if few := [name for name, each in counts.items() if each["people"] < _FEWEST_IN_CONDITION]:
        said.append(f"Too few people were in {listed(few)} to judge by.")
    return said


def _among(
    sessions: Sequence[Session], predicted: dict[str, list[Floats]], is_in: Sequence[bool]
) -> dict[str, Any]:
    places = np.flatnonzero(is_in).tolist()
    scored = {
        model: scores.score([sessions[at] for at in places], [own[at] for at in places])
        for model, own in (predicted.items() if len(places) else ())
    }
    return {
        "sessions": len(places),
        "error": {model: _rounded(each.error) for model, each in scored.items()},
        "bias": {model: _rounded(each.bias) for model, each in scored.items()},
    }


def _course(session: Session, has_stopped: bool, courses: dict[str, Course]) -> dict[str, Any]:
    return {
        "session": session.name,
        "person": session.person,
        "condition": session.condition,
        "stopped_early": has_stopped,
        "time_s": session.time_s.tolist(),
        "observed": session.ratings.tolist(),
    } | {
        model: {
            "error": _rounded(float(np.abs(course.rating - session.ratings).mean())),
            **{name: getattr(course, name).round(3).tolist() for name in ("rating", "low", "high")},
        }
        for model, course in courses.items()
    }


def _warnings(study: Study, recordings: Recordings) -> Notices:
    """Each warning about the recordings is given once, with the sessions that it is about."""
    notices = Notices(study.warnings)
    by_code: dict[tuple[str, bool], list[tuple[str, str]]] = {}
    for session in study.sessions:
        for notice in recordings[session.source].warnings:
            kind = notice.code, notice.is_doubt
            text = _REWORDED.get(notice.code, notice.message)
            by_code.setdefault(kind, []).append((session.name, text))
    for (code, is_doubt), found in by_code.items():
        names = list(dict.fromkeys(name for name, _ in found))
        whose = "Every session" if len(names) == len(study.sessions) else listed(names, 4)
        example = f", as in {quoted(names[0])}" if len({text for _, text in found}) > 1 else ""
        texts = " ".join(text for name, text in found if name == names[0])
        notices.add(code, f"{whose}{example}: {texts}", is_doubt=is_doubt)
    if study.scale == "fms" and not all(each.is_virtual for each in recordings.values()):
        notices.add(
            "fms_from_misc",
            "With no camera path, FMS is predicted from MISC by an assumed conversion. A "
            "calibration then sets the level of MISC, which is what results give outside VR.",
        )
    return notices


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
