"""A Gaussian belief about one rider, and how a rating changes it.

It has three parts: the rider's susceptibility, which lasts; the pace of their recovery; and a drift
in their susceptibility, which comes and goes. A rider's *level* is the log of the load over their
threshold for nausea, so it is 0 at MISC 6.
"""

import math
from typing import Annotated

import numpy as np
from scipy.special import gammainc, ndtri

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.figures import Shown
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.record import Record, Table
from saccule_engine.sickness.constants import (
    NAUSEA_MISC,
    VOMITING_MISC,
    Calibration,
    People,
    Riders,
)
from saccule_engine.sickness.rider import LEAST_SD, PROFILE_FORMAT, Rider


class Belief(Record):
    means: Annotated[Floats, 3]  # of the three parts, in the order below
    covariance: Annotated[Floats, (3, 3)]
    # The rest says nothing of the next ride.
    echo: float  # what the parts do not explain of the last rating; it fades within minutes
    trend: float  # the rate at which ratings have been outrunning the model
    rise: float  # what the trend has added to the level
    mean_rating: float  # these two are the moving averages from which the trend comes
    mean_shape: float


Fading = tuple[float, float, float, float]

SUSCEPTIBILITY, RECOVERY, DRIFT = range(3)
_PERCENTILE_DOUBT = 0.5  # an assumption: the share of the lasting sd that a percentile leaves
# The MSSQ-short's norms, and its correlation with how sick a person gets (Golding 2006).
_MSSQ_MEAN, _MSSQ_SD, _MSSQ_CORRELATION = 12.9, 9.9, 0.5
_LEAST_MSSQ = 1.0  # a score of 0 stands for all who are below the scale's first step
_MEMORY_S = 600.0  # an assumption: ratings that are closer than this partly repeat each other
_LOUDEST_ECHO = 2.0
# Assumptions. A trend comes from the last minutes' ratings, adds at most 1 to the level in that
# time, and dies away if no more ratings come.
_RECENT_S, _TREND_LASTS_S = 450.0, 3600.0
_STRAY_LIKELIHOOD = 0.01  # of a rating that the motion does not explain, such as one before it
_NODES = np.linspace(-4, 4, 49)
_NODE_WEIGHTS = np.exp(-(_NODES**2) / 2) / np.exp(-(_NODES**2) / 2).sum()


def prior(rider: Rider, people: People, riders: Riders) -> Belief:
    mean, sd = 0.0, math.sqrt(people.log_dose_sd**2 - riders.drift_sd**2)
    pace, pace_sd, correlation = 0.0, riders.recovery_sd, 0.0
    if known := rider.profile:
        mean, sd = known.susceptibility.mean, known.susceptibility.sd
        pace, pace_sd, correlation = known.recovery.mean, known.recovery.sd, known.correlation
    elif rider.susceptibility_percentile:
        mean = people.log_dose_sd * ndtri(rider.susceptibility_percentile / 100)
        sd *= _PERCENTILE_DOUBT
    elif rider.mssq is not None:
        explained_sd = _MSSQ_CORRELATION * people.log_dose_sd
        mean = explained_sd * mssq_probits(rider.mssq)
        sd = math.sqrt(max(sd**2 - explained_sd**2, (_PERCENTILE_DOUBT * sd) ** 2))
    shared = correlation * sd * pace_sd
    covariance = (sd**2, shared, 0), (shared, pace_sd**2, 0), (0, 0, riders.drift_sd**2)
    return Belief.new(means=(mean, pace, 0), covariance=covariance)


def mssq_probits(score: float) -> float:
    """Return a score's rank among people. Scores are skewed, so they are taken as a gamma."""
    shape, scale = (_MSSQ_MEAN / _MSSQ_SD) ** 2, _MSSQ_SD**2 / _MSSQ_MEAN
    return float(ndtri(gammainc(shape, max(score, _LEAST_MSSQ) / scale)))


def profile(belief: Belief, ratings: int) -> Shown:
    """Return a `Profile`: the parts that last until the next ride."""
    mean, sd, pace, pace_sd, correlation = _lasting(belief)
    return {
        "format": PROFILE_FORMAT,
        "ratings": min(ratings, 10**12),
        "susceptibility": {"mean": mean, "sd": sd},
        "recovery": {"mean": pace, "sd": pace_sd},
        "correlation": correlation,
    }


