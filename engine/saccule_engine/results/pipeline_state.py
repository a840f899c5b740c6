"""The pipeline's state, stage by stage. Its names are part of the stored format."""

from saccule_engine.afferents.nerve import NerveState
from saccule_engine.core.state import State
from saccule_engine.results.detail import DetailState
from saccule_engine.results.windows import WindowState
from saccule_engine.sickness.baselines.stage import BaselineState
from saccule_engine.sickness.stage import SicknessState
from saccule_engine.stimulus import StimulusState
from saccule_engine.telemetry.resample import ResampleState


class PipelineState(State):
    resample: ResampleState
    nerve: NerveState
    decoder: State  # the kinds of these three depend on the options
    storage: State
    tilt: State
    stimulus: StimulusState
    sickness: SicknessState
    baselines: BaselineState
    windows: WindowState
    detail: DetailState | None
    ticks: int = 0  # that the decoder has finished
    ticks_fed: int = 0  # that the nerve has had
