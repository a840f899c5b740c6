"""Fit the seen conflict and FMS to a rated VR ride, rated clips and published group results.

The head is still, so the fit needs no spikes. `saccule validate` runs the same paths through them.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from saccule_engine import stimulus
from saccule_engine.core.arrays import Floats, Integers, Mask
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import LEAD_IN_TICKS, SAMPLES_PER_TICK, TICK_S, whole_ticks
from saccule_engine.sickness import load, posterior, sight
from saccule_engine.sickness.conflict import Percept, nats
from saccule_engine.sickness.constants import Calibration, People, Sight
from saccule_engine.sickness.symptoms import percent
from saccule_engine.sickness.virtual import Virtual
from saccule_engine.telemetry import resample
from saccule_engine.validation import human_data, scenes
from saccule_engine.validation.fitting import USUAL_PACE, fit_positive, probits, rounded
from saccule_engine.validation.ratings import Clip, VrRide
from saccule_engine.validation.rides import ride_of

# An assumption. These paths all turn, and a free fit takes the weight to nothing; but seen fore-aft
# motion alone does sicken (Diels and Howarth 2013).
_FORCE_WEIGHT = 0.06
# Another. The group results hardly tell mild games from strong ones, and a free fit takes it to 0,
# where any seen motion would sicken alike.
_LOAD_EXPONENT = 0.35
_STEADY_STEP_S = 2.0
# A group result that is missed by a factor of e, or by 2 probits, costs as much as so many sds of
# error in the ratings.
_GROUP_WEIGHT = 0.2


def fit_sight(
    model: Calibration, clips: Sequence[Clip], ride: VrRide, used: Mask | slice = slice(None)
) -> Calibration:
    """The clips and the `used` ratings of the ride weigh the same, each in its own sds."""
    clip_terms = [_terms(model, clip.camera) for clip in clips]
    ride_terms, people = _terms(model, ride.camera), model.people
    walk = _terms(model, scenes.steady(10, scenes.WALKING_M_S))[100:101]
    game = _terms(model, scenes.steady(10, scenes.GAME_M_S, scenes.GAME_DEG_S))[100:101]
    discomfort = np.array([clip.discomfort for clip in clips])
    ticks, rated = np.round(ride.time_s[used] / TICK_S).astype(int) - 1, ride.mean_fms[used]

    def tried(values: list[float]) -> Sight:
        jolt_s, travel, gain, exponent, lag_s, level = values
        snap_turns = human_data.SICKNESS_WITH_SNAP_TURNS ** (1 / exponent)
        weights = jolt_s, _FORCE_WEIGHT, snap_turns, travel
        return Sight(*weights, gain, exponent, lag_s, level, _LOAD_EXPONENT)

    def fms(terms: Floats, found: Sight) -> Floats:
        return _course(_sizes(terms, found), TICK_S, found, people)[0]

    def residuals(values: list[float]) -> Floats:
        found = tried(values[:-1])
        # The clips' scale is not FMS, so they are held only to a line in some power of it.
        scores = [(fms(terms, found).mean() + 1e-6) ** values[-1] for terms in clip_terms]
        off_line = discomfort - np.polyval(np.polyfit(scores, discomfort, 1), scores)
        pairs = (off_line, discomfort), (fms(ride_terms, found)[ticks] - rated, rated)
        misses = [miss / (data.std() * np.sqrt(len(data))) for miss, data in pairs]
        return np.concatenate([*misses, _GROUP_WEIGHT * _group_misses(walk, game, found, people)])

    best = tried(fit_positive(residuals, [1, 0.08, 6.5, 0.6, 16, 0.45, 0.5])[:-1])
    return replace(model, sight=Sight._make(map(rounded, best)))


def _group_misses(walk: Floats, game: Floats, found: Sight, people: People) -> Floats:
    """That the steady game is typical, and that those who stopped had nausea, are assumptions."""

    def at(minutes: Floats | Sequence[int] | int) -> Integers:
        return np.asarray(60 * np.asarray(minutes) / _STEADY_STEP_S - 1, np.int64)

    steps = at(human_data.VR_MINUTES.max()) + 1
    (walking, _), (playing, loads) = (
        _course(np.repeat(_sizes(terms, found), steps), _STEADY_STEP_S, found, people)
        for terms in (walk, game)
    )
    early, late = playing[at(scenes.GROWTH_MINUTES)]
    walked = walking[: at(scenes.WALKING_MINUTES) + 1].mean()
    ratios = np.log([walked / scenes.WALKING_FMS, late / early / scenes.FMS_GROWTH])
    nausea = percent(probits(loads, people.nausea_load, people))
    vomited = percent(probits(loads, people.median_dose, people))
    lengths = at(human_data.VR_MINUTES)
    shares = [
        (nausea[at(scenes.TYPICAL_MINUTES)], scenes.DROPPED_OUT_PERCENT),
        (nausea[lengths].mean(), human_data.VR_STOPPED_PERCENT),
        (vomited[lengths].mean(), human_data.VR_VOMITED_PERCENT),
        (nausea[-1], human_data.VR_STOPPED_IN_AN_HOUR_PERCENT),
    ]
    ours, stated = ndtri(np.clip(np.array(shares).T / 100, 1e-12, 1 - 1e-12))
    return np.concatenate([ratios, (ours - stated) / 2])


def _sizes(terms: Floats, found: Sight) -> Floats:
    return np.sqrt(2 * nats(sight.conflict(terms, found)))


def _course(sizes: Floats, step_s: float, found: Sight, people: People) -> tuple[Floats, Floats]:
    """The FMS and the load of a median rider."""
    loads = load.advance(load.start(), sizes, step_s, people)[:, USUAL_PACE]
    misc = posterior.misc(np.log(loads / people.nausea_load), people)
    return sight.fms(sight.quick_fms(np.zeros(1), sizes, found, step_s), misc), loads


def _terms(model: Calibration, camera: dict[str, Floats]) -> Floats:
    """[tick, column]."""
    ride = ride_of(None, camera)
    layout, ticks = ride.reading.layout, whole_ticks(ride.reading.duration_s)
    state = resample.start(3 * len(layout))
    begun = resample.advance(state, ride.motion.time_s, ride.motion.values)
    samples = np.concatenate([begun, resample.finish(state, ticks)])[
        LEAD_IN_TICKS * SAMPLES_PER_TICK :
    ]
    scene = stimulus.by_signal(samples, layout).scene
    assert scene
    upright = np.zeros((ticks, 3)) + np.array([0, 0, G])
    stage = Virtual(model, is_self_moved=True)
    return stage.terms(stage.start(), Percept(upright, 0 * upright, upright), scene, 0)
