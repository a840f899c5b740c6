"""The whole model, stage by stage: (state, chunk of Motion) -> (state, windows).

Every stage is causal, so the windows are the same wherever the chunks are cut.
"""

from collections.abc import Callable

import numpy as np

from saccule_engine import stimulus
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.state import copied
from saccule_engine.core.timebase import SAMPLES_PER_TICK, whole_ticks
from saccule_engine.options import Options
from saccule_engine.perception.counting import LATENCY_TICKS
from saccule_engine.perception.models import DECODERS, TILTS, VELOCITY_STORAGES
from saccule_engine.pipeline_state import PipelineState
from saccule_engine.results import windows
from saccule_engine.results.detail import Recorder
from saccule_engine.results.series import series
from saccule_engine.results.windows import Windowing, Windows
from saccule_engine.sickness.baselines import stage as baselines
from saccule_engine.sickness.conflict import Percept
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.stage import Feeling, Sickness
from saccule_engine.telemetry import resample
from saccule_engine.telemetry.motion import Layout, Motion

_BLOCK_NEURON_TICKS = 320_000  # 16 MB of spikes at a time, however long the chunk


class Pipeline:
    def __init__(
        self,
        options: Options,
        layout: Layout,
        calibration: Calibration | None = None,
        on_feeling: Callable[[Feeling], object] = lambda feeling: None,
    ) -> None:
        """`on_feeling` is shown each tick's conflict and symptoms, which windows would average."""
        bundles, window_ticks = options.population.bundles(), options.window_ticks
        self._layout, self._rider = layout, options.rider
        self.calibration = calibration or fitted()
        self.nerve = Nerve(bundles, options.seed)
        self.decoder = DECODERS[options.decoder].build(
            options.population, window_ticks, options.decoder_frequency_hz
        )
        self.storage = VELOCITY_STORAGES[options.velocity_storage].build(options.seed)
        self.tilt = TILTS[options.tilt].build(options.seed)
        self.sickness = Sickness(
            self.calibration, options.rider, has_scene="scene_force" in layout, group=options.group
        )
        self._on_feeling = on_feeling
        self._windowing = Windowing(window_ticks)
        self._recorder = Recorder(options.detail, bundles) if options.detail else None
        self._block = SAMPLES_PER_TICK * max(1, _BLOCK_NEURON_TICKS // max(options.afferents, 64))

    def start(self, rider: Rider | None = None) -> StageState:
        """For the options' rider, or for another in the same circumstances."""
        return PipelineState(
            resample=resample.start(channels=3 * len(self._layout)),
            nerve=self.nerve.start(),
            decoder=self.decoder.start(),
            stimulus=stimulus.start(self._layout),
            storage=self.storage.start(),
            tilt=self.tilt.start(),
            sickness=self.sickness.start(rider or self._rider),
            baselines=baselines.start(),
            windows=windows.start(),
            detail=self._recorder.start() if self._recorder else {},
        ).packed()

    def advance(
        self, stored: StageState, chunk: Motion, *, end_s: float | None = None
    ) -> tuple[StageState, Windows]:
        """`end_s`, the ride's duration, marks the last chunk. The given state is left as it was."""
        state = PipelineState.unpacked(copied(stored))
        samples = resample.advance(state.resample, chunk.time_s, chunk.values)
        if end_s is not None:
            rest = resample.finish(state.resample, whole_ticks(end_s) + LATENCY_TICKS)
            samples = np.concatenate([samples, rest])
        blocks = _blocks(samples, self._block)
        parts = [
            self._step(state, block, is_end=end_s is not None and block is blocks[-1])
            for block in blocks
        ]
        return state.packed(), windows.join(parts)

    def _step(self, state: PipelineState, samples: Floats, *, is_end: bool) -> Windows:
        tick = state.ticks
        samples = stimulus.at_head(state.stimulus, samples, self._rider.head_offset_m, self._layout)
        spikes = self.nerve.fire(state.nerve, samples[:, :3])
        posterior = self.decoder.decode(state.decoder, spikes)
        force = posterior.force
        given = stimulus.aligned(state.stimulus, samples, len(force), self._layout)
        spin = self.storage.advance(state.storage, given.ticks["spin"])
        gravity = self.tilt.advance(state.tilt, force, spin, tick)
        sick = self.sickness.advance(
            state.sickness, Percept(force, spin, gravity), given.scene, tick
        )
        svc = baselines.advance(
            state.baselines,
            given.samples["force"],
            given.samples["spin"],
            tick,
            given.samples.get("gravity"),
        )

        self._on_feeling(sick)
        if self._recorder:
            self._recorder.record(state.detail, spikes, state.ticks_fed, posterior, tick)
        state.ticks += len(force)
        state.ticks_fed += len(samples) // SAMPLES_PER_TICK
        means, lasts = series(given, posterior, gravity, sick, svc)
        return self._windowing.advance(state.windows, tick, means, lasts, is_end=is_end)


def _blocks(samples: Floats, size: int) -> list[Floats]:
    """Blocks of whole ticks. The last is never short, so that it holds the ride's last tick."""
    cuts = range(size, len(samples) - size + 1, size)
    return np.split(samples, cuts) if cuts else [samples]
