"""How near predicted ratings come to the observed ones, for Saccule and for plain baselines.

Means are taken within a session, then within a person, then over people. So someone who is sick
and stops after five ratings counts as much as someone who gives sixty.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.study.courses import Course
from saccule_engine.study.recordings import Recordings
from saccule_engine.study.sessions import HIGHEST_RATING, Session, Study

BASELINES = {
    "constant": "A constant",
    "elapsed_time": "Elapsed time",
    "iso2631": "ISO 2631-1's dose",
    "svc": "SVC's MISC",
}
_SICK_SHARE = 0.4  # of the scale, in a session's last rating
_EARLY_SHARE = 0.9  # of the longest session


class Score(NamedTuple):
    error: float
    bias: float  # predicted less observed
    coverage_percent: float | None


def score(
    sessions: Sequence[Session], predicted: Sequence[Floats], bands: Sequence[Course] = ()
) -> Score:
    """A rating is in a band if it is once the band's ends are rounded, since ratings are whole."""
    misses = [each - session.ratings for session, each in zip(sessions, predicted, strict=True)]
    inside = [
        (band.low - 0.5 <= session.ratings) & (session.ratings <= band.high + 0.5)
        for session, band in zip(sessions, bands, strict=False)
    ]
    return Score(
        float(by_person(sessions, [np.abs(each) for each in misses]).mean()),
        float(by_person(sessions, misses).mean()),
        100 * float(by_person(sessions, inside).mean()) if bands else None,
    )


def by_person(sessions: Sequence[Session], values: Sequence[np.ndarray]) -> Floats:
    """Return each person's mean of their sessions' means."""
    means: dict[str, list[float]] = {}
    for session, own in zip(sessions, values, strict=True):
        means.setdefault(session.person, []).append(float(own.mean()))
    return np.array([np.mean(each) for each in means.values()])


def stopped_early(study: Study) -> list[bool]:
    """Whether each session's ratings end on a high one, well before the longest session's do."""
    longest_s = max(session.time_s[-1] for session in study.sessions)
    sick = _SICK_SHARE * HIGHEST_RATING[study.scale]
    return [
        bool(each.time_s[-1] < _EARLY_SHARE * longest_s and each.ratings[-1] >= sick)
        for each in study.sessions
    ]


def baseline_shapes(study: Study, recordings: Recordings) -> dict[str, list[Floats]]:
    """Each baseline at each rating, before its gain. The standard models know no seen motion."""
    sessions = study.sessions
    shapes = {
        "constant": [np.ones(len(each.time_s)) for each in sessions],
        "elapsed_time": [each.time_s for each in sessions],
    }
    if any(each.conflict[:, :3].any() for each in recordings.values()):
        for name in ("iso2631", "svc"):
            shapes[name] = [recordings[s.source].baseline_at(name, s.time_s) for s in sessions]
    return shapes


def with_best_gain(
    study: Study, shapes: Sequence[Floats], *, for_each_person: bool = False
) -> list[Floats]:
    """Scale the shapes by the gain that gives the least error: one for all, or one a person."""
    counts = Counter(session.person for session in study.sessions)
    groups: dict[str, list[tuple[Floats, Floats, Floats]]] = {}
    keys = [session.person if for_each_person else "" for session in study.sessions]
    for key, session, shape in zip(keys, study.sessions, shapes, strict=True):
        weights = np.full(len(shape), 1 / len(shape) / counts[session.person])
        groups.setdefault(key, []).append((shape, session.ratings, weights))
    gains = {
        key: best_gain(*map(np.concatenate, zip(*own, strict=True))) for key, own in groups.items()
    }
    highest = HIGHEST_RATING[study.scale]
    return [np.minimum(gains[key] * each, highest) for key, each in zip(keys, shapes, strict=True)]


def best_gain(shape: Floats, ratings: Floats, weights: Floats | float = 1.0) -> float:
    """Return the gain with the least absolute error, which is a weighted median."""
    shape = np.maximum(shape, 1e-12)
    return float(np.quantile(ratings / shape, 0.5, weights=weights * shape, method="inverted_cdf"))
