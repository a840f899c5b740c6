"""Turn a logger's timestamps into times that rise strictly, and report each repair.

A whole recording can be sorted and spread, and a stream cannot. The rules for gaps, for jumps and
for what is refused are the same for both.
"""

from dataclasses import dataclass

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats, Integers, Mask
from saccule_engine.core.errors import Choice, InputError, choice
from saccule_engine.core.jit import kernel
from saccule_engine.core.limits import SHORTEST_RIDE_S, Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.recording import LARGEST_VALUE, Clock

SHORTEST_GAP_S = 0.5
GAP_STEPS = 5  # a pause of this many usual steps is a gap
LONGEST_SHUFFLE_S = 1.0  # a clock that steps back by more has been reset
CLOCK_JUMP_S = 365 * 86_400.0  # no pause is this long: the clock was set
_RATE_TOLERANCE = 0.05  # by this share the timestamps may differ from a declared rate
_BURST = 0.25  # a step under this share of the mean one is a sample that was delivered late
_BURSTY_SHARE = 0.3  # with fewer such samples the steps only jitter
_REPEAT = 1e-4  # a step under this share of the mean one is a repeated timestamp
_SPARSE_STEPS = (1.06, 1000)  # times the longest allowed step; beyond, the unit must be wrong
_SAME_S = 1e-9  # timestamps that are nearer are equal
_SHORTEST_STEP_S = 1e-3  # after a jump at a stream's very start
_LATE_SHARE = 0.25  # of a chunk; with more samples out of order the timestamps are of no use
_COMMON_RATES_HZ = (1, 10, 20, 25, 30, 50, 60, 90, 100, 200)
_S_PER_UNIT = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ticks": 1e-7, "days": 86_400.0}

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


def repair_clock(
    clock: Clock | None, samples: int, declared_hz: float | None, limits: Limits, notices: Notices
) -> Timeline:
    if samples < 2:
        raise InputError("too_short", "The ride is too short: it has under two samples. Send more.")
    if clock is None or clock.time_s.min() == clock.time_s.max():
        return _fixed_rate(clock, samples, declared_hz, limits, notices)
    name = clock.name
    _check_size(clock.time_s, name)
    stamps_s = _without_jump(clock.time_s, notices)
    order = _order(stamps_s, name, notices)
    time_s = stamps_s[order]
    start_s, time_s = clock.origin_s + float(time_s[0]), time_s - time_s[0]
    steps = np.diff(time_s)
    usual_step = np.quantile(steps[steps > 0], 0.98, method="lower")  # between bursts, if any
    is_gap = steps > longest_step_s(float(usual_step))
    mean_step = max(float(steps[~is_gap].mean()), 1e-12)
    is_late = steps < _BURST * mean_step
    if is_late.mean() < _BURSTY_SHARE:  # mere jitter: only repeated stamps need moving
        is_late = steps < _REPEAT * mean_step
    if is_late.any():
        notices.add(
            "repeated_stamps",
            f"{np.count_nonzero(is_late):,} samples share a timestamp with the one before, or "
            f"nearly, the first at {time_s[np.argmax(is_late)]:.1f} s. They were spread evenly.",
        )
        time_s = _spread(time_s, is_late, is_gap)
        start_s, time_s = start_s + float(time_s[0]), time_s - time_s[0]
        mean_step = max(float(np.diff(time_s)[~is_gap].mean()), 1e-12)
    check_declared_rate(name, 1 / mean_step, declared_hz)
    if _SPARSE_STEPS[0] < mean_step * limits.min_sample_rate_hz < _SPARSE_STEPS[1]:
        raise InputError(
            "limit_exceeded",
            f"The samples of {name} are {mean_step:.3g} s apart, which is too sparse to show "
            "motion from 0.1 to 0.5 Hz, the band that sickens. The rate must be from "
            f"{limits.min_sample_rate_hz:g} to {limits.max_sample_rate_hz:g} Hz. Record at 10 Hz "
            "or more, or check the unit of time (time_unit, for a file).",
            choices=_other_units(clock, mean_step, samples, limits),
        )
    try:
        limits.check_rate(1 / mean_step, name)
        limits.check_duration(samples * mean_step)
    except InputError as error:
        error.choices = _other_units(clock, mean_step, samples, limits) or None
        raise
    timeline = Timeline(time_s, start_s, order, 1 / mean_step, np.flatnonzero(is_gap))
    limits.check_duration(timeline.duration_s)
    return timeline


