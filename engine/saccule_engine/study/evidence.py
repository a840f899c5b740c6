"""What each session's ratings say about one number: the log of a factor on its conflict.

The likelihood uses only the ratings that were given. That stays right when people stop because of
how they feel, where a mean over those who remain would not.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtr

from saccule_engine.core.arrays import Floats
from saccule_engine.study.sessions import HIGHEST_RATING, Study

_LEAST_SCATTER = 0.2
_STRAY = 1e-4  # the likelihood of a rating that nothing explains, such as a slip of the finger
_MOST_CORRELATION = 0.98


def likelihoods(study: Study, predicted: Sequence[Floats]) -> Floats:
    """Return [session, grid], each peaking at 1. `predicted` is [grid, rating] for each session."""
    sessions, highest = study.sessions, HIGHEST_RATING[study.scale]
    best = [
        each[np.argmin(((each - session.ratings) ** 2).sum(axis=1))]
        for session, each in zip(sessions, predicted, strict=True)
    ]
    said, nearest = np.concatenate([each.ratings for each in sessions]), np.concatenate(best)
    step = 1.0 if np.all(said == said.round()) else 0.1

    def surprise(scatter: float) -> float:
        return -float(_log_chance(said, nearest, scatter, step, highest).sum())

    scatter = minimize_scalar(surprise, bounds=(_LEAST_SCATTER, highest / 2)).x
    memory_s = _memory_s(study, best)
    logs = np.array(
        [
            _log_chance(session.ratings, each, scatter, step, highest)
            @ _weights(session.time_s, memory_s)
            for session, each in zip(sessions, predicted, strict=True)
        ]
    )
    return np.asarray(np.exp(logs - logs.max(axis=1, keepdims=True)), np.float64)


def _log_chance(said: Floats, level: Floats, scatter: float, step: float, highest: float) -> Floats:
    """A rating is the level, scattered and rounded. The scale's ends stand for all beyond them."""
    above = np.where(said >= highest, np.inf, said + step / 2)
    below = np.where(said <= 0, -np.inf, said - step / 2)
    chance = ndtr((above - level) / scatter) - ndtr((below - level) / scatter)
    return np.asarray(np.log(chance + _STRAY), np.float64)


def _memory_s(study: Study, best: Sequence[Floats]) -> float:
    """Return how long a rating's departure from its session's best course lasts."""
    misses = [session.ratings - each for session, each in zip(study.sessions, best, strict=True)]
    squares = sum(float(each @ each) for each in misses)
    correlation = sum(float(each[1:] @ each[:-1]) for each in misses) / (squares + 1e-30)
    if correlation <= 0:
        return 1e-9
    gaps_s = np.concatenate([np.diff(session.time_s) for session in study.sessions])
    return float(np.median(gaps_s)) / -math.log(min(correlation, _MOST_CORRELATION))


def _weights(time_s: Floats, memory_s: float) -> Floats:
    """Return the share of each rating that is news. A session is worth at least one rating."""
    news = np.tanh(np.diff(time_s, prepend=-1e-3) / (2 * memory_s))
    return np.asarray(news / min(news.sum(), 1.0), np.float64)
