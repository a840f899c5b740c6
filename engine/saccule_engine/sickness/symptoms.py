"""From the size of the conflict, and the rider's ratings, to how the rider feels."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from saccule_engine.core.arrays import Floats, Floats32
from saccule_engine.core.jit import kernel
from saccule_engine.core.record import Record
from saccule_engine.core.state import Growing, State, copied
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness import load, posterior
from saccule_engine.sickness.constants import (
    NAUSEA_MISC,
    VOMITING_MISC,
    Calibration,
    People,
    Riders,
)
from saccule_engine.sickness.posterior import (
    SUSCEPTIBILITY,
    Belief,
    age,
    expected,
    fading,
    variance,
)
from saccule_engine.sickness.rider import Rating, Rider

# The columns of a course of symptoms. The last three are shares of riders, as probits.
LEVEL, LEVEL_SD, LASTING, PEAK_LEVEL, NAUSEA, VOMITED, VOMITING_NOW = range(7)
REMEMBERED_S = 600  # how late a stream's rating may come
_REMEMBER_TICKS = round(5 / TICK_S)
_SLOTS = round(REMEMBERED_S / TICK_S) // _REMEMBER_TICKS + 2
_NOBODY, _EVERYBODY = -40.0, 9.0
_AT_REST = -70.0  # a level
_LONG_AGO_S = -1e9


class Moment(Record):
    """One row of a course."""

    level: float
    level_sd: float
    lasting: float
    peak_level: float
    nausea: float
    vomited: float
    vomiting_now: float


class RiderState(State):
    lags: Floats
    belief: Belief
    now: Moment
    past_loads: Floats32  # a ring, for ratings that come late
    waiting: Growing[Floats]  # the ratings that the model has yet to reach: time and MISC
    last_rating_s: float = _LONG_AGO_S
    ratings: int = 0


def percent(probits: ArrayLike) -> Floats:
    return np.asarray(100 * ndtr(np.asarray(probits, np.float64)), np.float64)


class Symptoms:
    def __init__(self, calibration: Calibration) -> None:
        people = self._people = calibration.people
        self._riders = calibration.riders
        self.constants = people.nausea_load, people, self._riders  # as `foresee` takes them

    def start(self, rider: Rider) -> RiderState:
        nobody = dict.fromkeys(("nausea", "vomited", "vomiting_now"), _NOBODY)
        return RiderState(
            lags=load.start(),
            belief=posterior.prior(rider, self._people, self._riders),
            now=Moment.new(level=_AT_REST, level_sd=1, peak_level=_AT_REST, **nobody),
            past_loads=np.full((_SLOTS, len(load.PACES)), 1e-30, np.float32),
            waiting=merged(as_rows(rider.ratings)),
            ratings=rider.profile.ratings if rider.profile else 0,
        )

    def advance(self, state: RiderState, sizes: Floats, tick: int) -> Floats:
        """The course, [tick, column]. A rating counts from the tick in which it was given."""
        waiting, parts, done = state.waiting, [], 0
        if not len(waiting):
            return self._follow(state, sizes, tick)
        starts = np.maximum((waiting[:, 0] / TICK_S + 1e-6).astype(np.int64) - tick, 0)
        due = int(np.searchsorted(starts, len(sizes)))
        for start, (time_s, misc) in zip(starts[:due].tolist(), waiting, strict=False):
            parts.append(self._follow(state, sizes[done:start], tick + done))
            self._learn(state, time_s, misc, tick + start)
            done = start
        state.waiting = waiting[due:]
        last = self._follow(state, sizes[done:], tick + done)
        return np.concatenate([*parts, last]) if parts else last

    def settled(self, state: RiderState, tick: int, until_s: float) -> RiderState:
        """With the ratings that the simulation, a little behind the samples, has not reached."""
        waiting = state.waiting
        if not len(waiting) or not len(due := waiting[waiting[:, 0] <= until_s + TICK_S]):
            return state
        state = copied(state)
        for time_s, misc in due:
            self._learn(state, time_s, misc, tick)
        loads = load.present(state.lags, self._people)[None]
        _course(state.belief, state.now, loads, 0.0, *self.constants)
        return state

    def ahead(self, state: RiderState, sizes: Floats, step_s: float) -> Floats:
        """The course that these sizes would give. The state is left as it was."""
        return foresee(*scratch(state), sizes, step_s, *self.constants)

    def glimpses(self, state: RiderState, sizes: Floats, early_ticks: int) -> tuple[Floats, Floats]:
        """As `ahead` in ticks, but only two rows: the one after `early_ticks`, and the last.

        The last row's peaks leave out the ticks between them.
        """
        return _glimpses(*scratch(state), sizes, early_ticks, *self.constants)

    def _follow(self, state: RiderState, sizes: Floats, tick: int) -> Floats:
        changing = state.lags, state.belief, state.now, state.past_loads
        return _follow(*changing, sizes, tick, *self.constants)

    def _learn(self, state: RiderState, time_s: float, misc: float, tick: int) -> None:
        people: People = self._people
        loads, late_s = load.present(state.lags, people), max(0.0, tick * TICK_S - time_s)
        if late_s > TICK_S / 2:
            slots = np.arange(
                max(0, tick // _REMEMBER_TICKS - _SLOTS + 1), tick // _REMEMBER_TICKS + 1
            )
            at_s = np.append(slots * _REMEMBER_TICKS, tick) * TICK_S
            past = np.vstack([state.past_loads[slots % _SLOTS], loads])
            loads = np.array([np.interp(time_s, at_s, column) for column in past.T])
        since_s = abs(time_s - state.last_rating_s)
        posterior.learn(
            state.belief, loads, misc, since_s, late_s, people.nausea_load, people, self._riders
        )
        state.last_rating_s = float(time_s)
        state.ratings += 1
        if misc >= VOMITING_MISC:
            state.now.vomited = _EVERYBODY
        if misc >= NAUSEA_MISC:
            state.now.nausea = _EVERYBODY
            reached = posterior.level_at(misc, people)
            state.now.peak_level = max(state.now.peak_level, reached)


def scratch(state: RiderState) -> tuple[Floats, Belief, Moment]:
    """Copy the parts of a rider's state that `foresee` changes."""
    return state.lags.copy(), state.belief.copy(), state.now.copy()


