"""One source of samples in a stream: its clock, and the conventions that its first second set."""

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.jit import kernel
from saccule_engine.core.limits import SHORTEST_RIDE_S, Limits
from saccule_engine.core.notices import Notice, Notices
from saccule_engine.core.state import part, prefixed
from saccule_engine.telemetry.clock import (
    CLOCK_JUMP_S,
    GAP_STEPS,
    LONGEST_SHUFFLE_S,
    SHORTEST_GAP_S,
    check_declared_rate,
    notice_jump,
)
from saccule_engine.telemetry.conventions.detect import find_conventions
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.converter import Converter, live_converter
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.recording import QUANTITIES, ROLES, by_quantity
from saccule_engine.telemetry.report import Reading, describe
from saccule_engine.telemetry.track import Track

_FEWEST_SAMPLES = 3  # for a rate, and for a path's acceleration
_PLAIN_MISMATCH = 1.5  # a second of jittery stamps shows a rate no better than this


class FeedRecord(BaseModel):
    declared: Declared
    form: list[str] = []  # the quantities that every chunk has, and time_s
    origin_s: float | None = None  # the first stamp
    jump: tuple[float, float] | None = None  # the stamp after the clock was set, and its time
    last_s: float = 0.0
    last_step_s: float = 0.0
    samples: int = 0
    dropped: int = 0
    usual_step_s: float = 0.0
    steps: int = 0  # those that are no gaps
    steps_s: float = 0.0
    conventions: Conventions | None = None
    notices: list[Notice] = []


class Feed:
    """It changes its record and state in place. After an error, both are to be thrown away."""

    def __init__(
        self,
        record: FeedRecord,
        state: StageState,
        limits: Limits,
        *,
        is_virtual: bool = False,
        mends: bool = True,
    ) -> None:
        self.record = record
        self._limits, self._is_virtual, self._mends = limits, is_virtual, mends
        self._converting = part("converter", state)
        self._converter: Converter | None = None
        if record.conventions and "repairs.spikes" in self._converting:  # format 1
            record.conventions = record.conventions.model_copy(update={"is_virtual": is_virtual})
            self._settled_converter().upgrade(self._converting)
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
        values = by_quantity(arrays)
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
        before_s = float(new.time_s[-2]) if len(new) > 1 else record.last_s
        record.last_s = float(new.time_s[-1])
        record.last_step_s = record.last_s - before_s

    def first_samples(self) -> Track:
        """Those so far, if there are enough and their rate can be used."""
        if self._waiting is None or len(self._waiting) < _FEWEST_SAMPLES:
            raise InputError("too_short", f"There are under {_FEWEST_SAMPLES} samples.")
        self._limits.check_rate(self.rate_hz, "time_s")
        said_hz = self.record.declared.sample_rate_hz
        if said_hz and not 1 / _PLAIN_MISMATCH < self.rate_hz / said_hz < _PLAIN_MISMATCH:
            check_declared_rate("time_s", self.rate_hz, said_hz)
        return self._waiting

    def settle(self) -> Conventions:
        """The conventions. The first call fixes them for good, from the samples so far."""
        record = self.record
        if record.conventions is None:
            first, notices = self.first_samples(), Notices()
            record.conventions = find_conventions(
                first, record.declared, {}, notices, is_virtual=self._is_virtual
            )
            record.notices = list(notices)
            self._converting = live_converter(record.conventions, self._mends).start()
        return record.conventions

    def drain(self, *, is_last: bool) -> Motion:
        converter = self._settled_converter()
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
        if record.jump:
            notice_jump(record.jump[1], notices)
        converter, duration_s = self._settled_converter(), self.duration_s
        notices += converter.unmendable(self._converting)
        health = converter.report(self._converting, duration_s, notices)
        return Reading(
            duration_s=duration_s,
            layout=conventions.layout,
            input=describe(
                conventions, record.declared, health, record.samples, self.rate_hz, notices
            ),
            events=health.events,
            warnings=notices,
        )

    def _settled_converter(self) -> Converter:
        self._converter = self._converter or live_converter(self.settle(), self._mends)
        return self._converter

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
        time_s = self._since_start(stamps_s, record.origin_s)
        if _rises(time_s, record.last_s if record.samples else -1.0):
            return Track(time_s, values)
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

    def _since_start(self, stamps_s: Floats, origin_s: float) -> Floats:
        """When the clock is set, as on a first fix, the next sample follows by the last step."""
        record = self.record
        if record.jump:
            return (stamps_s - record.jump[0]) + record.jump[1]
        time_s = stamps_s - origin_s
        if time_s[-1] > CLOCK_JUMP_S:
            at = int(np.argmax(time_s > CLOCK_JUMP_S))
            before_s = [record.last_s - record.last_step_s, record.last_s, *time_s[:at]]
            step_s = max(before_s[-1] - before_s[-2], 1e-3)
            record.jump = float(stamps_s[at]), float(before_s[-1] + step_s)
            time_s[at:] = self._since_start(stamps_s[at:], origin_s)
        return time_s

    def _count_steps(self, new: Track, waiting: Track) -> None:
        record = self.record
        time_s, last_s = new.time_s, record.last_s
        if not (record.conventions and record.samples):
            time_s, last_s = waiting.time_s[1:], float(waiting.time_s[0])
            if (all_s := np.diff(waiting.time_s)).size:
                record.usual_step_s = float(np.quantile(all_s, 0.5, method="lower"))
            record.steps, record.steps_s = 0, 0.0
        steps, steps_s = _steps(
            time_s, last_s, max(SHORTEST_GAP_S, GAP_STEPS * record.usual_step_s)
        )
        record.steps += steps
        record.steps_s += steps_s
        if record.steps > 100 and self.rate_hz > self._limits.max_sample_rate_hz:
            self._limits.check_rate(self.rate_hz, "time_s")

    def _no_samples(self) -> Track:
        names = {ROLES[name][0] if name in ROLES else name for name in self.record.form}
        empty = {name: np.zeros((0, len(QUANTITIES[name]))) for name in names - {"time_s"}}
        return Track(np.zeros(0), empty)


@kernel
def _rises(time_s: Floats, last_s: float) -> bool:
    for now_s in time_s:
        if now_s - last_s <= 1e-9:
            return False
        last_s = now_s
    return True


@kernel
def _steps(time_s: Floats, last_s: float, longest_s: float) -> tuple[int, float]:
    """How many steps are no gaps, and their sum."""
    count, total_s = 0, 0.0
    for now_s in time_s:
        if now_s - last_s <= longest_s:
            count, total_s = count + 1, total_s + (now_s - last_s)
        last_s = now_s
    return count, total_s
