"""The likelihood of Exwald afferents' intervals, each under its own neuron's distribution.

An interval of length d at rate r has density r f(r d). One that a tick's edge cuts counts in both
ticks, by its share in each. One that has not ended counts by its chance of lasting so long.
"""

from functools import lru_cache
from typing import cast

import numpy as np

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.exwald import ExwaldNeurons, grades_of
from saccule_engine.afferents.lookup import at_drive, drive_along, interpolated
from saccule_engine.afferents.statistics import saturating_rates_hz
from saccule_engine.core.arrays import RASTER_LEVELS, Floats, Integers, Raster
from saccule_engine.core.jit import inline, kernel
from saccule_engine.core.timebase import STEP_S, STEPS_PER_TICK
from saccule_engine.perception import delay
from saccule_engine.perception.observation import observation_model
from saccule_engine.perception.readout import LOOSE_SD_HZ, MOST_ITERATIONS, invert, step_uphill

_WIDEST_LOG, _ROWS_PER_LOG = 4, 500  # the tables span intervals from e^-4 to e^4 of the mean
# An interval rarer than this spans a change of drive, such as the end of a silence. It pulls no
# harder than one at the limit.
_OUTLIER_CHANCE = 1e-4
_CLOSE_ENOUGH_SDS = 0.1
_SHORTEST_STEPS = 0.01
_LOG_SECONDS, _SHARE, _OFFSET, _IS_OPEN = range(4)


class ExwaldState(delay.DelayState):
    last_spike: Floats
    drive: Floats


class ExwaldLikelihood:
    def __init__(self, bundle: Bundle) -> None:
        self._directions, self._grades = bundle.directions, grades_of(bundle.size)
        self._early_steps, self.weights = observation_model(bundle)
        self._tables, self._information = _tables(cast(ExwaldNeurons, bundle.neurons))
        log_rate = np.log(saturating_rates_hz())
        self._log_rate = np.stack([log_rate, np.gradient(log_rate)])

    def start(self) -> ExwaldState:
        count = len(self._grades)
        held = delay.start(count, self._early_steps).held
        return ExwaldState(held=held, last_spike=np.zeros(count), drive=np.zeros(3))

    def read(self, state: ExwaldState, raster: Raster) -> Floats:
        readings = np.empty((len(raster) // STEPS_PER_TICK, 2, 3))
        model = self._directions, self._grades, self._log_rate, self._tables, self._information
        _read(delay.delayed(state, raster), *model, state.last_spike, state.drive, readings)
        return readings


@lru_cache(8)
def _tables(neurons: ExwaldNeurons) -> tuple[Floats, Floats]:
    """Slopes in log rate, [grade, (ended, open), (score, curvature), log interval].

    Also each grade's Fisher information in one interval.
    """
    step = 1 / _ROWS_PER_LOG
    log_u = np.arange(-_WIDEST_LOG, _WIDEST_LOG + 1.5 * step, step)
    u = np.exp(log_u)
    logs = np.array([[log_u + s.log_density(u), s.log_survival(u)] for s in neurons.shapes])
    score = np.gradient(logs, step, axis=2)
    chances = np.exp(logs[:, 0]) * step
    for grade, below in enumerate(np.cumsum(chances, axis=1)):
        usual = np.searchsorted(below, [_OUTLIER_CHANCE, below[-1] - _OUTLIER_CHANCE])
        score[grade] = score[grade][:, np.clip(np.arange(len(u)), *usual)]
    information = (chances * score[:, 0] ** 2).sum(axis=1)
    return np.stack([score, -np.gradient(score, step, axis=2)], axis=2), information


@inline
def _gather(raster: Raster, tick: int, last_spike: Floats, found: Floats, ends: Integers) -> None:
    """List the intervals that overlap a tick. Times are in steps from its start."""
    first, count = tick * STEPS_PER_TICK, 0
    horizon = STEPS_PER_TICK + len(raster) % STEPS_PER_TICK + STEPS_PER_TICK
    for i in range(len(last_spike)):
        begin = latest = last_spike[i]
        for step in range(horizon + 1):
            is_open = step == horizon
            level = 0 if is_open else raster[first + step, i]
            if level == 0 and not is_open:
                continue
            end = step + max(level - 0.5, 0.0) / RASTER_LEVELS
            length = max(end - begin, _SHORTEST_STEPS)
            found[count, _LOG_SECONDS] = np.log(length * STEP_S)
            found[count, _SHARE] = (min(end, STEPS_PER_TICK) - max(begin, 0.0)) / length
            found[count, _OFFSET] = min(max((begin + end) / (2 * STEPS_PER_TICK) - 0.5, -1.0), 1.0)
            found[count, _IS_OPEN] = is_open
            count += 1
            if step >= STEPS_PER_TICK:
                break
            begin = latest = end
        last_spike[i], ends[i + 1] = latest - STEPS_PER_TICK, count


@kernel
def _read(
    raster: Raster,
    directions: Floats,
    grades: Integers,
    log_rate: Floats,
    tables: Floats,
    information: Floats,
    last_spike: Floats,
    drive: Floats,
    readings: Floats,
) -> None:
    """Newton's method, with a curvature no less than the expected one, which keeps it stable."""
    found = np.empty((len(grades) * (STEPS_PER_TICK + 1), 4))
    ends = np.zeros(len(grades) + 1, np.int64)
    score, last = np.empty(3), np.empty(3)
    expected, curvature, covariance = np.empty((3, 3)), np.empty((3, 3)), np.empty((3, 3))
    log_rates, log_slopes = log_rate[0], log_rate[1]
    for tick in range(len(readings)):
        _gather(raster, tick, last_spike, found, ends)
        for a in range(3):
            last[a] = drive[a]
        for _ in range(2 * MOST_ITERATIONS):
            for a in range(3):
                score[a] = (last[a] - drive[a]) / LOOSE_SD_HZ**2
                for b in range(3):
                    expected[a, b] = curvature[a, b] = (a == b) / LOOSE_SD_HZ**2
            for i in range(len(grades)):
                along, grade = drive_along(directions, i, drive), grades[i]
                change = along - drive_along(directions, i, last)
                pull = usual = steep = 0.0
                for j in range(ends[i], ends[i + 1]):
                    # The drive at the interval's middle, if it goes on changing as it has.
                    log_u = at_drive(log_rates, along + change * found[j, _OFFSET])
                    log_u = min(max(log_u + found[j, _LOG_SECONDS], -_WIDEST_LOG), _WIDEST_LOG)
                    place, is_open = (log_u + _WIDEST_LOG) * _ROWS_PER_LOG, int(found[j, _IS_OPEN])
                    bend = interpolated(tables[grade, is_open, 1], place)
                    fisher = 0.0 if is_open else information[grade]
                    pull += found[j, _SHARE] * interpolated(tables[grade, is_open, 0], place)
                    usual += found[j, _SHARE] * fisher
                    steep += found[j, _SHARE] * bend
                slope = at_drive(log_slopes, along)
                for a in range(3):
                    score[a] += pull * slope * directions[a, i]
                    for b in range(3):
                        both = slope * slope * directions[a, i] * directions[b, i]
                        expected[a, b] += usual * both
                        curvature[a, b] += max(usual, steep) * both
            moved = step_uphill(drive, score, curvature, covariance)
            if moved < _CLOSE_ENOUGH_SDS * np.sqrt(covariance[2, 2]):
                break
        invert(expected, covariance)
        for a in range(3):
            readings[tick, 0, a], readings[tick, 1, a] = drive[a], covariance[a, a]
