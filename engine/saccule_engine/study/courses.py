"""From a recording's stored conflict to predicted ratings, by the engine's own sickness stage."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline

from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness import posterior, sight
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.group import Group
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.stage import Sickness
from saccule_engine.sickness.study_calibration import Scale
from saccule_engine.sickness.symptoms import LASTING, LEVEL, LEVEL_SD
from saccule_engine.study.recordings import Recording

_STEP_TICKS = 20  # the load's quickest lag is over twenty times as long
_STEP_S = _STEP_TICKS * TICK_S
# The logs of the load and of quick FMS are nearly straight lines in the log of a factor.
_LOG_FACTORS = np.array([-20, -8, -4, -3, -2, -1, 0, 1, 2, 3, 4, 8, 20], np.float64)
_TINY = 1e-30


class Course(NamedTuple):
    """The predicted ratings at some times, and the interval that should hold 90 % of them."""

    time_s: Floats
    rating: Floats
    low: Floats
    high: Floats

    def at(self, time_s: Floats) -> "Course":
        return Course(time_s, *(np.interp(time_s, self.time_s, each) for each in self[1:]))


class Response(NamedTuple):
    """How the median rider's state at some times depends on a factor on the conflict."""

    levels: Floats  # [log factor, time]
    log_quick_fms: Floats

    def at(self, time_s: Floats) -> "Response":
        steps = np.arange(self.levels.shape[1]) * _STEP_S
        return Response(*(np.array([np.interp(time_s, steps, r) for r in each]) for each in self))

    def ratings(self, scale: Scale, log_factors: Floats, susceptibility: float = 0.0) -> Floats:
        """Return [log factor, time]."""
        levels, log_quick = (make_interp_spline(_LOG_FACTORS, e, k=1)(log_factors) for e in self)
        return _rating(scale, levels + susceptibility, np.exp(log_quick), susceptibility)


def predicted_course(recording: Recording, rider: Rider, group: Group, scale: Scale) -> Course:
    """Return what `saccule predict` gives each second, knowing none of the rider's ratings."""
    course, quick = _run(recording, recording.columns(group.axis_weights), rider, group)
    level, lasting = course[:, LEVEL], course[:, LASTING]
    reach = fitted().riders.band_sds * course[:, LEVEL_SD]
    ratings = (_rating(scale, level + by, quick, lasting + by) for by in (0 * reach, -reach, reach))
    return Course(np.arange(len(level), dtype=np.float64) * _STEP_S, *ratings)


def response(recording: Recording, rider: Rider, weights: tuple[float, float, float]) -> Response:
    columns = recording.columns(weights)
    runs = [_run(recording, columns, rider, Group(factor=f)) for f in np.exp(_LOG_FACTORS)]
    return Response(
        np.array([course[:, LEVEL] for course, _ in runs]),
        np.log(np.array([quick for _, quick in runs]) + _TINY),
    )


def axis_shares(recording: Recording, until_s: float, weights: Sequence[float]) -> Floats:
    """Return each axis's share in the size of the felt conflict, up to this time."""
    squares = (recording.conflict[: round(until_s / TICK_S) + 1, :3] * np.array(weights)) ** 2
    parts = (1 / np.sqrt(squares.sum(axis=1) + _TINY)) @ squares + _TINY
    return np.asarray(parts / parts.sum(), np.float64)


def _run(
    recording: Recording, columns: Floats, rider: Rider, group: Group
) -> tuple[Floats, Floats]:
    """Return the symptoms and the quick part of FMS, at each step from time 0."""
    stage = Sickness(fitted(), rider, has_scene=recording.is_virtual, group=group)
    sizes = stage.sizes(columns)
    means = np.pad(sizes, (_STEP_TICKS, -len(sizes) % _STEP_TICKS)).reshape(-1, _STEP_TICKS).mean(1)
    course = stage.symptoms.ahead(stage.start(rider).rider, means, _STEP_S)
    ticks = np.minimum(np.arange(len(means)) * _STEP_TICKS, len(sizes))
    return course, np.append(0.0, stage.quick_fms(columns))[ticks]


def _rating(scale: Scale, level: Floats, quick: Floats, susceptibility: Floats | float) -> Floats:
    model = fitted()
    misc = posterior.misc(level, model.people)
    if scale == "misc":
        return misc
    return sight.fms(quick, misc, susceptibility / model.people.log_dose_sd)
