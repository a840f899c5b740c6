"""Paulin's candidate distributions of intervals (2.2.2), and their fit by least KL divergence.

Each family is given by its mean and CV, in which the fits are well conditioned.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import optimize, signal, special, stats

from saccule_engine.afferents.exwald_distribution import Exwald
from saccule_engine.core.arrays import Floats

Family = Callable[[Floats, float, float], Floats]  # log density at times, for a mean and a CV
Extended = Callable[[Floats, float, float, float], Floats]  # and an offset, or a mean wait
_GROUPS = 240
_LEAST_LOG = -700.0


def _weibull(t: Floats, mean: float, cv: float) -> Floats:
    shape = math.pow(cv, -1.086)  # about the shape that has this CV, which is all that a fit needs
    return stats.weibull_min.logpdf(t, shape, scale=mean / math.gamma(1 + 1 / shape))


def _log_normal(t: Floats, mean: float, cv: float) -> Floats:
    return stats.lognorm.logpdf(t, math.sqrt(math.log1p(cv**2)), scale=mean / math.hypot(1, cv))


def _erlang(t: Floats, mean: float, cv: float) -> Floats:
    """The shape need not be whole, which can only help it."""
    return stats.gamma.logpdf(t, cv**-2, scale=mean * cv**2)


def _wald(t: Floats, mean: float, cv: float) -> Floats:
    return stats.invgauss.logpdf(t, cv**2, scale=mean / cv**2)


def _damage(t: Floats, mean: float, cv: float) -> Floats:
    """Birnbaum and Saunders', whose shape is about its CV."""
    return stats.fatiguelife.logpdf(t, cv, scale=mean / (1 + cv**2 / 2))


def _offset(family: Family, t: Floats, mean: float, cv: float, offset: float) -> Floats:
    return family(t - offset, mean, cv)


def with_wait(family: Family, t: Floats, mean: float, cv: float, tau: float) -> Floats:
    """The family plus an exponential wait. It is exact for a density that is linear in pieces."""
    grid, step = np.linspace(max(mean * (1 - 7 * cv), 0), mean * (1 + 14 * cv), 800, retstep=True)
    keep, passed = math.exp(-step / tau), -math.expm1(-step / tau) * tau / step
    density = np.append(0, np.exp(family(grid[1:], mean, cv)))
    waited = signal.lfilter([1 - passed, passed - keep], [1, -keep], density)
    logs = np.log(np.maximum(waited, math.exp(_LEAST_LOG)))
    return np.asarray(np.interp(t, grid, logs) - np.maximum(t - grid[-1], 0) / tau, np.float64)


def _exwald(t: Floats, mean: float, cv: float, tau: float) -> Floats:
    return Exwald(mean, mean / cv**2, tau).log_density(t)


def _exnormal(t: Floats, mean: float, cv: float, tau: float) -> Floats:
    return stats.exponnorm.logpdf(t, tau / (mean * cv), mean, mean * cv)


WALKS: dict[str, Family] = {"Erlang": _erlang, "Wald": _wald, "damage": _damage}
PLAIN: dict[str, Family] = {"Weibull": _weibull, "log-normal": _log_normal, **WALKS}
OFFSET: dict[str, Extended] = {f"offset {n}": partial(_offset, f) for n, f in WALKS.items()}
WAITING: dict[str, Extended] = {
    "Exerlang": partial(with_wait, _erlang),
    "Exdamage": partial(with_wait, _damage),
    "Exnormal": _exnormal,
    "Exwald": _exwald,
}