def as_rows(ratings: Sequence[Rating]) -> Floats:
    return np.array([(rating.time_s, rating.misc) for rating in ratings], float).reshape(-1, 2)


def merged(*rows: Floats) -> Floats:
    """Return rows of ratings in order of time."""
    joined = np.concatenate(rows)
    return np.asarray(joined[np.argsort(joined[:, 0], kind="stable")], np.float64)


@kernel
def foresee(
    lags: Floats,
    belief: Belief,
    now: Moment,
    sizes: Floats,
    step_s: float,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> Floats:
    """Return the course that these sizes would give, and move a `scratch` copy to its end."""
    loads = load.advance(lags, sizes, step_s, people)
    return _course(belief, now, loads, step_s, nausea_load, people, riders)


@kernel
def _glimpses(
    lags: Floats,
    belief: Belief,
    now: Moment,
    sizes: Floats,
    early_ticks: int,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> tuple[Floats, Floats]:
    loads, rest_s = load.advance(lags, sizes, TICK_S, people), (len(sizes) - early_ticks) * TICK_S
    early = _course(belief, now, loads[:early_ticks], TICK_S, nausea_load, people, riders)
    last = _course(belief, now, loads[-1:], rest_s, nausea_load, people, riders)
    return early[-1], last[0]


@kernel
def _follow(
    lags: Floats,
    belief: Belief,
    now: Moment,
    past: Floats32,
    sizes: Floats,
    first_tick: int,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> Floats:
    loads = load.advance(lags, sizes, TICK_S, people)
    for row in range(-(first_tick + 1) % _REMEMBER_TICKS, len(loads), _REMEMBER_TICKS):
        for pace in range(loads.shape[1]):
            past[(first_tick + row + 1) // _REMEMBER_TICKS % _SLOTS, pace] = loads[row, pace]
    return _course(belief, now, loads, TICK_S, nausea_load, people, riders)


@kernel
def _course(
    belief: Belief,
    now: Moment,
    loads: Floats,
    step_s: float,
    nausea_load: float,
    people: People,
    riders: Riders,
) -> Floats:
    """Thresholds are log-normal, with one spread for both, so a share is a probit of the level."""
    course, kept = np.empty((len(loads), VOMITING_NOW + 1)), fading(step_s, riders)
    for step in range(len(loads)):
        age(belief, kept, riders)
        level, by_recovery = expected(belief, loads, step, nausea_load)
        per_sd = 1 / math.sqrt(variance(belief, 0.0, 1.0))
        now.level, now.level_sd = level, math.sqrt(variance(belief, by_recovery, 1.0))
        now.lasting, now.peak_level = belief.means[SUSCEPTIBILITY], max(now.peak_level, level)
        now.vomiting_now = (level - people.log_nausea_to_vomiting) * per_sd
        now.vomited = max(now.vomited, now.vomiting_now)
        now.nausea = max(now.nausea, level * per_sd, now.vomited)
        row = course[step]
        row[LEVEL], row[LEVEL_SD], row[LASTING] = now.level, now.level_sd, now.lasting
        row[PEAK_LEVEL], row[NAUSEA] = now.peak_level, now.nausea
        row[VOMITED], row[VOMITING_NOW] = now.vomited, now.vomiting_now
    return course
