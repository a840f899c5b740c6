"""One source of samples in a stream: its clock, and the conventions that its first second set."""

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import SHORTEST_RIDE_S, Limits
from saccule_engine.core.notices import Notice, Notices
from saccule_engine.core.state import part, prefixed
from saccule_engine.telemetry.conventions import Conventions, find_conventions
from saccule_engine.telemetry.converter import Converter
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.reading import Reading, describe
from saccule_engine.telemetry.recording import from_arrays
from saccule_engine.telemetry.timeline import (
    GAP_STEPS,
    LONGEST_SHUFFLE_S,
    SHORTEST_GAP_S,
    check_declared_rate,
)
from saccule_engine.telemetry.track import Track

_FEWEST_SAMPLES = 3  # for a rate, and for a path's acceleration
_PLAIN_MISMATCH = 1.5  # a second of jittery stamps shows a rate no better than this


class FeedRecord(BaseModel):
    declared: Declared
    form: list[str] = []  # the quantities that every chunk has, and time_s
    origin_s: float | None = None  # the first stamp
    last_s: float = 0.0
    samples: int = 0
    dropped: int = 0
    usual_step_s: float = 0.0
    steps: int = 0  # those that are no gaps
    steps_s: float = 0.0
    conventions: Conventions | None = None
    notices: list[Notice] = []


class Feed:
    """It changes its record and state in place. After an error, both are to be thrown away."""

    def __init__(self, record: FeedRecord, state: StageState, limits: Limits) -> None:
        self.record = record
        self._limits = limits
        self._converting = part("converter", state)
        waiting = part("waiting", state)
        self._waiting = Track(waiting.pop("time_s"), waiting) if waiting else None

    @property
    def state(self) -> StageState:
        track = self._waiting
        waiting = {"time_s": track.time_s, **track.values} if track else {}
        return prefixed("converter", self._converting) | prefixed("waiting", waiting)

    @property
    def rate_hz(self) -> float:
        record = self.record
        if "time_s" in record.form and record.steps:
            return record.steps / record.steps_s
        return record.declared.sample_rate_hz or 0.0

    @property
    def duration_s(self) -> float:
        return self.record.last_s + (1 / self.rate_hz if self.rate_hz else 0)

    @property
    def has_enough(self) -> bool:
        """To work the conventions out from."""
        is_long = self.duration_s >= 0.95 * SHORTEST_RIDE_S
        return bool(self.record.conventions) or (is_long and self.record.samples >= _FEWEST_SAMPLES)

    def add(self, arrays: dict[str, Floats]) -> None:
        if not any(array.size for array in arrays.values()):
            return
        record = self.record
        values = {name: each.values for name, each in from_arrays(arrays).channels.items()}
        self._check_form(sorted({name.partition(".")[0] for name in arrays}))
        if "time_s" in arrays:
            new = self._stamped(arrays["time_s"], values)
        elif rate_hz := record.declared.sample_rate_hz:
            self._limits.check_rate(rate_hz, "sample_rate_hz")
            count = len(next(iter(values.values())))
            new = Track((record.samples + np.arange(count)) / rate_hz, values)
        else:
            raise InputError(
                "no_time",
                "The samples have no times. Give time_s, or open the stream with sample_rate_hz.",
            )
        if not len(new):
            return
        self._limits.check_duration(max(SHORTEST_RIDE_S, float(new.time_s[-1])))
        self._waiting = self._waiting.then(new) if self._waiting else new
        if "time_s" in arrays:
            self._count_steps(new, self._waiting)
        record.samples += len(new)
        record.last_s = float(new.time_s[-1])

    def settle(self) -> Conventions:
        """The conventions. The first call fixes them for good, from the samples so far."""
        record = self.record
        if record.conventions is None:
            if self._waiting is None or len(self._waiting) < _FEWEST_SAMPLES:
                raise InputError("too_short", f"There are under {_FEWEST_SAMPLES} samples.")
            self._limits.check_rate(self.rate_hz, "time_s")
            said_hz = record.declared.sample_rate_hz
            if said_hz and not 1 / _PLAIN_MISMATCH < self.rate_hz / said_hz < _PLAIN_MISMATCH:
                check_declared_rate("time_s", self.rate_hz, said_hz)
            notices = Notices()
            record.conventions = find_conventions(self._waiting, record.declared, {}, notices)
            record.notices = list(notices)
            self._converting = Converter(record.conventions).start()
        return record.conventions

    def drain(self, *, is_last: bool) -> Motion:
        converter = Converter(self.settle())
        track, self._waiting = self._waiting or self._no_samples(), None
        return converter.advance(self._converting, track, is_last=is_last)

    def reading(self) -> Reading:
        record, conventions = self.record, self.settle()
        notices = Notices(record.notices)
        if record.dropped:
            notices.add(
                "out_of_order",
                f"{record.dropped:,} samples were stamped no later than one before them, and "
                "were left out.",
            )
        events = Converter(conventions).report(self._converting, notices)
        return Reading(
            duration_s=self.duration_s,
            layout=conventions.layout,
            input=describe(conventions, record.samples, self.rate_hz, {}, notices),
            events=events,
            warnings=notices,
        )

    def _check_form(self, form: list[str]) -> None:
        self.record.form = self.record.form or form
        if form != self.record.form:
            raise InputError(
                "form_changed",
                f"The chunk has {', '.join(form)}, but the first had {', '.join(self.record.form)}."
                " Send the same in every chunk.",
            )

    def _stamped(self, stamps_s: Floats, values: dict[str, Floats]) -> Track:
        """A stream cannot be sorted, so a late sample is left out."""
        record = self.record
        if np.abs(stamps_s).max() > 1e15:
            raise InputError("bad_time", "time_s has values too large to be seconds. Convert them.")
        if record.origin_s is None:
            record.origin_s = float(stamps_s[0])
        time_s = stamps_s - record.origin_s
        latest_s = np.maximum.accumulate(np.append(record.last_s if record.samples else -1, time_s))
        behind_s = latest_s[:-1] - time_s
        is_late = behind_s > -1e-9
        late = int(np.count_nonzero(is_late))
        if behind_s.max() > LONGEST_SHUFFLE_S or late > max(2, len(time_s) // 4):
            raise InputError(
                "bad_time",
                f"time_s[{np.argmax(is_late)}] is no later than a sample before it, as are "
                f"{late - 1:,} more. Stamps must rise, also from one chunk to the next. If yours "
                "cannot, leave them out and open the stream with sample_rate_hz.",
            )
        record.dropped += late
        return Track(time_s[~is_late], {name: each[~is_late] for name, each in values.items()})

    def _count_steps(self, new: Track, waiting: Track) -> None:
        record = self.record
        if record.conventions:
            steps_s = np.diff(new.time_s, prepend=record.last_s)
        elif (steps_s := np.diff(waiting.time_s)).size:
            record.usual_step_s = float(np.quantile(steps_s, 0.5, method="lower"))
            record.steps, record.steps_s = 0, 0.0
        steps_s = steps_s[steps_s <= max(SHORTEST_GAP_S, GAP_STEPS * record.usual_step_s)]
        record.steps += steps_s.size
        record.steps_s += float(steps_s.sum())
        if record.steps > 100 and self.rate_hz > self._limits.max_sample_rate_hz:
            self._limits.check_rate(self.rate_hz, "time_s")

    def _no_samples(self) -> Track:
        quantities = set(self.record.form) - {"time_s"}
        empty = {name: np.zeros((0, 4 if name == "orientation" else 3)) for name in quantities}
        return Track(np.zeros(0), empty)
