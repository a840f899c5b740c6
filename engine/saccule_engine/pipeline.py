"""The whole model, stage by stage: chunks of motion change a state in place, and give windows.

Every stage is causal, so the windows are the same wherever the chunks are cut.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from saccule_engine import stimulus
from saccule_engine.afferents.nerve import Nerve
from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import SAMPLES_PER_TICK, TICK_S, whole_ticks
from saccule_engine.options import Options
from saccule_engine.perception.counting import LATENCY_TICKS
from saccule_engine.perception.models import DECODERS, TILTS, VELOCITY_STORAGES
from saccule_engine.results import windows
from saccule_engine.results.detail import Recorder
from saccule_engine.results.pipeline_state import PipelineState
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
# A chunk is short enough for progress, cancelling and flat memory.
_CHUNK_S = 312.5  # with the default options, about a tenth of a second of work
_CHUNK_SAMPLES = 200_000
_MOST_DEFERRED_S, _MOST_DEFERRED_VALUES = 1.5, 4_000  # a stream stores them with every chunk


class Progress(NamedTuple):
    """What one chunk has done."""

    windows: Windows
    samples: int
    until_s: float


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
            options.population, window_ticks, options.decoder_overrides
        )
        self.storage = VELOCITY_STORAGES[options.velocity_storage].build(options.seed)
        self.tilt = TILTS[options.tilt].build(options.seed)
        self.sickness = Sickness(
            self.calibration, options.rider, has_scene="scene_force" in layout, group=options.group
        )
        self._on_feeling = on_feeling
        self._chunk_s = _CHUNK_S / options.slowdown
        self._windowing = Windowing(window_ticks)
        self._recorder = Recorder(options.detail, bundles) if options.detail else None
        self._block = SAMPLES_PER_TICK * max(1, _BLOCK_NEURON_TICKS // max(options.afferents, 64))

    def start(self, rider: Rider | None = None) -> PipelineState:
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
            detail=self._recorder.start() if self._recorder else None,
        )

    def run(
        self, state: PipelineState, motion: Motion, end_s: float | None = None
    ) -> Iterator[Progress]:
        """Feed the motion in chunks. The caller may stop after any, and store the state.

        `end_s` is the ride's duration, and says that the ride ends with this motion.
        """
        begin, count = 0, len(motion)
        while True:
            end = count
            if count - begin > 1:
                end = motion.index_at(motion.time_s[begin] + self._chunk_s)
                end = min(max(end, begin + 1), begin + _CHUNK_SAMPLES)
            chunk, last_s = motion[begin:end], end_s if end == count else None
            until_s = last_s or (float(chunk.time_s[-1]) if count else 0.0)
            yield Progress(self._advance(state, chunk, last_s), end - begin, until_s)
            if (begin := end) == count:
                return

    def advance(self, state: PipelineState, motion: Motion, end_s: float | None = None) -> Windows:
        """Run all of the motion, and return the windows that it completes."""
        return windows.join([done.windows for done in self.run(state, motion, end_s)])

    def defer(self, state: PipelineState, motion: Motion) -> bool:
        """Keep a little motion for the next run, if it completes no window. Return whether it did.

        A run costs much the same however short it is.
        """
        held = state.resample
        if not (len(motion) and len(held.time_s)):
            return False
        last_s = float(motion.time_s[-1])
        if (
            self._windowing.would_close(state.windows, resample.most_ticks(last_s) - LATENCY_TICKS)
            or last_s - state.ticks * TICK_S > _MOST_DEFERRED_S
            or held.values.size + motion.values.size > _MOST_DEFERRED_VALUES
        ):
            return False
        resample.hold(held, motion.time_s, motion.values)
        return True

    def _advance(self, state: PipelineState, chunk: Motion, end_s: float | None) -> Windows:
        samples = resample.advance(state.resample, chunk.time_s, chunk.values)
        if end_s is not None:
            rest = resample.finish(state.resample, whole_ticks(end_s) + LATENCY_TICKS)
            samples = np.concatenate([samples, rest])
        blocks = _blocks(samples, self._block)
        parts = [
            self._step(state, block, is_end=end_s is not None and block is blocks[-1])
            for block in blocks
        ]
        return windows.join(parts)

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
        if self._recorder and state.detail:
            self._recorder.record(state.detail, spikes, state.ticks_fed, posterior, tick)
        state.ticks += len(force)
        state.ticks_fed += len(samples) // SAMPLES_PER_TICK
        means, lasts = series(given, posterior, gravity, sick, svc)
        return self._windowing.advance(state.windows, tick, means, lasts, is_end=is_end)


def _blocks(samples: Floats, size: int) -> list[Floats]:
    """Blocks of whole ticks. The last is never short, so that it holds the ride's last tick."""
    cuts = range(size, len(samples) - size + 1, size)
    return np.split(samples, cuts) if cuts else [samples]
