"""A stream as it stands after its last sample, for the calls that look ahead from there."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.state import part
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.live.intake import Intake
from saccule_engine.live.stream import Stream, shared_pipeline, simulate, started
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.pipeline_state import PipelineState
from saccule_engine.telemetry.motion import Motion

# Until then, the beliefs would take a plan's first acceleration for gravity.
_SETTLING_S = SETTLING_TICKS * TICK_S
_STANDING = Motion(np.array([0, 0.1, 0.2]), np.array([[0, 0, G]] * 3, np.float32))


@dataclass(frozen=True)
class Present:
    """It is a copy, in which the samples that the stream holds back have been simulated too."""

    options: Options
    pipeline: Pipeline
    state: PipelineState
    rider: StageState  # with every rating so far
    intake: Intake

    @classmethod
    def of(cls, stream: Stream, limits: Limits) -> Self:
        options, intake = stream.record.options, stream.intake(limits)
        if all(feed.record.samples >= 3 for feed in intake.feeds.values()):
            held_back, layout = intake.drain(is_last=True), intake.reading().layout
            end_s = max(intake.duration_s, _SETTLING_S)
            packed, _ = simulate(options, layout, stream.model_state, held_back, end_s)
        elif "virtual_motion" in intake.feeds:
            packed = started(options, layout := stream.unread_layout)
        else:
            layout = stream.unread_layout
            packed, _ = simulate(options, layout, {}, _STANDING, _SETTLING_S)
        pipeline, state = shared_pipeline(options, layout), PipelineState.unpacked(packed)
        rider = part("rider", state.sickness)
        rider = pipeline.sickness.symptoms.settled(rider, state.ticks, intake.duration_s)
        return cls(options, pipeline, state, rider, intake)

    @property
    def has_scene(self) -> bool:
        return "virtual_motion" in self.intake.feeds

    @property
    def step_s(self) -> float:
        """The model has taken the last sample to hold for this long."""
        feed = self.intake.feeds.get("motion")
        is_begun = feed and feed.record.conventions
        return self.intake.duration_s - feed.record.last_s if feed and is_begun else 0.0

    @property
    def force(self) -> Floats:
        """The last one at the rider's head."""
        return np.asarray(self.state.stimulus["held"][-1, :3])
