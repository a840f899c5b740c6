"""Noise in a stream's positions. With no hindsight, it is taken out by a filter that lags.

The filter is a Butterworth low-pass of order 4 on the velocity. Its corner follows the ride, so
that the noise which passes stays a small share of the acceleration which does.
"""

import math
from typing import Annotated

import numpy as np

from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.notices import Notices
from saccule_engine.core.record import Record
from saccule_engine.core.triples import Triple, dot, minus, plus, row, scaled, set_row
from saccule_engine.telemetry.convert import band
from saccule_engine.telemetry.convert.health import noise
from saccule_engine.telemetry.convert.neighbours import median_of_five

_AHEAD, _AHEAD_S = 4, 0.2  # steps or seconds, whichever is more; poses.py holds back more than both
_LONGEST_STEP_S = 0.3  # between sparser samples, real motion is as rough as noise
_MEMORY_STEPS, _MEMORY_S = 200, 15.0  # of the noise's measures, and of the acceleration's
_LEAST_DENSITY = noise.LEAST_NOISE_M**2 * noise.BLOCK_S  # m^2 s
# A start is too short to test for whiteness. It is noisy if most steps are this rough across the
# path, where uneven timestamps have no effect.
_PLAIN_ROUGHNESS_M, _PLAIN_SHARE = 0.05, 0.6
_STARTING_S = 2.5  # until the filter knows the velocity
_LAGS = 6
_SLACK = 0.2  # in the test for whiteness once it has passed, so that the filter does not flicker
_CORRECTION_M, _VEHICLE_M_S2 = 0.1, 15.0  # a correction is longer than these two explain
_ALONE = 0.3  # and the steps around it differ by less than this share of it
_NOISE_SHARE = 0.15  # of the variance that passes
_PASSED = 1325.0  # white noise's acceleration variance, over its density times the corner^5
_CORNERS_HZ, _FIRST_CORNER_HZ = (0.1, 0.7), 0.15
_ON_HZ = 0.5  # with a higher corner the noise matters too little to put up with the lag
_DAMPINGS = (1.848, 0.765)
_TELEPORT_M, _TELEPORT_SD = 1.0, 8.0
_HIDDEN = 0.11  # the acceleration that noise may hide, over the root of its density


class LiveNoise(Record):
    sections: Annotated[Floats, (4, 3)]  # of the filter: two states for each
    recent: Annotated[Floats, (_LAGS, 3)]  # the last roughnesses
    products: Annotated[Floats, _LAGS + 1]  # their running means, by lag
    seen_s: float
    steps: float
    rough: float  # the shares of steps that are rough, and plainly so
    plain: float
    power: float  # of the acceleration that passes
    is_on: float
    run_s: float  # since the start or the last gap
    on_s: float
    sd_sum: float  # these four are summed over the time that it was on
    corner_sum: float
    hidden_sum: float
    power_sum: float
    jumps: float


@kernel
def remove_corrections(
    time_s: Floats, velocity: Floats, begin: int, end: int, memory: LiveNoise
) -> None:
    """Give each lone jump its neighbours' velocity, in place, and count those in this span."""
    given = velocity.copy()
    for i in range(2, len(given) - 2):
        step_s, usual = time_s[i + 1] - time_s[i], median_of_five(given, i)
        beyond = minus(row(given, i), usual)
        square = dot(beyond, beyond)
        if square < (_CORRECTION_M / step_s + _VEHICLE_M_S2 * step_s) ** 2:
            continue
        is_alone = True
        for other in (i - 2, i - 1, i + 1, i + 2):
            apart = minus(row(given, other), usual)
            is_alone = is_alone and dot(apart, apart) < _ALONE**2 * square
        if is_alone:
            set_row(velocity, i, usual)
            memory.jumps += begin <= i < end


def report(memory: LiveNoise, notices: Notices) -> None:
    if seconds := memory.on_s:
        sums = memory.sd_sum, memory.corner_sum, memory.hidden_sum, memory.power_sum
        size_m, corner_hz, hidden, power = (total / seconds for total in sums)
        least = max(noise.DOUBTFUL_SHARE**2 * power, (2 * band.IMPERCEPTIBLE_M_S2) ** 2)
        notices.add(
            "position_noise",
            f"The position has about {size_m:.1g} m of noise, which is not motion. It was smoothed "
            f"above about {corner_hz:.1g} Hz, so the acceleration lags by some seconds.",
            is_doubt=hidden > least,
        )
    elif jumps := int(memory.jumps):
        notices.add(
            "position_jumps",
            f"The position jumps {jumps:,} time(s). The jumps were taken as a localiser's "
            "corrections, and not as motion.",
        )


