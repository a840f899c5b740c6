"""An open stream: chunks of samples change it in place, and get answers. It keeps no history."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import numpy as np
import orjson
from pydantic import BaseModel

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notice
from saccule_engine.core.state import Packed, copied, filled
from saccule_engine.core.stored_arrays import STATE_FORMAT, format_of, load_arrays
from saccule_engine.core.timebase import TICK_S
from saccule_engine.live import migration, stream_state
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import FeedName, Intake
from saccule_engine.live.stream_state import StreamRecord, StreamState
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results import report
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.results.places import add_places, still_needed, with_new_places
from saccule_engine.results.summary import summarise
from saccule_engine.results.windows import Windows
from saccule_engine.sickness.rider import MOST_RATINGS, Rating, check_ratings
from saccule_engine.sickness.symptoms import REMEMBERED_S, as_rows, merged
from saccule_engine.telemetry.convert.events import Events
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.places import Places
from saccule_engine.telemetry.source import Source

Answer = dict[str, Any]
"""A `result` object that has only the new windows."""
_NO_EVENTS = Events(teleports=0, snap_turns=0, recentrings=0)
_WARNINGS_EVERY_S = 0.95  # of motion, for minimal answers: looking costs as much as a short chunk


class Stream:
    def __init__(self, record: StreamRecord, state: StreamState) -> None:
        self.record, self.state = record, state
        self._packed: Packed[StreamState] | None = None  # once the state has all its parts
        self._pipeline: Pipeline | None = None
        self._written: dict[int, tuple[BaseModel, orjson.Fragment]] = {}
        self._intake: tuple[Limits, Intake] | None = None

    @classmethod
    def opened(cls, feeds: Mapping[FeedName, Declared], options: Options) -> Self:
        records = {name: FeedRecord(declared=declared) for name, declared in feeds.items()}
        record = StreamRecord(options=options, feeds=records)
        return cls(record, stream_state.start(record))

    @classmethod
    def load(cls, record_json: bytes, stored: bytes) -> Self:
        """Take what `dump` gave, in this release or an earlier one."""
        record = StreamRecord.model_validate_json(record_json)
        arrays = load_arrays(stored) if stored else {}
        if stored and format_of(stored) < STATE_FORMAT:
            return cls(record, migration.upgraded(record, arrays))
        state = stream_state.start(record, has_model="model.ticks" in arrays)
        return cls(record, filled(state, arrays))

    def dump(self) -> tuple[bytes, bytes]:
        record_json = orjson.dumps(self.record, self._as_json, orjson.OPT_SERIALIZE_NUMPY)
        return record_json, self._pack().dump()

    def copy(self) -> Self:
        twin = type(self)(self.record.copied(), copied(self.state))
        twin._pipeline = self._pipeline
        return twin

    @property
    def last_s(self) -> float:
        return max(feed.last_s for feed in self.record.feeds.values())

    @property
    def waiting_ratings(self) -> int:
        if model := self.state.model:
            return len(model.sickness.rider.waiting)
        return len(self.record.options.rider.ratings) + len(self.state.early_ratings)

    @property
    def pipeline(self) -> Pipeline:
        if self._pipeline is None and self.state.model:  # until then, the layout may change
            self._pipeline = self.record.pipeline()
        return self._pipeline or self.record.pipeline()

    def intake(self, limits: Limits) -> Intake:
        """Using it changes the stream."""
        if self._intake is None or self._intake[0] is not limits:
            self._intake = limits, Intake(self.record.feeds, self.state.intake, limits)
        return self._intake[1]

    def started_model(self) -> PipelineState:
        """Return the model's state, and start it if this is the first call."""
        state = self.state
        if state.model is None:
            state.model = self.pipeline.start(self.record.options.rider)
            rider = state.model.sickness.rider
            rider.waiting = merged(rider.waiting, state.early_ratings)
            state.early_ratings = as_rows(())
        return state.model

    def advance(
        self,
        samples: Source,
        limits: Limits,
        ratings: Sequence[Rating] = (),
        *,
        is_minimal: bool = False,
    ) -> Answer:
        """Add a chunk. If it is refused, the stream stays as it was."""
        undo = self._undoing()
        try:
            intake = self.intake(limits)
            before_s = intake.duration_s
            intake.add(samples)
            limits.check_work(intake.duration_s - before_s, self.record.options)
            if ratings:
                check_ratings(ratings, "ratings", before_s - REMEMBERED_S, intake.duration_s)
                self._add_ratings(ratings)
            if not intake.has_enough:
                return self._before_the_model(is_minimal)
            motion = intake.drain(is_last=False)
            model = self.started_model()
            is_deferred = is_minimal and not ratings and self.pipeline.defer(model, motion)
            windows = None if is_deferred else self.pipeline.advance(model, motion)
            if places := with_new_places(self.state.places, intake.places):
                self.state.places = still_needed(places, model)
            if is_minimal or windows is None:
                return self._minimal(model, windows, intake)
            answer = self._result(model, windows, intake, places)
            self._not_yet_sent(answer["warnings"], intake.duration_s)
            return answer
        except BaseException:
            undo()
            raise

    def so_far(self, limits: Limits) -> Answer:
        """Return the summary, and columns with no windows."""
        if not (model := self.state.model):
            return self._before_the_model(is_minimal=False)
        none = self._catch_up(model := copied(model))
        return self._result(model, none, self.intake(limits), Places.unpacked(self.state.places))

    def close(self, limits: Limits) -> Answer:
        """Return what the look-ahead held back, and the final summary. It changes nothing."""
        ending = self.copy()
        intake = ending.intake(limits)
        try:
            motion, end_s = intake.drain(is_last=True), intake.duration_s
        except InputError as error:
            answer = self.so_far(limits)
            notice = Notice(code=error.code, message=f"The last samples were left out. {error}")
            return answer | {"warnings": [*answer["warnings"], notice.model_dump()]}
        model = ending.started_model()
        windows = ending.pipeline.advance(model, motion, end_s)
        places = with_new_places(self.state.places, intake.places)
        answer = ending._result(model, windows, intake, places)
        if unused := int((model.sickness.rider.waiting[:, 0] > end_s + TICK_S).sum()):
            message = f"{unused:,} of options.rider.ratings are past the end, and were not used."
            answer["warnings"].append(Notice(code="bad_rating", message=message).model_dump())
        return answer

    def _add_ratings(self, ratings: Sequence[Rating]) -> None:
        if self.waiting_ratings + len(ratings) > MOST_RATINGS:
            raise InputError(
                "bad_rating",
                f"Over {MOST_RATINGS:,} ratings would be waiting for the model to reach their "
                "times. Send fewer, and send them with their motion.",
            )
        if model := self.state.model:
            self._catch_up(model)  # a rating counts from where the model is when it comes
            rider = model.sickness.rider
            rider.waiting = merged(rider.waiting, as_rows(ratings))
        else:
            self.state.early_ratings = merged(self.state.early_ratings, as_rows(ratings))

    def _result(
        self, model: PipelineState, windows: Windows, intake: Intake, places: Places | None
    ) -> Answer:
        answer = report.result(model, windows, intake.reading(), self.record.options)
        add_places(answer, places)
        return answer

    def _minimal(self, model: PipelineState, windows: Windows | None, intake: Intake) -> Answer:
        options, now_s, new = self.record.options, intake.duration_s, []
        if now_s >= self.record.warned_at_s + _WARNINGS_EVERY_S:
            new = self._not_yet_sent(report.warnings(model, intake.reading(), options), now_s)
        if windows is None:
            return {"windows": self._no_columns, "warnings": new}
        columns = report.main_columns(model, windows, intake.includes_gravity, options)
        return {"windows": columns, "warnings": new}

    def _not_yet_sent(self, warnings: list[dict[str, Any]], now_s: float) -> list[dict[str, Any]]:
        """Return the warnings that no answer has carried. One that turns into a doubt is new."""
        record, new = self.record, []
        for warning in warnings:
            if (name := warning["code"] + "!" * warning["is_doubt"]) not in record.warned:
                record.warned = [*record.warned, name]
                new.append(warning)
        record.warned_at_s = now_s
        return new

    def _before_the_model(self, is_minimal: bool) -> Answer:
        if is_minimal:
            return {"windows": self._no_columns, "warnings": []}
        options, model = self.record.options, self.copy().started_model()
        none = self._catch_up(model)
        return {
            "summary": summarise(model, _NO_EVENTS, options, 0.0, []),
            "windows": report.window_columns(model, none, True, options),
            "input": None,
            "virtual_input": None,
            "warnings": [],
        }

    @property
    def _no_columns(self) -> dict[str, Any]:
        return report.no_main_columns(is_virtual="virtual_motion" in self.record.feeds)

    def _catch_up(self, model: PipelineState) -> Windows:
        """Run any motion that was deferred. It completes no window."""
        nothing = Motion(np.zeros(0), np.zeros((0, 3 * len(self.record.layout)), np.float32))
        return self.pipeline.advance(model, nothing)

    def _as_json(self, part: BaseModel) -> object:
        """Most of the record is frozen, and is written only once."""
        if not part.model_config.get("frozen"):
            return vars(part)
        if id(part) not in self._written:  # the part is kept, so that no other takes its id
            self._written[id(part)] = part, orjson.Fragment(part.model_dump_json())
        return self._written[id(part)][1]

    def _pack(self) -> Packed[StreamState]:
        packed = self._packed or Packed(self.state)
        self._packed = packed if self.state.model else None
        return packed

    def _undoing(self) -> Callable[[], None]:
        """Return a function that puts the stream back as it is now."""
        feeds = {name: vars(feed).copy() for name, feed in self.record.feeds.items()}
        before = self._pack().snapshot() if self.state.model else copied(self.state)

        def undo() -> None:
            for name, feed in self.record.feeds.items():
                vars(feed).update(feeds[name])
            if isinstance(before, StreamState):
                self.state, self._pipeline = before, None
            else:
                self._pack().restore(before)
            self._intake = None

        return undo