def longest_step_s(usual_step_s: float) -> float:
    """Return the longest step between two samples that is not a gap."""
    return max(SHORTEST_GAP_S, GAP_STEPS * usual_step_s)


def rate_choices() -> list[Choice]:
    return [choice(f"{hz} samples a second", sample_rate_hz=hz) for hz in _COMMON_RATES_HZ]


def _other_units(clock: Clock, step_s: float, samples: int, limits: Limits) -> list[Choice]:
    """Offer each unit of time in which a file's rate and duration would be within the limits."""
    if clock.unit not in _S_PER_UNIT:
        return []
    steps_s = {unit: step_s * s / _S_PER_UNIT[clock.unit] for unit, s in _S_PER_UNIT.items()}
    return [
        choice(f"Time is in {unit}, which makes {1 / step:.4g} Hz", time_unit=unit)
        for unit, step in steps_s.items()
        if limits.min_sample_rate_hz <= 1 / step <= limits.max_sample_rate_hz
        and SHORTEST_RIDE_S <= samples * step <= limits.max_duration_s
    ]


def _check_size(stamps_s: Floats, name: str) -> None:
    if np.abs(stamps_s).max() > LARGEST_VALUE:
        raise InputError("bad_time", f"{name} has values too large to be seconds. Convert them.")


def check_declared_rate(name: str, rate_hz: float, declared_hz: float | None) -> None:
    if declared_hz and abs(rate_hz / declared_hz - 1) > _RATE_TOLERANCE:
        raise InputError(
            "rate_mismatch",
            f"{name} gives {rate_hz:.4g} Hz, but sample_rate_hz says {declared_hz:g}. "
            "Correct the one that is wrong, or leave it out.",
            choices=[choice(f"Follow the timestamps: {rate_hz:.4g} Hz", sample_rate_hz=None)],
        )


def _fixed_rate(
    clock: Clock | None, samples: int, declared_hz: float | None, limits: Limits, notices: Notices
) -> Timeline:
    if clock:
        stuck = f"Every timestamp in {clock.name} is the same"
        if declared_hz is None:
            raise InputError(
                "bad_time",
                f"{stuck}; a spreadsheet may have rounded them. Give sample_rate_hz.",
                choices=rate_choices(),
            )
        notices.add("clock_ignored", f"{stuck}, so sample_rate_hz was used.")
    if declared_hz is None:
        raise InputError(
            "no_time",
            "The samples have no times. Give sample_rate_hz, or timestamps (time_s).",
            choices=rate_choices(),
        )
    limits.check_rate(declared_hz, "sample_rate_hz")
    limits.check_duration(samples / declared_hz)
    time_s = np.arange(samples) / declared_hz
    return Timeline(time_s, None, slice(None), declared_hz, np.zeros(0, np.int64))


def _notice_jump(at_s: float, notices: Notices) -> None:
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
    _notice_jump(float(before[-1] - before[0]), notices)
    step_s = before[-1] - before[-2] if len(before) > 1 else after[1] - after[0]
    return np.concatenate([before, _following(after, (after[0], before[-1] + step_s))])


def _following(stamps_s: Floats, anchor: tuple[float, float]) -> Floats:
    """Return the times of these timestamps, given one timestamp and its time."""
    return (stamps_s - anchor[0]) + anchor[1]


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