@kernel
def filtered(
    time_s: Floats, velocity: Floats, begin: int, end: int, memory: LiveNoise
) -> tuple[Floats, Mask]:
    """Return the samples' acceleration in the world, and whether each is noisy enough to need it.

    `velocity` is that of each step. Samples from `begin` to `end` are taken once each, in order.
    """
    found, is_on = np.zeros((len(time_s), 3)), np.zeros(len(time_s), np.bool_)
    for sample in range(begin, end):
        i = min(sample, len(velocity) - 1)
        step_s = time_s[i + 1] - time_s[i]
        if step_s > _LONGEST_STEP_S:
            memory.run_s = 0
            continue
        for later in range(i + 1, len(velocity) - 1):
            if later > i + _AHEAD and time_s[later] > time_s[i] + _AHEAD_S:
                break
            if time_s[later] > memory.seen_s:
                memory.seen_s = time_s[later]
                _measure(time_s, velocity, later, memory)
        density = memory.products[0] / noise.THIRD_DIFFERENCE**2 * step_s  # of the axes together
        memory.run_s += step_s
        wanted_hz = (_NOISE_SHARE * memory.power / (_PASSED * density + 1e-30)) ** 0.2
        corner_hz = min(max(wanted_hz, _CORNERS_HZ[0]), _CORNERS_HZ[1])
        given, usual = row(velocity, i), median_of_five(velocity, i)
        beyond = scaled(minus(given, usual), step_s)
        if dot(beyond, beyond) > (_TELEPORT_M + _TELEPORT_SD * math.sqrt(density / step_s)) ** 2:
            given = usual
        change = (0.0, 0.0, 0.0)
        if memory.run_s < _STARTING_S:
            _settle(given, step_s / memory.run_s, density, memory)
        else:
            change = _advance(given, 2 * math.pi * corner_hz, step_s, memory.sections)
        memory.power += step_s / _MEMORY_S * (dot(change, change) - memory.power + 1e-30)
        highest_hz = _CORNERS_HZ[1] if memory.is_on else _ON_HZ
        memory.is_on = is_on[sample] = wanted_hz < highest_hz and _is_noise(memory)
        set_row(found, sample, change)
        if is_on[sample]:
            memory.on_s += step_s
            memory.sd_sum += step_s * math.sqrt(density / step_s / 2)
            memory.corner_sum += step_s * corner_hz
            memory.hidden_sum += step_s * _HIDDEN**2 * density
            memory.power_sum += step_s * dot(change, change)
    return found, is_on


@inline
def _measure(time_s: Floats, velocity: Floats, i: int, memory: LiveNoise) -> None:
    """Add a step's roughness, which is the position's third difference, to the running means."""
    step_s = (time_s[i + 2] - time_s[i - 1]) / 3
    if step_s > _LONGEST_STEP_S:
        return
    bend = plus(plus(row(velocity, i - 1), -2.0, row(velocity, i)), 1.0, row(velocity, i + 1))
    rough = scaled(bend, step_s)
    square = dot(rough, rough)
    memory.steps += 1
    share = 1 / min(memory.steps, _MEMORY_STEPS)
    east, north, _ = plus(bend, 3.0, row(velocity, i))
    across_m = abs(east * rough[1] - north * rough[0]) / (math.hypot(east, north) + 1e-30)
    is_rough = across_m**2 * step_s > noise.THIRD_DIFFERENCE**2 * _LEAST_DENSITY
    is_plain = across_m > _PLAIN_ROUGHNESS_M
    memory.rough += share * (is_rough - memory.rough + 1e-30)
    memory.plain += share * (is_plain - memory.plain + 1e-30)
    largest = 16 * memory.products[0] + _PLAIN_ROUGHNESS_M**2  # so that one teleport is not noise
    if memory.steps > _AHEAD and square > largest:
        rough = scaled(rough, math.sqrt(largest / square))
    memory.products[0] += share * (dot(rough, rough) - memory.products[0] + 1e-30)
    for lag in range(_LAGS, 0, -1):
        before = row(memory.recent, lag - 1)
        memory.products[lag] += share * (dot(rough, before) - memory.products[lag] + 1e-30)
        set_row(memory.recent, lag - 1, row(memory.recent, lag - 2) if lag > 1 else rough)


@inline
def _is_noise(memory: LiveNoise) -> bool:
    if memory.steps < 2 * noise.FEWEST_BLOCKS and memory.plain > _PLAIN_SHARE:
        return bool(memory.products[1] < 0)
    slack = _SLACK * memory.is_on
    is_white = memory.products[1] < (noise.WHITE_NEXT + slack) * memory.products[0]
    for lag in range(3, _LAGS + 1):
        is_white = (
            is_white
            and abs(memory.products[lag]) < (noise.WHITE_LATER + slack) * memory.products[0]
        )
    return bool(is_white and memory.steps >= noise.FEWEST_BLOCKS and memory.rough > 0.5)


@inline
def _settle(value: Triple, share: float, density: float, memory: LiveNoise) -> None:
    """Hold the filter at the mean velocity since the start, as if it had always been so."""
    mean = plus(scaled(row(memory.sections, 1), 1 - share), share, value)
    for index in range(len(memory.sections)):
        set_row(memory.sections, index, scaled(mean, index % 2))
    memory.power = max(memory.power, _PASSED * density * _FIRST_CORNER_HZ**5 / _NOISE_SHARE)


@inline
def _advance(value: Triple, rad_s: float, step_s: float, vectors: Floats) -> Triple:
    """Take one step of two state-variable sections, and return the output's rate of change."""
    gain, rate = rad_s * step_s / 2, (0.0, 0.0, 0.0)
    for section in range(2):
        at, damping = 2 * section, _DAMPINGS[section] + gain
        push = minus(plus(value, -damping, row(vectors, at)), row(vectors, at + 1))
        push = plus(scaled(push, 1 / (1 + gain * damping)), 1e-30, (1.0, 1.0, 1.0))
        rate = plus(row(vectors, at), gain, push)
        value = plus(row(vectors, at + 1), gain, rate)
        set_row(vectors, at, plus(rate, gain, push))
        set_row(vectors, at + 1, plus(value, gain, rate))
    return scaled(rate, rad_s)
