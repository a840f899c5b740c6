"""The Exwald distribution: a Wald (inverse Gaussian) time plus an exponential one."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import erfcx, log_ndtr, wofz

from saccule_engine.core.arrays import Floats


class Exwald(NamedTuple):
    """All three are times, in one unit."""

    mu: float  # the Wald's mean
    shape: float  # the Wald's lambda
    tau: float  # the exponential's mean

    @property
    def mean(self) -> float:
        return self.mu + self.tau

    @property
    def cv(self) -> float:
        return math.sqrt(self.mu**3 / self.shape + self.tau**2) / self.mean

    def with_unit_mean(self) -> "Exwald":
        return Exwald(*(time / self.mean for time in self))

    def log_density(self, t: Floats) -> Floats:
        """The convolution is exp(E) (erfcx(b - c) + erfcx(b + c)) / (2 tau), for t > 0.

        E is the Wald's own exponent, b^2 = shape / 2t and c^2 = (shape / 2 mu^2 - 1 / tau) t.
        Taking E out leaves nothing that overflows, so no limit needs an approximation.
        """
        b = np.sqrt(self.shape / (2 * t))
        rate = self.shape / (2 * self.mu**2) - 1 / self.tau
        c = np.sqrt(abs(rate) * t)
        if rate < 0:  # c is imaginary, and the two terms are conjugates
            terms = np.log(2 * wofz(c + 1j * b).real)
        else:
            terms = np.logaddexp(_log_erfcx(b - c), _log_erfcx(b + c))
        return np.asarray(self._wald_exponent(t) + terms - math.log(2 * self.tau), np.float64)

    def log_survival(self, t: Floats) -> Floats:
        """An interval is still open if its Wald part is, or its exponential part."""
        b, c = np.sqrt(self.shape / (2 * t)), np.sqrt(self.shape * t / 2) / self.mu
        near, far = _log_erfcx(c - b), _log_erfcx(c + b)
        in_wald = self._wald_exponent(t) + near + np.log(-np.expm1(far - near) / 2)
        in_wait = math.log(self.tau) + self.log_density(t)
        return np.asarray(np.logaddexp(in_wald, in_wait), np.float64)

    def _wald_exponent(self, t: Floats) -> Floats:
        return -self.shape * (t - self.mu) ** 2 / (2 * self.mu**2 * t)


def _log_erfcx(x: Floats) -> Floats:
    below = np.minimum(x, 0)
    growing = below**2 + math.log(2) + log_ndtr(-math.sqrt(2) * below)
    return np.where(x < 0, growing, np.log(erfcx(np.maximum(x, 0))))
