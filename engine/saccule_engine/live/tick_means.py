"""A candidate's mean in each tick, and the transpose of that.

As in the resampler, a cubic joins the samples. After the last one comes a sample at rest.
"""

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.timebase import TICK_S
from saccule_engine.telemetry.motion import Motion


def tick_means(motion: Motion, rest: Floats, rest_s: float, ticks: int) -> Floats:
    """The signals have the values `rest` from `rest_s` on."""
    means = np.zeros((ticks, len(rest)))
    samples = np.concatenate([motion.values, rest[None]])
    _integrate(np.concatenate([motion.time_s, [rest_s]]), samples, means, False)
    return means


def by_samples(time_s: Floats, rest_s: float, by_means: Floats) -> Floats:
    found = np.zeros((len(time_s) + 1, by_means.shape[1]))
    _integrate(np.append(time_s, rest_s), found, by_means, True)
    return found[:-1]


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
        per_span, scale = 1 / span, span * (1 / TICK_S)
        for tick in range(int(begin / TICK_S), min(int(end / TICK_S) + 1, len(means))):
            low = min(max((tick * TICK_S - begin) * per_span, 0.0), 1.0)
            high = min(max(((tick + 1) * TICK_S - begin) * per_span, 0.0), 1.0)
            upper, lower = _areas(high), _areas(low)
            second = (upper[0] - lower[0]) * scale
            leaving = (upper[1] - lower[1]) * scale * early
            arriving = (upper[2] - lower[2]) * scale * late
            first = (high - low) * scale - second
            own, next_ = first - arriving, second + leaving
            for column in range(means.shape[1]):
                if is_backward:
                    samples[before, column] -= leaving * means[tick, column]
                    samples[i, column] += own * means[tick, column]
                    samples[after, column] += next_ * means[tick, column]
                    samples[beyond, column] += arriving * means[tick, column]
                else:
                    inner = own * samples[i, column] + next_ * samples[after, column]
                    outer = arriving * samples[beyond, column] - leaving * samples[before, column]
                    means[tick, column] += inner + outer
