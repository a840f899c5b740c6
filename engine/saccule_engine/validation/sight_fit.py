"""Fit the seen conflict and FMS to a rated VR ride and rated clips.

The head is still, so the fit needs no spikes. `saccule validate` runs the same paths through them.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from saccule_engine import stimulus
from saccule_engine.core.arrays import Floats, Mask
from saccule_engine.core.gravity import G
from saccule_engine.core.timebase import LEAD_IN_TICKS, SAMPLES_PER_TICK, TICK_S, whole_ticks
from saccule_engine.sickness import load, posterior, sight
from saccule_engine.sickness.conflict import Percept
from saccule_engine.sickness.constants import Calibration, People, Sight
from saccule_engine.sickness.symptoms import percent
from saccule_engine.sickness.virtual import Virtual
from saccule_engine.telemetry import resample
from saccule_engine.validation import human_data
from saccule_engine.validation.fitting import (
    USUAL_PACE,
    fit_positive,
    probits,
    rounded,
    steady_load,
)
from saccule_engine.validation.ratings import Clip, VrRide
from saccule_engine.validation.rides import ride_of

# An assumption. These paths all turn, and a free fit takes the weight to nothing; but seen fore-aft
# motion alone does sicken (Diels and Howarth 2013).
_FORCE_WEIGHT = 0.06


def fit_sight(
    model: Calibration, clips: Sequence[Clip], ride: VrRide, used: Mask | slice = slice(None)
) -> Calibration:
    """The clips and the `used` ratings of the ride weigh the same, each in its own sds."""
    clip_terms = [_squared_terms(model, clip.camera) for clip in clips]
    ride_terms, people = _squared_terms(model, ride.camera), model.people
    discomfort = np.array([clip.discomfort for clip in clips])
    ticks, rated = np.round(ride.time_s[used] / TICK_S).astype(int) - 1, ride.mean_fms[used]
    typical_size = _typical_size(people)

    def tried(values: list[float]) -> Sight:
        jolt_s, gain, exponent, lag_s = values
        snap_turns = human_data.SICKNESS_WITH_SNAP_TURNS ** (1 / exponent)
        found = Sight(jolt_s, _FORCE_WEIGHT, snap_turns, gain, exponent, lag_s, 1.0)
        mean_size = np.sqrt(ride_terms @ sight.weights(found) ** 2).mean()
        return found._replace(level=typical_size / float(mean_size))

    def residuals(values: list[float]) -> Floats:
        found = tried(values[:-1])
        # The clips' scale is not FMS, so they are held only to a line in some power of it.
        scores = [(_fms(terms, found, people).mean() + 1e-6) ** values[-1] for terms in clip_terms]
        off_line = discomfort - np.polyval(np.polyfit(scores, discomfort, 1), scores)
        missed = _fms(ride_terms, found, people)[ticks] - rated
        pairs = (off_line, discomfort), (missed, rated)
        return np.concatenate([miss / (data.std() * np.sqrt(len(data))) for miss, data in pairs])

    best = tried(fit_positive(residuals, [1, 7, 0.6, 17, 0.5])[:-1])
    return replace(model, sight=Sight._make(map(rounded, best)))


def _typical_size(people: People) -> float:
    """The steady conflict that comes nearest to Stanney's three figures, in probits.

    That the rated ride is such a conflict, and that those who stopped had nausea, are assumptions.
    """
    stated = [
        human_data.VR_STOPPED_PERCENT,
        human_data.VR_VOMITED_PERCENT,
        human_data.VR_STOPPED_IN_AN_HOUR_PERCENT,
    ]

    def residuals(size: list[float]) -> Floats:
        loads = steady_load(np.array(size), human_data.VR_MINUTES.astype(float), people)
        nausea = percent(probits(loads, people.nausea_load, people))
        vomited = percent(probits(loads, people.median_dose, people))
        ours = [nausea.mean(), vomited.mean(), nausea[-1]]
        return np.asarray(np.subtract(*ndtri(np.array([ours, stated]) / 100)), np.float64)

    return fit_positive(residuals, [0.4])[0]


def _fms(squared_terms: Floats, found: Sight, people: People) -> Floats:
    squared_size = squared_terms @ sight.weights(found) ** 2
    sizes = load.felt_size(found.level**2 * squared_size)
    loads = load.advance(load.start(), sizes, TICK_S, people)[:, USUAL_PACE]
    misc = posterior.misc(np.log(loads / people.nausea_load), people)
    return sight.fms(sight.quick_fms(np.zeros(1), squared_size, found), misc)


def _squared_terms(model: Calibration, camera: dict[str, Floats]) -> Floats:
    """[tick, term]."""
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
    terms = stage.terms(stage.start(), Percept(upright, 0 * upright, upright), scene, 0)
    return np.asarray((terms**2).reshape(ticks, -1, 3).sum(axis=2), np.float64)
