"""Whether a ride is like those in the human data, and if not, why."""

from functools import cache

import numpy as np

from saccule_engine.core.gravity import G
from saccule_engine.core.notices import Notices
from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.human_data import Observations, vertical_vomiting
from saccule_engine.sickness.shares import DoseShare

_LEAST_VERTICAL_SHARE = 2 / 3
_MOST_SHARE_OUTSIDE = 0.6  # a sine at the very edge of the range has half of its dose outside
# Below both of these, what is decoded is mostly the neurons' own noise.
_STILL_NATS = 1e-4
_STILL_RMS = 0.15  # m/s^2


def reasons(
    share: DoseShare, duration_s: float, mean_nats: float, rms: float, *, is_virtual: bool
) -> Notices:
    """`rms` is of the perceived translation."""
    found, tested, vertical = Notices(), _tested(), fitted().vertical
    if is_virtual:
        found.add("virtual_motion", "No human data calibrate sickness from virtual motion.")
    if duration_s > 60 * tested.minutes.max() + 1:
        found.add(
            "duration",
            f"The ride lasts {duration_s / 3600:.1f} h. The human data end at 2 h, and people "
            "adapt over longer rides.",
        )
    if mean_nats < _STILL_NATS and rms < _STILL_RMS:
        return found
    if share.by_axis.z < _LEAST_VERTICAL_SHARE:
        found.add(
            "horizontal",
            f"{100 * (1 - share.by_axis.z):.0f} % of the dose comes from horizontal motion or "
            "rotation. The vomiting data are for vertical motion only.",
        )
    lowest_hz, highest_hz = tested.frequency_hz.min(), tested.frequency_hz.max()
    outside = share.by_band[0].share + share.by_band[-1].share
    is_mostly_vibration = mean_nats < 0.5 * vertical.sine_conflict_nats(highest_hz, rms)
    if outside > _MOST_SHARE_OUTSIDE or is_mostly_vibration:
        found.add(
            "frequency",
            f"Most of the motion lies outside {lowest_hz:g} to {highest_hz:g} Hz, the range of "
            "the human data.",
        )
    strongest = np.max(vertical.sine_conflict_nats(tested.frequency_hz, tested.rms_g * G))
    if mean_nats > 1.1 * strongest:
        found.add("amplitude", "The motion is more provoking than any in the human data.")
    return found


@cache
def _tested() -> Observations:
    return vertical_vomiting()
