"""A candidate's mean in each tick, and the transpose of that.

As in the resampler, a cubic joins the samples. The last one is held.
"""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.timebase import TICK_S
from saccule_engine.telemetry.motion import Motion


def tick_means(motion: Motion, ticks: int) -> Floats:
    means = np.zeros((ticks, motion.values.shape[1]))
    _integrate(motion.time_s, motion.values.astype(np.float64), means, False)
    return means


def by_samples(time_s: Floats, by_means: Floats) -> Floats:
    found = np.zeros((len(time_s), by_means.shape[1]))
    _integrate(time_s, found, by_means, True)
    return found


@inline
def _areas(x: float) -> tuple[float, float, float]:
    """Under Hermite's curves up to x, for the second value and for the two slopes."""
    return x**3 * (1 - x / 2), x * x * (0.5 - x * (2 / 3 - x / 4)), x**3 * (x / 4 - 1 / 3)


@kernel
def _integrate(time_s: Floats, samples: Floats, means: Floats, is_backward: bool) -> None:
    last = len(time_s) - 1
    for i in range(last + 1):
        before, after, beyond = max(i - 1, 0), min(i + 1, last), min(i + 2, last)
        begin, end = time_s[i], time_s[after] if i < last else len(means) * TICK_S
        span = end - begin
        early = span / (end - time_s[before]) if i < last else 0.0
        late = span / (time_s[beyond] - begin) if i + 1 < last else 0.0
        for tick in range(int(begin / TICK_S), min(int(end / TICK_S) + 1, len(means))):
            low = min(max((tick * TICK_S - begin) / span, 0.0), 1.0)
            high = min(max(((tick + 1) * TICK_S - begin) / span, 0.0), 1.0)
            upper, lower, scale = _areas(high), _areas(low), span / TICK_S
            second = (upper[0] - lower[0]) * scale
            leaving = (upper[1] - lower[1]) * scale * early
            arriving = (upper[2] - lower[2]) * scale * late
            first = (high - low) * scale - second
            weights = -leaving, first - arriving, second + leaving, arriving
            for sample, weight in zip((before, i, after, beyond), weights):  # noqa: B905
                for column in range(means.shape[1]):
                    if is_backward:
                        samples[sample, column] += weight * means[tick, column]
                    else:
                        means[tick, column] += weight * samples[sample, column]
