"""A logger's time stamps to a clock that rises strictly, with a word on all that was mended."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats, Integers, Mask
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.recording import Clock

SHORTEST_GAP_S = 0.5
GAP_STEPS = 5  # a pause of this many usual steps is a gap
LONGEST_SHUFFLE_S = 1.0  # a clock that steps back by more has been reset
CLOCK_JUMP_S = 365 * 86_400.0  # no pause is this long: the clock was set
_RATE_TOLERANCE = 0.05
_BURST = 0.25  # a step under this share of the mean one is a sample that was delivered late

Order = Integers | slice


@dataclass(frozen=True)
class Timeline:
    time_s: Floats  # from the first sample
    start_s: float | None  # the first sample's stamp, if there are stamps
    order: Order  # puts the samples in the order of time_s
    sample_rate_hz: float
    gaps: Integers  # the samples that a gap follows

    @property
    def duration_s(self) -> float:
        """The last sample lasts one step, so 600 samples at 10 Hz are a minute."""
        return float(self.time_s[-1]) + 1 / self.sample_rate_hz


def mend_clock(
    clock: Clock | None, samples: int, declared_hz: float | None, limits: Limits, notices: Notices
) -> Timeline:
    if samples < 2:
        raise InputError("too_short", "The ride is too short: it has under two samples. Send more.")
    if clock is None or clock.time_s.min() == clock.time_s.max():
        return _fixed_rate(clock, samples, declared_hz, limits, notices)
    name = clock.name
    if np.abs(clock.time_s).max() > 1e15:
        raise InputError("bad_time", f"{name} has values too large to be seconds. Convert them.")
    stamps_s = _without_jump(clock.time_s, notices)
    order = _order(stamps_s, name, notices)
    time_s = stamps_s[order]
    start_s, time_s = clock.origin_s + float(time_s[0]), time_s - time_s[0]
    steps = np.diff(time_s)
    usual_step = np.quantile(steps[steps > 0], 0.98, method="lower")  # between bursts, if any
    is_gap = steps > max(SHORTEST_GAP_S, GAP_STEPS * usual_step)
    mean_step = max(float(steps[~is_gap].mean()), 1e-12)
    is_late = steps < _BURST * mean_step
    if is_late.mean() < 0.3:  # mere jitter: only repeated stamps need moving
        is_late = steps < 1e-4 * mean_step
    if is_late.any():
        notices.add(
            "repeated_stamps",
            f"{np.count_nonzero(is_late):,} samples share a time stamp with the one before, or "
            f"nearly, the first at {time_s[np.argmax(is_late)]:.1f} s. They were spread evenly.",
        )
        time_s = _spread(time_s, is_late, is_gap)
        start_s, time_s = start_s + float(time_s[0]), time_s - time_s[0]
        mean_step = max(float(np.diff(time_s)[~is_gap].mean()), 1e-12)
    check_declared_rate(name, 1 / mean_step, declared_hz)
    if 1.06 < mean_step * limits.min_sample_rate_hz < 1000:
        raise InputError(
            "limit_exceeded",
            f"The samples of {name} are {mean_step:.3g} s apart, which is too sparse to show "
            "motion from 0.1 to 0.5 Hz, the band that sickens. The rate must be from "
            f"{limits.min_sample_rate_hz:g} to {limits.max_sample_rate_hz:g} Hz. Record at 10 Hz "
            "or more, or check the unit of time (time_unit, for a file).",
        )
    limits.check_rate(1 / mean_step, name)
    limits.check_duration(samples * mean_step)
    timeline = Timeline(time_s, start_s, order, 1 / mean_step, np.flatnonzero(is_gap))
    limits.check_duration(timeline.duration_s)
    return timeline


def check_declared_rate(name: str, rate_hz: float, declared_hz: float | None) -> None:
    if declared_hz and abs(rate_hz / declared_hz - 1) > _RATE_TOLERANCE:
        raise InputError(
            "rate_mismatch",
            f"{name} gives {rate_hz:.4g} Hz, but sample_rate_hz says {declared_hz:g}. "
            "Correct the one that is wrong, or leave it out.",
        )


def _fixed_rate(
    clock: Clock | None, samples: int, declared_hz: float | None, limits: Limits, notices: Notices
) -> Timeline:
    if clock:
        stuck = f"Every time stamp in {clock.name} is the same"
        if declared_hz is None:
            raise InputError(
                "bad_time", f"{stuck}; a spreadsheet may have rounded them. Give sample_rate_hz."
            )
        notices.add("clock_ignored", f"{stuck}, so sample_rate_hz was used.")
    if declared_hz is None:
        raise InputError(
            "no_time", "The samples have no times. Give sample_rate_hz, or time stamps (time_s)."
        )
    limits.check_rate(declared_hz, "sample_rate_hz")
    limits.check_duration(samples / declared_hz)
    time_s = np.arange(samples) / declared_hz
    return Timeline(time_s, None, slice(None), declared_hz, np.zeros(0, np.int64))


def notice_jump(at_s: float, notices: Notices) -> None:
    notices.add(
        "clock_jump",
        f"The clock leaps by years {at_s:.1f} s into the ride, as when a receiver gets its first "
        "fix. The samples were taken to follow on without a pause.",
    )


def _without_jump(time_s: Floats, notices: Notices) -> Floats:
    """The sample after the jump comes one step after the one before it."""
    if time_s[-1] - time_s[0] < CLOCK_JUMP_S:
        return time_s
    jumps = np.flatnonzero(np.diff(time_s) > CLOCK_JUMP_S)
    if len(jumps) != 1 or len(time_s) < 4:
        return time_s
    before, after = np.split(time_s, jumps + 1)
    notice_jump(float(before[-1] - before[0]), notices)
    step_s = before[-1] - before[-2] if len(before) > 1 else after[1] - after[0]
    return np.concatenate([before, (after - after[0]) + (before[-1] + step_s)])


def _order(time_s: Floats, name: str, notices: Notices) -> Order:
    steps, order = np.diff(time_s), slice(None)
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0) and time_s[-1] < time_s[0]:
        notices.add("reversed", "The samples run from newest to oldest, and were reversed.")
        time_s, steps, order = time_s[::-1], -steps[::-1], slice(None, None, -1)
    if steps.min() >= 0:
        return order
    behind_s = np.maximum.accumulate(time_s) - time_s
    if behind_s.max() > max(LONGEST_SHUFFLE_S, 2.5 * float(np.median(steps))):
        sample = int(np.argmax(behind_s > LONGEST_SHUFFLE_S))
        raise InputError(
            "bad_time",
            f"{name} goes back by {behind_s[sample]:.4g} s at sample {sample + 1:,}. Time must "
            "increase: split the recording there, or sort it.",
        )
    notices.add(
        "out_of_order",
        f"{np.count_nonzero(behind_s):,} samples were out of order, the first at "
        f"{time_s[np.argmax(behind_s > 0)] - time_s.min():.1f} s. They were sorted by time.",
    )
    return np.arange(len(time_s))[order][np.argsort(time_s, kind="stable")]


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