@dataclass(frozen=True)
class Sample:
    """Intervals in groups that are small in the tails, so that a long record fits quickly."""

    times: Floats
    shares: Floats

    @classmethod
    def of(cls, intervals: Floats) -> "Sample":
        count = len(intervals)
        ranks = special.expit(np.linspace(-1, 1, _GROUPS) * math.log(count))
        starts = np.unique(np.append(0, np.minimum(ranks * count, count - 1).astype(int)))
        sizes = np.diff(starts, append=count)
        return cls(np.add.reduceat(np.sort(intervals), starts) / sizes, sizes / count)

    @property
    def mean(self) -> float:
        return float(self.shares @ self.times)

    @property
    def sd(self) -> float:
        return math.sqrt(self.shares @ (self.times - self.mean) ** 2)

    def bits(self, log_density: Floats) -> float:
        """The cross entropy. It is the KL divergence plus a constant of the sample."""
        return float(-self.shares @ np.maximum(log_density, _LEAST_LOG)) / math.log(2)


def fit_all(intervals: Floats) -> dict[str, float]:
    """Each candidate's KL divergence beyond that of the best, in bits."""
    sample = Sample.of(intervals)
    bits = {name: _fit_plain(sample, family) for name, family in PLAIN.items()}
    bits |= {name: _fit_offset(sample, model) for name, model in OFFSET.items()}
    bits |= {name: _fit_waiting(sample, model)[0] for name, model in WAITING.items()}
    return {name: each - min(bits.values()) for name, each in bits.items()}


def fit_exwald(intervals: Floats) -> Exwald:
    _, (mean, cv, tau) = _fit_waiting(Sample.of(intervals), _exwald)
    return Exwald(mean, mean / cv**2, tau)


def _fit_plain(sample: Sample, family: Family) -> float:
    def bits(mean: float, sd: float) -> float:
        return sample.bits(family(sample.times, mean, sd / mean))

    return _least(bits, (sample.mean, sample.sd), sample)[0]


def _fit_offset(sample: Sample, model: Extended) -> float:
    first = float(sample.times[0])

    def bits(whole_mean: float, sd: float, lead: float) -> float:
        """The offset lies `lead` before the shortest interval, and may be negative."""
        mean = max(whole_mean - first, 0) + lead
        return sample.bits(model(sample.times, mean, sd / mean, first - lead))

    starts = [(sample.mean, sample.sd, lead) for lead in (first, first / 10)]
    return min(_least(bits, start, sample) for start in starts)[0]


def _fit_waiting(sample: Sample, model: Extended) -> tuple[float, tuple[float, float, float]]:
    def bits(mean: float, sd: float, tau: float) -> float:
        return sample.bits(model(sample.times, mean, sd / mean, tau))

    # The wait has a share of the variance, or nearly all of it, and then the onset shows the rest.
    taus = [min(share * sample.sd, 0.9 * sample.mean) for share in (0.4, 0.8)]
    starts = [(sample.mean - tau, math.sqrt(sample.sd**2 - tau**2), tau) for tau in taus]
    onset = float(sample.times[np.searchsorted(np.cumsum(sample.shares), 0.01)])
    starts.append((onset, min(onset / 3, sample.sd), sample.mean - onset))
    least, (mean, sd, tau) = min(_least(bits, start, sample) for start in starts)
    return least, (mean, sd / mean, tau)


def _least(
    bits: Callable[..., float], guess: tuple[float, ...], sample: Sample
) -> tuple[float, list[float]]:
    """Nelder and Mead's method, as in the paper, on the parameters' logs."""
    start = np.array(guess)
    # The first parameter is a mean, which is known as closely as the sample is narrow.
    scales = np.array([min(sample.sd / sample.mean, 1), 1, 1][: len(start)])

    def bits_at(logs: Floats) -> float:
        return bits(*start * np.exp(scales * logs))

    simplex = 0.3 * np.eye(len(start) + 1, len(start), -1)
    stopping: Any = {"initial_simplex": simplex, "xatol": 1e-2, "fatol": 1e-6}
    found = optimize.minimize(
        bits_at,
        np.zeros(len(start)),
        method="Nelder-Mead",
        bounds=optimize.Bounds(-6, 6),
        options=stopping,
    )
    return float(found.fun), (start * np.exp(scales * found.x)).tolist()