class StreamClock(BaseModel):
    """A stream's clock so far. Times are counted from its first sample."""

    origin_s: float | None = None  # the first timestamp
    jump: tuple[float, float] | None = None  # the timestamp after the clock was set, and its time
    last_s: float = 0.0
    last_step_s: float = 0.0
    samples: int = 0
    dropped: int = 0
    usual_step_s: float = 0.0
    steps: int = 0  # those that are no gaps
    steps_s: float = 0.0

    @property
    def last_timestamp_s(self) -> float | None:
        if self.jump:
            return self.jump[0] + (self.last_s - self.jump[1])
        return None if self.origin_s is None else self.origin_s + self.last_s

    def seconds_ahead(self, stamps_s: Floats) -> float:
        """Return how far these timestamps would take the clock, which is left as it is."""
        return float(self._times(stamps_s)[0].max()) - self.last_s

    def accept(self, stamps_s: Floats) -> tuple[Floats, Mask | None]:
        """Return the times of a chunk, and which samples to keep if some came late."""
        _check_size(stamps_s, "time_s")
        time_s, self.jump = self._times(stamps_s)
        if self.origin_s is None:
            self.origin_s = float(stamps_s[0])
        before_s = self.last_s if self.samples else -1.0
        if _rises(time_s, before_s):
            return time_s, None
        behind_s = np.maximum.accumulate(np.append(before_s, time_s))[:-1] - time_s
        is_late = behind_s > -_SAME_S
        late = int(np.count_nonzero(is_late))
        if behind_s.max() > LONGEST_SHUFFLE_S or late > max(2, _LATE_SHARE * len(time_s)):
            raise InputError(
                "bad_time",
                f"time_s[{np.argmax(is_late)}] is no later than a sample before it, as are "
                f"{late - 1:,} more. Times must rise, also from one chunk to the next. If yours "
                "cannot, leave them out and open the stream with sample_rate_hz.",
            )
        self.dropped += late
        return time_s, ~is_late

    def count_steps(self, time_s: Floats, *, from_start: bool) -> None:
        """Add the steps up to these times. From the start, the usual step is found anew."""
        last_s = self.last_s
        if from_start:
            if len(time_s) > 1:
                self.usual_step_s = float(np.quantile(np.diff(time_s), 0.5, method="lower"))
            self.steps, self.steps_s, last_s, time_s = 0, 0.0, float(time_s[0]), time_s[1:]
        steps, steps_s = _steps(time_s, last_s, longest_step_s(self.usual_step_s))
        self.steps += steps
        self.steps_s += steps_s

    def advance(self, time_s: Floats) -> None:
        before_s = float(time_s[-2]) if len(time_s) > 1 else self.last_s
        self.samples += len(time_s)
        self.last_s = float(time_s[-1])
        self.last_step_s = self.last_s - before_s

    def report(self, notices: Notices) -> None:
        if self.dropped:
            notices.add(
                "out_of_order",
                f"{self.dropped:,} samples were timed no later than one before them, and "
                "were left out.",
            )
        if self.jump:
            _notice_jump(self.jump[1], notices)

    def _times(self, stamps_s: Floats) -> tuple[Floats, tuple[float, float] | None]:
        """Also the jump. When the clock is set, the next sample follows by the last step."""
        if self.jump:
            return _following(stamps_s, self.jump), self.jump
        time_s = stamps_s - (stamps_s[0] if self.origin_s is None else self.origin_s)
        if time_s[-1] <= CLOCK_JUMP_S:
            return time_s, None
        at = int(np.argmax(time_s > CLOCK_JUMP_S))
        before_s = [self.last_s - self.last_step_s, self.last_s, *time_s[max(0, at - 2) : at]]
        step_s = max(before_s[-1] - before_s[-2], _SHORTEST_STEP_S)
        jump = float(stamps_s[at]), float(before_s[-1] + step_s)
        time_s[at:] = _following(stamps_s[at:], jump)
        return time_s, jump


@kernel
def _rises(time_s: Floats, last_s: float) -> bool:
    for now_s in time_s:
        if now_s - last_s <= _SAME_S:
            return False
        last_s = now_s
    return True


@kernel
def _steps(time_s: Floats, last_s: float, longest_s: float) -> tuple[int, float]:
    """Return how many steps are no gaps, and their sum."""
    count, total_s = 0, 0.0
    for now_s in time_s:
        if now_s - last_s <= longest_s:
            count, total_s = count + 1, total_s + (now_s - last_s)
        last_s = now_s
    return count, total_s
