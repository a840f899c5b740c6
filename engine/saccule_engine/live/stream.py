"""A stream as a value: (stream, samples) -> (stream, answer). It keeps no history."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np
from pydantic import BaseModel

from saccule_engine.core.arrays import StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notice
from saccule_engine.core.state import copied, part, prefixed
from saccule_engine.core.timebase import TICK_S
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import FeedName, Intake
from saccule_engine.live.migration import upgraded
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.predict import chunks
from saccule_engine.results import windows
from saccule_engine.results.places import place_stream
from saccule_engine.results.report import result, window_columns
from saccule_engine.results.summary import summarise
from saccule_engine.sickness.rider import Rating, check_ratings
from saccule_engine.sickness.symptoms import REMEMBERED_S, with_ratings
from saccule_engine.telemetry.convert.events import Events
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Layout, Motion
from saccule_engine.telemetry.scene import SCENE
from saccule_engine.telemetry.source import Source

Answer = dict[str, Any]
"""A `result` object that has only the new windows."""
_WAITING = "sickness.rider.waiting"
_NO_EVENTS = Events(teleports=0, snap_turns=0, recentrings=0)


class StreamRecord(BaseModel):
    options: Options
    feeds: dict[FeedName, FeedRecord]


@dataclass(frozen=True)
class Stream:
    record: StreamRecord
    state: StageState

    @classmethod
    def opened(cls, feeds: Mapping[FeedName, Declared], options: Options) -> Self:
        records = {name: FeedRecord(declared=declared) for name, declared in feeds.items()}
        return cls(StreamRecord(options=options, feeds=records), {})

    @property
    def model_state(self) -> StageState:
        """Empty until a second of samples has set the conventions."""
        return upgraded(part("model", self.state), self.record.options)

    @property
    def unread_layout(self) -> Layout:
        """Until there are samples to show the real one."""
        return ("force", *SCENE) if "virtual_motion" in self.record.feeds else ("force",)

    @property
    def last_s(self) -> float:
        return max(feed.last_s for feed in self.record.feeds.values())

    def intake(self, limits: Limits) -> Intake:
        """A copy, to be changed freely."""
        records = {name: record.model_copy() for name, record in self.record.feeds.items()}
        return Intake(records, copied(part("intake", self.state)), limits)

    def advance(
        self, samples: Source, limits: Limits, ratings: Sequence[Rating] = ()
    ) -> tuple[Self, Answer]:
        options, intake = self.record.options, self.intake(limits)
        before_s = intake.duration_s
        intake.add(samples)
        limits.check_work(intake.duration_s - before_s, options)
        check_ratings(ratings, "ratings", before_s - REMEMBERED_S, intake.duration_s)
        if not intake.has_enough:
            early = self._with(intake, {}, {})._starting_with(ratings)
            return early, early._no_news(limits)
        motion, reading = intake.drain(is_last=False), intake.reading()
        state = self.model_state or started(options, reading.layout)
        if ratings:
            state[_WAITING] = with_ratings(state[_WAITING], ratings)
        state, new = simulate(options, reading.layout, state, motion)
        answer = result(state, new, reading, options)
        places = place_stream(answer, part("places", self.state), intake.places, state)
        return self._with(intake, state, places), answer

    def close(self, limits: Limits) -> Answer:
        """What the look-ahead held back, and the final summary. It refuses nothing."""
        options, intake = self.record.options, self.intake(limits)
        try:
            motion, reading = intake.drain(is_last=True), intake.reading()
        except InputError as error:
            answer = self._no_news(limits)
            notice = Notice(code=error.code, message=f"The last samples were left out. {error}")
            return answer | {"warnings": [*answer["warnings"], notice.model_dump()]}
        end_s = reading.duration_s
        state, new = simulate(options, reading.layout, self.model_state, motion, end_s)
        answer = result(state, new, reading, options)
        place_stream(answer, part("places", self.state), intake.places, state)
        if unused := int((state[_WAITING][:, 0] > end_s + TICK_S).sum()):
            message = f"{unused:,} of options.rider.ratings are past the end, and were not used."
            answer["warnings"].append(Notice(code="bad_rating", message=message).model_dump())
        return answer

    def _no_news(self, limits: Limits) -> Answer:
        """The summary so far, and columns with no windows."""
        options = self.record.options
        reading = self.intake(limits).reading() if self.model_state else None
        layout = reading.layout if reading else self.unread_layout
        nothing = Motion(np.zeros(0), np.zeros((0, 3 * len(layout)), np.float32))
        state, none = simulate(options, layout, self.model_state, nothing)
        if reading:
            answer = result(state, none, reading, options)
            place_stream(answer, part("places", self.state), None, state)
            return answer
        return {
            "summary": summarise(state, _NO_EVENTS, options, 0.0, []).model_dump(),
            "windows": window_columns(state, none, True, options),
            "input": None,
            "virtual_input": None,
            "warnings": [],
        }

    def _starting_with(self, ratings: Sequence[Rating]) -> Self:
        """Until the model has a state, ratings wait among the options."""
        options = self.record.options
        rider = options.rider.model_copy(update={"ratings": (*options.rider.ratings, *ratings)})
        record = self.record.model_copy(
            update={"options": options.model_copy(update={"rider": rider})}
        )
        return type(self)(record, self.state)

    def _with(self, intake: Intake, model_state: StageState, places: StageState) -> Self:
        feeds = {name: feed.record for name, feed in intake.feeds.items()}
        state = prefixed("intake", intake.state) | prefixed("model", model_state)
        state |= prefixed("places", places)
        return type(self)(self.record.model_copy(update={"feeds": feeds}), state)


def simulate(
    options: Options, layout: Layout, state: StageState, motion: Motion, end_s: float | None = None
) -> tuple[StageState, windows.Windows]:
    """From `state`, or from the start if it is empty."""
    state, parts = state or started(options, layout), []
    signals = len(state["resample.open_bin"]) // 3  # a stream of format 1 has fewer of a scene's
    motion = Motion(motion.time_s, motion.values[:, : 3 * signals])
    pipeline = shared_pipeline(options, layout[:signals])
    pieces = list(chunks(motion, options)) or [motion]
    for piece in pieces:
        state, new = pipeline.advance(state, piece, end_s=end_s if piece is pieces[-1] else None)
        parts.append(new)
    return state, windows.join(parts)


def started(options: Options, layout: Layout) -> StageState:
    return shared_pipeline(options, layout).start(options.rider)


def shared_pipeline(options: Options, layout: Layout) -> Pipeline:
    """What is personal is left out of it, and is in the state."""
    rider = options.rider
    if rider.ratings or rider.profile or rider.susceptibility_percentile or rider.mssq is not None:
        options = options.model_copy(update={"rider": rider.anonymous()})
    return _pipeline(options, layout)


_pipeline = lru_cache(maxsize=4096)(Pipeline)  # a fleet's streams may each have their own seed
