"""One source of samples in a stream: its clock, and the conventions that its first second set."""

from functools import lru_cache

import numpy as np
from pydantic import Field

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import SHORTEST_RIDE_S, Limits
from saccule_engine.core.notices import Notice, Notices
from saccule_engine.core.state import Growing, State
from saccule_engine.core.stored_arrays import NamedArrays
from saccule_engine.telemetry import places
from saccule_engine.telemetry.clock import StreamClock, check_declared_rate, rate_choices
from saccule_engine.telemetry.conventions.detect import find_conventions
from saccule_engine.telemetry.conventions.form import Form, used_roles
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert.converter import Converter, ConverterState, live_converter
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.recording import QUANTITIES, ROLES, Unused, by_quantity
from saccule_engine.telemetry.report import Reading, describe, not_needed
from saccule_engine.telemetry.ride import places_along
from saccule_engine.telemetry.track import Track

_FEWEST_SAMPLES = 3  # for a rate, and for a path's acceleration
_STEPS_FOR_A_RATE = 100  # fewer may be one burst
_PLAIN_MISMATCH = 1.5  # a second of jittery stamps shows a rate no better than this


class FeedRecord(StreamClock):
    declared: Declared
    form: list[str] = Field(default_factory=list)  # the quantities of every chunk, and time_s
    roles: list[str] = Field(default_factory=list)  # the axes given in the first second
    conventions: Conventions | None = None
    notices: list[Notice] = Field(default_factory=list)


class FeedState(State):
    converter: ConverterState | None  # None until the conventions are set
    waiting: Growing[NamedArrays]  # samples that have not been converted
    last_speed: Growing[Floats]  # for a forecast's join, if a speed comes beside an acceleration


def start(record: FeedRecord, *, mends: bool = True) -> FeedState:
    converter = live_converter(record.conventions, mends).start() if record.conventions else None
    return FeedState(converter=converter, waiting={}, last_speed=np.zeros(0))


class Feed:
    """It changes its record and state in place. After an error, the caller must undo both."""

    def __init__(
        self,
        record: FeedRecord,
        state: FeedState,
        limits: Limits,
        *,
        is_virtual: bool = False,
        is_paired: bool = False,
        mends: bool = True,
    ) -> None:
        self.record = record
        self._limits, self._is_virtual, self._mends = limits, is_virtual, mends
        self._is_paired = is_paired
        self.places: places.Places | None = None  # of the samples that were last drained
        self.state = state
        self._converter: Converter | None = None

    @property
    def _waiting(self) -> Track | None:
        values = dict(self.state.waiting)
        return Track(values.pop("time_s"), values) if values else None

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
        if record.conventions is None:
            record.roles = sorted({*record.roles, *arrays} - {"time_s"})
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
                choices=rate_choices(),
            )
        if not len(new):
            return
        self._limits.check_duration(max(SHORTEST_RIDE_S, float(new.time_s[-1])))
        waiting = earlier.then(new) if (earlier := self._waiting) else new
        self.state.waiting = {"time_s": waiting.time_s, **waiting.values}
        if "time_s" in arrays:
            is_early = not (record.conventions and record.samples)
            record.count_steps((waiting if is_early else new).time_s, from_start=is_early)
            if record.steps > _STEPS_FOR_A_RATE and self.rate_hz > self._limits.max_sample_rate_hz:
                self._limits.check_rate(self.rate_hz, "time_s")
        record.advance(new.time_s)

    def first_samples(self) -> Track:
        """Those so far, if there are enough and their rate can be used."""
        if (waiting := self._waiting) is None or len(waiting) < _FEWEST_SAMPLES:
            raise InputError("too_short", f"There are under {_FEWEST_SAMPLES} samples.")
        self._limits.check_rate(self.rate_hz, "time_s")
        said_hz = self.record.declared.sample_rate_hz
        if said_hz and not 1 / _PLAIN_MISMATCH < self.rate_hz / said_hz < _PLAIN_MISMATCH:
            check_declared_rate("time_s", self.rate_hz, said_hz)
        return waiting

    def settle(self) -> Conventions:
        """The conventions. The first call fixes them for good, from the samples so far."""
        record = self.record
        if record.conventions is None:
            first, notices = self.first_samples(), Notices()
            # A stream of format 2 did not note its axes.
            roles = set(record.roles) or {r for name in first.values for r in QUANTITIES[name]}
            record.conventions = find_conventions(
                first,
                roles,
                record.declared,
                {},
                notices,
                is_virtual=self._is_virtual,
                is_paired=self._is_paired,
            )
            record.notices = list(notices)
            self.state.converter = live_converter(record.conventions, self._mends).start()
        return record.conventions

    def drain(self, *, is_last: bool) -> Motion:
        converter = self._settled_converter()
        track, self.state.waiting = self._waiting or self._no_samples(), {}
        if len(track) and {"acceleration", "speed"} <= track.values.keys():
            self.state.last_speed = track.values["speed"][-1].copy()
        self.places = places_along(track, self.settle(), is_live=True)
        return converter.advance(self._converting, track, is_last=is_last)

    def reading(self) -> Reading:
        record, conventions = self.record, self.settle()
        notices = Notices(record.notices)
        record.report(notices)
        converter, duration_s = self._settled_converter(), self.duration_s
        notices += converter.beyond_repair(self._converting)
        health = converter.report(self._converting, duration_s, notices)
        report = describe(
            conventions, record.declared, health, record.samples, self.rate_hz, notices
        )
        report.unused = _unused(conventions.form, tuple(record.roles))
        return Reading(
            duration_s=duration_s,
            layout=conventions.layout,
            input=report,
            events=health.events,
            warnings=notices,
        )

    @property
    def _converting(self) -> ConverterState:
        assert self.state.converter
        return self.state.converter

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
        time_s, is_kept = self.record.accept(stamps_s)
        track = Track(time_s, values)
        return track if is_kept is None else track[is_kept]

    def _no_samples(self) -> Track:
        names = {ROLES[name][0] if name in ROLES else name for name in self.record.form}
        empty = {name: np.zeros((0, len(QUANTITIES[name]))) for name in names - {"time_s"}}
        return Track(np.zeros(0), empty)


@lru_cache(256)
def _unused(form: Form, roles: tuple[str, ...]) -> list[Unused]:
    used = used_roles(form, set(roles))
    return [Unused(name=role, reason=not_needed(role, form)) for role in roles if role not in used]
