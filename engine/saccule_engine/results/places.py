"""Put places into a result: at each window's end, and in the middle of each worst stretch."""

from typing import Any

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.stored_arrays import NamedArrays
from saccule_engine.core.timebase import TICK_S, whole_ticks
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.sickness import stretches
from saccule_engine.telemetry.places import Places

Result = dict[str, Any]


def add_places(result: Result, places: Places | None) -> None:
    """Add `windows.place` and `worst_stretches[].place`, wherever the result has those parts."""
    if places is None:
        return
    worst = result["summary"]["worst_stretches"] if "summary" in result else []
    ends_s = result["windows"]["end_s"]
    middles_s = stretches.middles_s(np.array([stretch["end_s"] for stretch in worst], float))
    names, points = _names(places), _rounded(places, np.concatenate([ends_s, middles_s]))
    result["windows"]["place"] = dict(zip(names, points[: len(ends_s)].T.copy(), strict=True))
    for stretch, point in zip(worst, points[len(ends_s) :], strict=True):
        stretch["place"] = _place(names, point)


def start_place(places: Places | None) -> Result:
    """Return the field of a whole ride's result that says where its first window begins."""
    return {"start_place": places and _place(_names(places), _rounded(places, np.zeros(1))[0])}


def needed_for_ride(places: Places, duration_s: float, window_ticks: int) -> Places:
    """Keep what the result will ask for, so that a long ride's checkpoint stays small."""
    last = whole_ticks(duration_s)
    ticks = np.union1d(np.arange(0, last, window_ticks), np.arange(0, last, round(1 / TICK_S)))
    return places.only_at(np.append(ticks, last) / round(1 / TICK_S))


def with_new_places(stored: NamedArrays, new: Places | None) -> Places | None:
    known = Places.unpacked(stored)
    return known.then(new) if known and new else known or new


def still_needed(places: Places, state: PipelineState) -> NamedArrays:
    """Return what a stream stores of its places. It keeps no track.

    It keeps the fixes that the model has yet to reach, and one place for each stretch that may
    still be among the worst.
    """
    now_s = state.ticks / round(1 / TICK_S)
    if len(places.time_s):  # the last fix stays as it is, or a held place would never expire
        now_s = min(now_s, float(places.time_s[-1]))
    wanted_s = stretches.possible_middles_s(state.sickness.stretches, now_s)
    return places.only_at(wanted_s).then(places.after(now_s)).packed()


def _names(places: Places) -> tuple[str, str]:
    return ("latitude_deg", "longitude_deg") if places.is_geographic else ("x", "y")


def _rounded(places: Places, time_s: Floats) -> Floats:
    """To about a centimetre on the Earth, and a millimetre elsewhere."""
    return places.at(time_s).round(7 if places.is_geographic else 3) + 0.0


def _place(names: tuple[str, str], point: Floats) -> dict[str, float] | None:
    return None if np.isnan(point[0]) else dict(zip(names, point.tolist(), strict=True))
