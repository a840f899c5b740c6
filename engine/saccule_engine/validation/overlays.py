"""A real VR study with questionnaire scores and no clear effect, run as a user's would be."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from saccule_engine.sickness.group import BUILT_IN
from saccule_engine.sickness.posterior import mssq_probits
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.symptoms import percent
from saccule_engine.study.findings import findings, predict
from saccule_engine.study.fit import fit
from saccule_engine.study.recordings import simulate
from saccule_engine.study.scores import score
from saccule_engine.study.sessions import Session, Study
from saccule_engine.validation.figures import Figure


def score_overlays(study: Study) -> Iterator[Figure]:
    recordings = simulate(study)
    found = findings(study, recordings, fit(study, recordings)).json

    def error(riders: list[Rider]) -> float:
        sessions = [replace(s, rider=r) for s, r in zip(study.sessions, riders, strict=True)]
        courses = predict(replace(study, sessions=sessions), recordings, [BUILT_IN] * len(riders))
        return score(sessions, [course.rating for course in courses]).error

    # The mean of the sessions with no overlay is in the fit of FMS.
    anyone = error([Rider()] * len(study.sessions))
    yield Figure("overlays_anyone", "Overlays: error of FMS, with nothing known", anyone, "fit")
    yield Figure("overlays_mssq", "  with the MSSQ", found["error"]["built_in"], "not fitted")
    as_true = error([_by_percentile(session) for session in study.sessions])
    yield Figure("overlays_percentile", "  with its percentile as true", as_true, "baseline")
    yield Figure("overlays_fitted", "  with the study's fit", found["error"]["fitted"], "held out")
    claimed = sum(not each["low"] <= 1 <= each["high"] for each in found["conditions"].values())
    what = f"  overlays that seem to have an effect, of {len(found['conditions']) - 1}"
    yield Figure("overlays_with_effect", what, claimed, "fit")


def _by_percentile(session: Session) -> Rider:
    if session.rider.mssq is None:
        return Rider()
    rank = np.clip(percent(mssq_probits(session.rider.mssq)), 1, 99)
    return Rider(susceptibility_percentile=float(rank))
