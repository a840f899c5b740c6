"""A logger's time stamps to a clock that rises strictly, with a word on all that was mended."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, Integers, Mask
from engine.errors import InputError
from engine.limits import Limits
from engine.notices import Notices
from engine.telemetry.recording import Channel

SHORTEST_GAP_S = 0.5
_GAP_STEPS = 5  # a pause of this many usual steps is a gap
_LONGEST_SHUFFLE_S = 1.0  # a clock that steps back by more has been reset
_RATE_TOLERANCE = 0.05
_BURST = 0.25  # a step under this share of the mean one is a sample that was delivered late


@dataclass(frozen=True)
class Timeline:
    time_s: Floats
    values: Floats
    sample_rate_hz: float
    gaps: Integers  # the samples that a gap follows

    @property
    def duration_s(self) -> float:
        """The last sample lasts one step, so 600 samples at 10 Hz are a minute."""
        return float(self.time_s[-1] - self.time_s[0]) + 1 / self.sample_rate_hz


def mend_clock(
    channel: Channel, declared_hz: float | None, limits: Limits, notices: Notices
) -> Timeline:
    time_s, values, name = channel.time_s, channel.values, channel.clock_name
    if len(values) < 2:
        raise InputError("too_short", "The ride is too short: it has under two samples. Send more.")
    if time_s is None or time_s.min() == time_s.max():
        return _fixed_rate(channel, declared_hz, limits, notices)
    if np.abs(time_s).max() > 1e15:
        raise InputError("bad_time", f"{name} has values too large to be seconds. Convert them.")
    time_s, values = _in_order(time_s, values, name, notices)
    steps = np.diff(time_s)
    usual_step = np.quantile(steps[steps > 0], 0.98, method="lower")  # between bursts, if any
    is_gap = steps > max(SHORTEST_GAP_S, _GAP_STEPS * usual_step)
    mean_step = max(float(steps[~is_gap].mean()), 1e-12)
    is_late = steps < _BURST * mean_step
    if is_late.mean() < 0.3:  # mere jitter: only repeated stamps need moving
        is_late = steps < 1e-4 * mean_step
    if is_late.any():
        notices.add(
            "repeated_stamps",
            f"{np.count_nonzero(is_late):,} samples share a time stamp with the one before, or "
            "nearly. They were spread evenly.",
        )
        time_s = _spread(time_s, is_late, is_gap)
        mean_step = max(float(np.diff(time_s)[~is_gap].mean()), 1e-12)
    rate_hz = 1 / mean_step
    if declared_hz and abs(rate_hz / declared_hz - 1) > _RATE_TOLERANCE:
        raise InputError(
            "rate_mismatch",
            f"{name} gives {rate_hz:.4g} Hz, but sample_rate_hz says {declared_hz:g}. "
            "Correct the one that is wrong, or leave it out.",
        )
    limits.check_rate(rate_hz, name)
    limits.check_duration(len(time_s) / rate_hz)
    timeline = Timeline(time_s, values, rate_hz, np.flatnonzero(is_gap))
    limits.check_duration(timeline.duration_s)
    return timeline


def _fixed_rate(
    channel: Channel, declared_hz: float | None, limits: Limits, notices: Notices
) -> Timeline:
    stuck = f"Every time stamp in {channel.clock_name} is the same"
    if declared_hz is None:
        if channel.time_s is None:
            raise InputError(
                "no_time",
                "The samples have no times. Give sample_rate_hz, or time stamps (time_s).",
            )
        raise InputError(
            "bad_time", f"{stuck}; a spreadsheet may have rounded them. Give sample_rate_hz."
        )
    if channel.time_s is not None:
        notices.add("clock_ignored", f"{stuck}, so sample_rate_hz was used.")
    limits.check_rate(declared_hz, "sample_rate_hz")
    limits.check_duration(len(channel.values) / declared_hz)
    time_s = np.arange(len(channel.values)) / declared_hz
    return Timeline(time_s, channel.values, declared_hz, np.zeros(0, np.int64))


def _in_order(time_s: Floats, values: Floats, name: str, notices: Notices) -> tuple[Floats, Floats]:
    steps = np.diff(time_s)
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0) and time_s[-1] < time_s[0]:
        notices.add("reversed", "The samples run from newest to oldest, and were reversed.")
        time_s, values, steps = time_s[::-1], values[::-1], -steps[::-1]
    if steps.min() >= 0:
        return time_s, values
    behind_s = np.maximum.accumulate(time_s) - time_s
    if behind_s.max() > max(_LONGEST_SHUFFLE_S, 2.5 * float(np.median(steps))):
        sample = int(np.argmax(behind_s > _LONGEST_SHUFFLE_S))
        raise InputError(
            "bad_time",
            f"{name} goes back by {behind_s[sample]:.4g} s at sample {sample + 1:,}. Time must "
            "increase: split the recording there, or sort it.",
        )
    notices.add(
        "out_of_order",
        f"{np.count_nonzero(behind_s):,} samples were out of order, and were sorted by time.",
    )
    order = np.argsort(time_s, kind="stable")
    return time_s[order], values[order]


def _spread(time_s: Floats, is_late: Mask, is_gap: Mask) -> Floats:
    """Space each run of samples evenly from its own stamp to the next run's."""
    starts = np.flatnonzero(np.concatenate([[True], ~is_late]))
    sizes = np.diff(starts, append=len(time_s))
    run_steps = np.diff(time_s[starts]) / sizes[:-1]
    follows = ~is_gap[starts[1:] - 1]
    usual = float(np.median(run_steps[follows] if follows.any() else run_steps))
    run_steps = np.append(np.where(follows, run_steps, np.minimum(run_steps, usual)), usual)
    begins = time_s[starts]
    if run_steps[0] > usual:  # the log began part of the way through its first stamp
        begins[0] += (run_steps[0] - usual) * sizes[0]
        run_steps[0] = usual
    place = np.arange(len(time_s)) - np.repeat(starts, sizes)
    since_s = np.repeat(begins - begins[0], sizes) + place * np.repeat(run_steps, sizes)
    return np.asarray(since_s + begins[0], np.float64)
