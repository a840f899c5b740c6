"""A stream as it stands after its last sample, for the calls that look ahead from there."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.timebase import SETTLING_TICKS, TICK_S
from saccule_engine.live.intake import Intake
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.pipeline import Pipeline
from saccule_engine.results.pipeline_state import PipelineState
from saccule_engine.sickness.symptoms import RiderState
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
    rider: RiderState  # with every rating so far
    intake: Intake

    @classmethod
    def of(cls, stream: Stream, limits: Limits) -> Self:
        stream = stream.copy()
        options, intake = stream.record.options, stream.intake(limits)
        if all(feed.record.samples >= 3 for feed in intake.feeds.values()):
            held_back = intake.drain(is_last=True)
            stream.pipeline.advance(state := stream.started_model(), held_back, intake.duration_s)
        else:
            state = stream.started_model()
            if "virtual_motion" not in intake.feeds:
                # Else the beliefs would take a plan's first acceleration for gravity.
                stream.pipeline.advance(state, _STANDING, SETTLING_TICKS * TICK_S)
        pipeline = stream.pipeline
        symptoms = pipeline.sickness.symptoms
        rider = symptoms.settled(state.sickness.rider, state.ticks, intake.duration_s)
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
        return np.asarray(self.state.stimulus.held[-1, :3])
