"""Whether a ride is like those of a calibration's study, and what that does to the reasons."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

from saccule_engine.core.errors import quoted
from saccule_engine.core.notices import Notices
from saccule_engine.sickness.extrapolation import is_still, tilting_deg_s
from saccule_engine.sickness.rider import Circumstances
from saccule_engine.sickness.shares import Shares
from saccule_engine.sickness.stage import Means
from saccule_engine.sickness.study_calibration import StudyCalibration, StudyRange

# Assumptions: how far past the study's rides another still counts as like them.
_DURATION_MARGIN, _CONFLICT_MARGIN, _SHARE_MARGIN, _TILTING_MARGIN_DEG_S = 1.1, 1.5, 0.2, 2.0
_EXCUSED_BY = {  # each built-in reason, and the trait in which the study must cover the ride
    "duration": "duration",
    "gentle": "strength",
    "amplitude": "strength",
    "lateral": "direction",
    "frequency": "frequency",
    "rotation": "rotation",
    "rider": "view",
    "virtual_motion": "strength",
}


class Traits(NamedTuple):
    """What a ride is compared by."""

    duration_s: float
    conflict_nats: float
    by_axis: tuple[float, ...]
    by_band: tuple[float, ...]
    tilting_deg_s: float
    is_still: bool
    is_virtual: bool
    rider: Circumstances

    @classmethod
    def of(
        cls,
        means: Means,
        dose_nat_s: float,
        share: Shares,
        duration_s: float,
        rider: Circumstances,
        *,
        is_virtual: bool,
    ) -> Self:
        return cls(
            duration_s,
            dose_nat_s / (duration_s or 1),
            (share.x, share.y, share.z),
            tuple(share.by_band),
            tilting_deg_s(means),
            is_still(means) and not is_virtual,
            is_virtual,
            rider,
        )


def range_of(rides: Sequence[Traits]) -> StudyRange:
    """Rounded, so that it describes no one session."""
    moving = [ride for ride in rides if not ride.is_still] or rides
    x, y, z = (round(max(each), 2) for each in zip(*(r.by_axis for r in moving), strict=True))
    bands = zip(*(ride.by_band for ride in moving), strict=True)
    return StudyRange(
        longest_s=60.0 * math.ceil(max(ride.duration_s for ride in rides) / 60),
        least_conflict_nats=float(f"{min(ride.conflict_nats for ride in moving):.2g}"),
        most_conflict_nats=float(f"{max(ride.conflict_nats for ride in moving):.2g}"),
        most_share_x=x,
        most_share_y=y,
        most_share_z=z,
        most_share_by_band=[round(max(each), 2) for each in bands],
        most_tilting_deg_s=round(max(ride.tilting_deg_s for ride in rides), 1),
        views=sorted({ride.rider.view for ride in rides}),
        motions=sorted({"virtual" if ride.is_virtual else "felt" for ride in rides}),
    )


def reasons(built_in: Notices, ride: Traits, calibration: StudyCalibration) -> Notices:
    """Drop the built-in reasons that the study answers, and add one if the ride is unlike it."""
    unlike = _differences(ride, calibration.range)
    is_evidence = calibration.study.verdict != "too_small" and "kind" not in unlike
    covered = {*_EXCUSED_BY.values()} - {*unlike} if is_evidence else set()
    if ride.rider.cues or ride.rider.self_moved:  # a study's table has no column for either
        covered.discard("view")
    found = Notices(each for each in built_in if _EXCUSED_BY.get(each.code) not in covered)
    name = quoted(calibration.name)
    if ride.is_virtual and "strength" in covered and calibration.scale == "fms":
        found.add(
            "virtual_motion",
            f"The calibration {name} is fitted to FMS. MISC, nausea and vomiting in VR still rest "
            "on an assumed level.",
        )
    if unlike:
        found.add(
            "calibration_range",
            f"The ride is unlike those of the calibration {name}: {'; '.join(unlike.values())}.",
        )
    return found


def _differences(ride: Traits, rated: StudyRange) -> dict[str, str]:
    if ("virtual" if ride.is_virtual else "felt") not in rated.motions:
        return {"kind": "its study had no VR" if ride.is_virtual else "its study was in VR"}
    found = {}
    if ride.duration_s > _DURATION_MARGIN * rated.longest_s:
        found["duration"] = f"they lasted at most {rated.longest_s / 60:.0f} min"
    if ride.rider.view not in rated.views:
        found["view"] = f"nobody had the view `{ride.rider.view}`"
    if ride.is_still:
        return found
    if ride.conflict_nats > _CONFLICT_MARGIN * rated.most_conflict_nats:
        found["strength"] = "it is more provoking than any of them"
    elif ride.conflict_nats < rated.least_conflict_nats / _CONFLICT_MARGIN:
        found["strength"] = "it is gentler than any of them"
    most_by_axis = rated.most_share_x, rated.most_share_y, rated.most_share_z
    if _exceeds(ride.by_axis, most_by_axis):
        found["direction"] = "its motion is along other axes"
    if _exceeds(ride.by_band, rated.most_share_by_band):
        found["frequency"] = "its motion is at other frequencies"
    if ride.tilting_deg_s > _CONFLICT_MARGIN * rated.most_tilting_deg_s + _TILTING_MARGIN_DEG_S:
        found["rotation"] = "the head rolls or pitches more"
    return found


def _exceeds(shares: Sequence[float], most: Sequence[float]) -> bool:
    return any(share > limit + _SHARE_MARGIN for share, limit in zip(shares, most, strict=False))
