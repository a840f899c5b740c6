"""Whether a ride is like those in the human data, and if not, why."""

import math
from functools import cache

from saccule_engine.core.notices import Notices
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.sickness.rider import Circumstances
from saccule_engine.sickness.shares import Shares
from saccule_engine.sickness.stage import Means

_MOST_SHARE_OUTSIDE = 0.6  # a sine at the very edge of the range has half of its dose outside
_MOST_TILTING_DEG_S = 5.0  # rms; a road's bumps give less
# Below both of these, what is decoded is mostly the neurons' own noise.
_STILL_NATS = 1e-4
_STILL_RMS = 0.15  # m/s^2


def reasons(
    means: Means, share: Shares, duration_s: float, rider: Circumstances, *, is_virtual: bool
) -> Notices:
    found, tested = Notices(), fitted().tested
    is_horizontal = not is_still(means) and share.z < 0.5
    if is_virtual:
        found.add(
            "virtual_motion",
            "In VR the model is fitted to ratings of up to 4 min and to a few published group "
            "results, and a path says nothing of the scene or the field of view.",
        )
    elif rider.self_moved:
        found.add(
            "rider",
            "The rider's own movement is assumed to cause no conflict. For a driver, leave "
            "self_moved out, and set view to outside and cues to true.",
        )
    elif rider.view == "outside" or rider.cues:
        found.add(
            "rider",
            "The people in the data saw nothing outside and had no cues. The relief from each is "
            "taken from one published group result.",
        )
    longest_s = tested.longest_horizontal_s if is_horizontal else tested.longest_s
    if duration_s > longest_s + 1:
        found.add(
            "duration",
            f"The ride lasts {duration_s / 60:.0f} min. The human data for such motion end at "
            f"{longest_s / 60:.0f} min, and people adapt over longer rides.",
        )
    if not (is_still(means) or is_virtual or rider.self_moved):
        _add_kind_of_motion(found, means, share, is_horizontal)
    return found


def is_still(means: Means) -> bool:
    return bool(means.felt_nats < _STILL_NATS and math.sqrt(means.translation) < _STILL_RMS)


def tilting_deg_s(means: Means) -> float:
    return math.degrees(math.sqrt(max(0.0, means.tilting)))


def reach_probits(found: Notices, model: Calibration) -> float:
    """Return the half-width of the 90 % interval for the share with nausea within an hour."""
    is_unlike_data = any(reason.code != "duration" for reason in found)  # an hour is within them
    return math.hypot(model.interval_probits, model.extrapolation_probits * is_unlike_data)


@cache
def _nats_at_highest_hz() -> float:
    """Of a vertical sine of 1 m/s^2 rms."""
    return float(fitted().vertical.sine_conflict_nats(fitted().tested.highest_hz, 1.0))


def _add_kind_of_motion(found: Notices, means: Means, share: Shares, is_horizontal: bool) -> None:
    tested, mean_nats, rms = fitted().tested, means.felt_nats, math.sqrt(means.translation)
    if share.y > 0.5:
        found.add(
            "lateral",
            "Most of the dose lies along the y axis. If that is sideways motion, it is assumed to "
            "sicken as much as the fore-aft motion in the human data.",
        )
    if (tilting := tilting_deg_s(means)) > _MOST_TILTING_DEG_S:
        found.add(
            "rotation",
            f"The head rolls or pitches at {tilting:.0f} deg/s rms. For such motion the model was "
            "fitted only to which of two motions is worse, and to one group's share with nausea.",
        )
    outside = share.by_band[0] + share.by_band[-1]
    is_vibration = mean_nats < 0.5 * _nats_at_highest_hz() * rms**2
    if outside > _MOST_SHARE_OUTSIDE or is_vibration:
        found.add(
            "frequency",
            f"Most of the motion lies outside {tested.lowest_hz:g} to {tested.highest_hz:g} Hz, "
            "the range in which the model was fitted to how many people get sick.",
        )
    if mean_nats > 1.1 * (tested.most_horizontal_nats if is_horizontal else tested.most_nats):
        found.add(
            "amplitude", "The motion is more provoking than any of its kind in the human data."
        )
    elif is_horizontal and mean_nats < 0.8 * tested.least_horizontal_nats:
        found.add(
            "gentle",
            "The motion is gentler than the mildest horizontal motion in the human data, a steady "
            "sway of 1 m/s^2. Most road journeys are. Their figures can be compared only with a "
            "survey of coach passengers.",
        )