@kernel
def _lasting(belief: Belief) -> tuple[float, float, float, float, float]:
    means, of = belief.means, belief.covariance
    sd = math.sqrt(max(of[SUSCEPTIBILITY, SUSCEPTIBILITY], LEAST_SD**2))
    pace_sd = math.sqrt(max(of[RECOVERY, RECOVERY], LEAST_SD**2))
    return (
        _rounded(means[SUSCEPTIBILITY], 30.0),
        _rounded(sd, 10.0),
        _rounded(means[RECOVERY], 30.0),
        _rounded(pace_sd, 10.0),
        _rounded(of[SUSCEPTIBILITY, RECOVERY] / sd / pace_sd, 0.9999),
    )


@inline
def _rounded(value: float, largest: float) -> float:
    return float(np.rint(1e4 * min(max(value, -largest), largest)) / 1e4)


def misc(level: Floats | Floats32 | float, people: People) -> Floats:
    """Return the rating at each level: a power of the load up to nausea, then linear in its log."""
    levels = np.asarray(level, np.float64)
    shape = people.misc_exponent, people.log_nausea_to_vomiting
    return _ratings(levels.flatten(), *shape).reshape(levels.shape)


@kernel
def level_at(rating: float, people: People) -> float:
    """Return the level at which a rider gives this rating. It is the inverse of `misc`."""
    if rating <= NAUSEA_MISC:
        return math.log(max(rating, 1e-30) / NAUSEA_MISC) / people.misc_exponent
    return (rating - NAUSEA_MISC) / (VOMITING_MISC - NAUSEA_MISC) * people.log_nausea_to_vomiting


@kernel
def _ratings(levels: Floats, exponent: float, log_nausea_to_vomiting: float) -> Floats:
    ratings = np.empty(len(levels))
    for index, level in enumerate(levels):
        if level <= 0:
            ratings[index] = NAUSEA_MISC * math.exp(exponent * level)
        else:
            to_vomiting = min(level / log_nausea_to_vomiting, 1.0)
            ratings[index] = NAUSEA_MISC + (VOMITING_MISC - NAUSEA_MISC) * to_vomiting
    return ratings


def misc_interval(
    level: Floats | float, level_sd: Floats | float, model: Calibration
) -> tuple[Floats, Floats]:
    """Where 90 % of such riders' ratings are."""
    low, high = misc(np.array(level_interval(level, level_sd, model)), model.people)
    return low, high


def level_interval(
    level: Floats | float, level_sd: Floats | float, model: Calibration
) -> tuple[Floats | float, Floats | float]:
    reach = model.riders.band_sds * level_sd
    return level - reach, level + reach


@inline
def twin(belief: Belief, room: Table) -> Belief:
    """Copy a belief within a kernel. Python must own `room`: numba frees a table under its rows."""
    room[0] = belief
    copy: Belief = room[0]
    return copy


@inline
def fading(seconds: float, riders: Riders) -> Fading:
    """The shares of the drift, the echo and the trend that last so long, and the time itself."""
    drift, echo = math.exp(-seconds / riders.drift_s), math.exp(-seconds / riders.echo_s)
    return drift, echo, math.exp(-seconds / _TREND_LASTS_S), seconds


@inline
def age(belief: Belief, lasting: Fading, riders: Riders) -> None:
    kept, echoing, trending, seconds = lasting
    trend = belief.trend
    belief.echo = belief.echo * echoing + 1e-30
    belief.rise = (belief.rise + trend * seconds) * trending
    belief.trend = trend * trending
    belief.means[DRIFT] = belief.means[DRIFT] * kept + 1e-30
    for part in range(3):
        belief.covariance[DRIFT, part] = belief.covariance[DRIFT, part] * kept + 1e-30
        belief.covariance[part, DRIFT] = belief.covariance[part, DRIFT] * kept + 1e-30
    belief.covariance[DRIFT, DRIFT] += riders.drift_sd**2 * (1 - kept * kept)


@inline
def expected(belief: Belief, loads: Floats, row: int, nausea_load: float) -> tuple[float, float]:
    """The level at these loads, and its slope by the pace of recovery."""
    slower, usual = math.log(loads[row, 0] / nausea_load), math.log(loads[row, 1] / nausea_load)
    quicker, pace = math.log(loads[row, 2] / nausea_load), min(max(belief.means[RECOVERY], -1), 1)
    own = usual + pace * (quicker - usual if pace > 0 else usual - slower)
    level = own + belief.means[SUSCEPTIBILITY] + belief.means[DRIFT]
    return level + belief.echo + belief.rise, (quicker - slower) / 2


