"""Seeded synthetic studies whose truth is known.

A condition's ratings come from its motion scaled by the true factor and run through the spikes, so
nothing here shares code with the fit. Riders differ in susceptibility and pace, drift within a
session, give whole noisy ratings, skip some, and stop at the first nausea.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy.signal import butter, lfilter, sosfilt

from saccule_engine.core.arrays import Floats
from saccule_engine.sickness.constants import NAUSEA_MISC, fitted
from saccule_engine.sickness.posterior import misc
from saccule_engine.study.sessions import RideSource, Session, Study
from saccule_engine.telemetry.ride import Ride
from saccule_engine.validation.rides import RATE_HZ, clock, ride_of, sensed, windows_of

RATING_S = 60.0
Triple = tuple[float, float, float]


@dataclass(frozen=True)
class Route:
    """Random sway from 0.1 to 0.4 Hz."""

    rms: Triple = (0.7, 0.5, 0.1)  # m/s^2
    minutes: int = 20
    seed: int = 0

    def arrays(self, gains: Triple = (1, 1, 1)) -> dict[str, Floats]:
        time_s = clock(60 * self.minutes + 1)
        noise = np.random.default_rng(self.seed).normal(size=(len(time_s), 3))
        sway = sosfilt(butter(2, [0.1, 0.4], "bandpass", fs=RATE_HZ, output="sos"), noise, axis=0)
        return sensed(time_s, sway / sway.std(axis=0) * np.multiply(self.rms, gains))


_SOURCES: dict[Route, RideSource] = {}  # studies share them, and so can share their spikes


def synthetic_study(
    seed: int,
    people: int,
    factors: Mapping[str, float],
    routes: Sequence[Route] = (Route(),),
    *,
    is_paired: bool = True,
    level: float = 1.0,
    axis_weights: Triple = (1, 1, 1),
) -> Study:
    """Paired, each person has every condition on every route. Otherwise they have one condition."""
    random, model = np.random.default_rng(seed), fitted()
    sessions: list[Session] = []
    lasting_sd = np.sqrt(model.people.log_dose_sd**2 - model.riders.drift_sd**2)
    for person in range(people):
        susceptibility, lag = random.normal(0, lasting_sd), random.uniform(0, 0.5)
        for name in list(factors) if is_paired else [list(factors)[person % len(factors)]]:
            for route in routes:
                x, y, z = (level * factors[name] * weight for weight in axis_weights)
                levels = lfilter([1 - lag], [1, -lag], np.exp(_levels(route, (x, y, z))))
                time_s, said = _rated(np.log(levels) + susceptibility, random)
                session = f"s{len(sessions)}", f"p{person}", _source(route)
                sessions.append(Session(*session, time_s, said, name))
    return Study("misc", sessions)


def write_study(study: Study, folder: Path) -> None:
    """Lay it out as `saccule study` reads it."""
    folder.mkdir(parents=True, exist_ok=True)
    used = {session.source for session in study.sessions}
    for route in (route for route, source in _SOURCES.items() if source in used):
        table = np.column_stack(list(route.arrays().values()))
        header = "time_s,accel_x (m/s^2),accel_y (m/s^2),accel_z (m/s^2)"
        np.savetxt(folder / _SOURCES[route].where, table, "%.3f", ",", header=header, comments="")
    sessions, ratings = ["session,person,file,condition"], ["session,time_s,misc"]
    for each in study.sessions:
        sessions.append(f"{each.name},{each.person},{each.source.where},{each.condition}")
        said = zip(each.time_s, each.ratings, strict=True)
        ratings += [f"{each.name},{time_s:g},{rating:g}" for time_s, rating in said]
    (folder / "sessions.csv").write_text("\n".join(sessions) + "\n")
    (folder / "ratings.csv").write_text("\n".join(ratings) + "\n")


def _source(route: Route) -> RideSource:
    return _SOURCES.setdefault(
        route, RideSource(f"route{len(_SOURCES)}.csv", partial(_ride, route))
    )


def _ride(route: Route, gains: Triple = (1, 1, 1)) -> Ride:
    return ride_of(route.arrays(gains))


@cache
def _levels(route: Route, gains: Triple) -> Floats:
    return windows_of(_ride(route, gains), RATING_S)["level"][: route.minutes].astype(np.float64)


def _rated(levels: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
    model = fitted()
    drift = _wander(len(levels), model.riders.drift_sd, model.riders.drift_s, random)
    felt = misc(levels + drift, model.people) + _wander(len(levels), 0.5, 2 * RATING_S, random)
    said = np.clip(felt.round(), 0, 10) + 0.0
    has_stopped = np.cumsum(np.append(False, said[:-1] >= NAUSEA_MISC)) > 0
    is_given = ~has_stopped & ((random.random(len(said)) > 0.05) | (said >= NAUSEA_MISC))
    return RATING_S * (1 + np.flatnonzero(is_given).astype(np.float64)), said[is_given]


def _wander(count: int, sd: float, memory_s: float, random: np.random.Generator) -> Floats:
    kept = np.exp(-RATING_S / memory_s)
    kicks = random.normal(0, sd, count)
    kicks[1:] *= np.sqrt(1 - kept**2)
    return np.asarray(lfilter([1], [1, -kept], kicks), np.float64)
