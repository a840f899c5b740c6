"""What is stored of an open stream: a record, as JSON, and the stages' states, as arrays."""

from functools import lru_cache

from pydantic import BaseModel, Field

from saccule_engine.core.arrays import Floats
from saccule_engine.core.state import Growing, State
from saccule_engine.core.stored_arrays import NamedArrays
from saccule_engine.live import intake
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import FeedName
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.sickness.symptoms import as_rows
from saccule_engine.telemetry.motion import Layout
from saccule_engine.telemetry.ride import virtual_layout


class StreamRecord(BaseModel):
    options: Options
    feeds: dict[FeedName, FeedRecord]
    warned: list[str] = Field(default_factory=list)  # the warnings that an answer has carried
    warned_at_s: float = 0.0  # when they were last looked for

    def copied(self) -> "StreamRecord":
        feeds = {name: feed.model_copy() for name, feed in self.feeds.items()}
        return self.model_copy(update={"feeds": feeds})

    @property
    def layout(self) -> Layout:
        """Until the first second has set the conventions, the head has only a force."""
        head = self.feeds.get("motion")
        felt = head.conventions.layout if head and head.conventions else None
        return virtual_layout(felt) if "virtual_motion" in self.feeds else felt or ("force",)

    def pipeline(self) -> Pipeline:
        """What is personal is left out of it, and is in the state. So streams can share one."""
        options = self.options
        if (anyone := options.rider.anonymous()) != options.rider:
            options = options.model_copy(update={"rider": anyone})
        return _pipeline(options, self.layout)


class StreamState(State):
    intake: intake.IntakeState
    model: PipelineState | None  # None until a second of samples has set the conventions
    early_ratings: Growing[Floats]  # those that came before then
    places: Growing[NamedArrays]


def start(record: StreamRecord, *, has_model: bool = False) -> StreamState:
    return StreamState(
        intake=intake.start(record.feeds),
        model=record.pipeline().start(record.options.rider) if has_model else None,
        early_ratings=as_rows(()),
        places={},
    )


_pipeline = lru_cache(maxsize=4096)(Pipeline)  # a fleet's streams may each have their own seed