@inline
def variance(belief: Belief, by_recovery: float, by_drift: float) -> float:
    """Of susceptibility + by_recovery * recovery + by_drift * drift."""
    of = belief.covariance
    own = of[0, 0] + by_recovery**2 * of[1, 1] + by_drift**2 * of[2, 2]
    shared = by_recovery * (of[0, 1] + by_drift * of[1, 2]) + by_drift * of[0, 2]
    return max(float(own + 2 * shared), 1e-12)


@kernel
def learn(
    belief: Belief,
    loads: Floats,
    rating: float,
    since_last_s: float,
    late_s: float,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> None:
    """Bayes' rule for a rating given `late_s` ago at `loads`, matched in mean and variance."""
    kept, echoing, _, _ = fading(late_s, riders)
    echo = min(max(belief.echo / max(echoing, 1e-9), -_LOUDEST_ECHO), _LOUDEST_ECHO)
    rise = max(belief.rise - belief.trend * late_s, 0.0)
    belief.echo = belief.trend = belief.rise = 0.0
    level, by_recovery = expected(belief, loads.reshape(1, -1), 0, nausea_load)
    level -= (1 - kept) * belief.means[DRIFT]
    predicted = level + echo + rise
    sd = math.sqrt(variance(belief, by_recovery, kept) + riders.drift_sd**2 * (1 - kept**2))
    news = min(1.0, max(since_last_s, 1.0) / _MEMORY_S)
    ratings = _ratings(level + sd * _NODES, people.misc_exponent, people.log_nausea_to_vomiting)
    misses = (ratings - rating) / riders.scatter_misc
    weights = _NODE_WEIGHTS * (np.exp(-0.5 * news * misses**2) + _STRAY_LIKELIHOOD)
    shift = (weights * _NODES).sum() / weights.sum()
    spread = min(max((weights * _NODES**2).sum() / weights.sum() - shift**2, 0.01), 1.0)
    shared = belief.covariance
    gains = (shared[SUSCEPTIBILITY] + by_recovery * shared[RECOVERY] + kept * shared[DRIFT]) / sd
    for part in range(3):
        belief.means[part] += gains[part] * shift
        for other in range(3):
            shared[part, other] -= gains[part] * gains[other] * (1 - spread)
    # No pace lies beyond the three that are run, so the other parts must explain the rest.
    beyond = belief.means[RECOVERY] - min(max(belief.means[RECOVERY], -1), 1)
    for part in range(3):
        belief.means[part] -= shared[RECOVERY, part] * (beyond / shared[RECOVERY, RECOVERY])

    level = (
        expected(belief, loads.reshape(1, -1), 0, nausea_load)[0] - (1 - kept) * belief.means[DRIFT]
    )
    # A whole rating stands for all within a half of it.
    least, most = level_at(rating - 0.5, people), level_at(rating + 0.5, people)
    echo = min(max(min(max(level, least), most) - level, -_LOUDEST_ECHO), _LOUDEST_ECHO)
    rise = min(max(min(predicted, most) - level - echo, 0.0), rise)  # what the rating allows
    fading_rate = echo / riders.echo_s + belief.means[DRIFT] / riders.drift_s
    trend = _trend(belief, rating, loads[1], since_last_s, fading_rate, people, riders)
    belief.echo, belief.trend = echoing * echo, trend
    belief.rise = rise + trend * late_s


@kernel
def _trend(
    belief: Belief,
    rating: float,
    load: float,
    since_last_s: float,
    fading_rate: float,
    people: People,
    riders: Riders,
) -> float:
    """Return the rate to add to the level, so that it goes on rising as the ratings have risen.

    The load explains some of their rise, and the fading of the echo and the drift works against it.
    """
    shape = load**people.misc_exponent  # the rating that the load gives, up to a factor
    since_s = max(since_last_s, 1.0) if belief.mean_shape else math.inf  # a first one has none
    weight = -math.expm1(-since_s / _RECENT_S)
    rating_change = weight * (rating - belief.mean_rating)
    shape_change = weight * (shape - belief.mean_shape)
    belief.mean_rating += rating_change
    belief.mean_shape += shape_change
    per_s = 1 / (since_s * people.misc_exponent)
    rated = riders.trend_gain * rating_change / max(rating, 1.0) * per_s
    explained = max(shape_change / shape * per_s, 0.0) - max(fading_rate, 0.0)
    return float(min(max(rated - max(explained, 0.0), 0.0), 1 / _RECENT_S))
