"""Mend a channel's values: lone spikes and gaps."""

import numpy as np

from engine.arrays import Floats, Integers
from engine.errors import InputError
from engine.gravity import G
from engine.notices import Notices
from engine.telemetry.timeline import SHORTEST_GAP_S

LARGEST_FORCE = 10 * G  # no passenger feels more; beyond it a sample is a fault
_LEVEL_S = 30.0


def remove_spikes(force: Floats, notices: Notices) -> None:
    """Replace impossible samples, in place, with the last possible one."""
    is_spike = np.einsum("ij,ij->i", force, force) > LARGEST_FORCE**2
    spikes = np.flatnonzero(is_spike)
    if not spikes.size:
        return
    if spikes.size > min(max(5, len(force) // 100), len(force) // 4):
        raise InputError(
            "implausible",
            f"{spikes.size:,} of {len(force):,} samples of acceleration are beyond "
            f"{LARGEST_FORCE / G:g} g, the first at sample {spikes[0] + 1:,}. Check "
            "acceleration_unit, and that these are accelerations.",
        )
    sound = np.flatnonzero(~is_spike)
    force[spikes] = force[sound[np.maximum(np.searchsorted(sound, spikes) - 1, 0)]]
    notices.add(
        "spikes_removed",
        f"{spikes.size:,} samples of acceleration were beyond {LARGEST_FORCE / G:g} g, and were "
        "replaced by their neighbours.",
    )


def fill_gaps(time_s: Floats, force: Floats, gaps: Integers) -> tuple[Floats, Floats]:
    """Rest through each gap, at the mean of what came before: a bridge would make motion up."""
    if not gaps.size:
        return time_s, force
    edge_s = 0.01
    counts = np.ceil((time_s[gaps + 1] - time_s[gaps]) / SHORTEST_GAP_S).astype(int) + 1
    times, levels = [], []
    for gap, count in zip(gaps, counts, strict=True):
        times.append(np.linspace(time_s[gap] + edge_s, time_s[gap + 1] - edge_s, count))
        levels.append(force[np.searchsorted(time_s, time_s[gap] - _LEVEL_S) : gap + 1].mean(axis=0))
    places = np.repeat(gaps + 1, counts)
    return (
        np.insert(time_s, places, np.concatenate(times)),
        np.insert(force, places, np.repeat(levels, counts, axis=0), axis=0),
    )


def report_gaps(time_s: Floats, gaps: Integers, notices: Notices) -> None:
    if gaps.size:
        lengths_s = time_s[gaps + 1] - time_s[gaps]
        longest = gaps[np.argmax(lengths_s)]
        notices.add(
            "gaps",
            f"{lengths_s.sum():.1f} s have no samples, in {gaps.size:,} gap(s), the longest from "
            f"{time_s[longest]:.1f} to {time_s[longest + 1]:.1f} s. They count as rest, so the "
            "result may be too low.",
        )
