"""The pipeline's state, stage by stage. Its names are part of the stored format."""

from dataclasses import dataclass, field, fields
from typing import Self

import numpy as np

from saccule_engine.core.arrays import StageState
from saccule_engine.core.state import part, prefixed


@dataclass
class PipelineState:
    resample: StageState
    nerve: StageState
    decoder: StageState
    stimulus: StageState
    storage: StageState
    tilt: StageState
    sickness: StageState
    baselines: StageState
    windows: StageState
    detail: StageState = field(default_factory=dict)
    ticks: int = 0  # that the decoder has finished
    ticks_fed: int = 0  # that the nerve has had

    @classmethod
    def unpacked(cls, stored: StageState) -> Self:
        """It shares the stored arrays."""
        stages = {name: part(name, stored) for name in _STAGES}
        return cls(**stages, ticks=int(stored["ticks"][0]), ticks_fed=int(stored["ticks_fed"][0]))

    def packed(self) -> StageState:
        stored: StageState = {}
        for name, own in vars(self).items():
            stored |= (
                prefixed(name, own) if isinstance(own, dict) else {name: np.array([own], np.int64)}
            )
        return stored


_STAGES = [each.name for each in fields(PipelineState) if each.type is not int]
