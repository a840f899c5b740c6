"""The whole model, stage by stage: (state, chunk of Motion) -> (state, windows).

Every stage is causal, so the windows are the same wherever the chunks are cut.
"""

import numpy as np

from engine import stimulus, windows
from engine.afferents.bundles import bundles
from engine.afferents.nerve import Nerve
from engine.arrays import Floats, StageState
from engine.detail import Recorder
from engine.options import Options
from engine.perception.counting import LATENCY_TICKS
from engine.perception.models import DECODERS, TILTS, VELOCITY_STORAGES
from engine.sickness.baselines import stage as baselines
from engine.sickness.constants import fitted
from engine.sickness.stage import Sickness
from engine.state import part, prefixed
from engine.telemetry import resample
from engine.telemetry.motion import Layout, Motion
from engine.timebase import SAMPLES_PER_TICK, whole_ticks
from engine.windows import Windowing, Windows

_BLOCK_NEURON_TICKS = 160_000  # 8 MB of spikes at a time, however long the chunk


class Pipeline:
    def __init__(self, options: Options, layout: Layout) -> None:
        self._layout = layout
        self._nerve = Nerve(bundles(options), options.seed)
        self._decoder = DECODERS[options.decoder].build(options)
        self._storage = VELOCITY_STORAGES[options.velocity_storage].build(options.seed)
        self._tilt = TILTS[options.tilt].build(options.seed)
        self._sickness = Sickness(fitted(), has_scene="scene_force" in layout)
        self._windowing = Windowing(options.window_ticks)
        self._recorder = Recorder(options.detail, options) if options.detail else None
        self._block = SAMPLES_PER_TICK * max(1, _BLOCK_NEURON_TICKS // max(options.afferents, 64))

    def start(self) -> StageState:
        return {
            "ticks": np.zeros(1, np.int64),
            "ticks_fed": np.zeros(1, np.int64),
            **prefixed("resample", resample.start(channels=3 * len(self._layout))),
            **prefixed("nerve", self._nerve.start()),
            **prefixed("decoder", self._decoder.start()),
            **prefixed("stimulus", stimulus.start(self._layout)),
            **prefixed("storage", self._storage.start()),
            **prefixed("tilt", self._tilt.start()),
            **prefixed("sickness", self._sickness.start()),
            **prefixed("baselines", baselines.start()),
            **prefixed("windows", windows.start()),
            **prefixed("detail", self._recorder.start() if self._recorder else {}),
        }

    def advance(
        self, state: StageState, chunk: Motion, *, end_s: float | None = None
    ) -> tuple[StageState, Windows]:
        """`end_s`, the ride's duration, marks the last chunk. The given state is left as it was."""
        state = {name: array.copy() for name, array in state.items()}
        resampler = part("resample", state)
        samples = resample.advance(resampler, chunk.time_s, chunk.values)
        if end_s is not None:
            rest = resample.finish(resampler, whole_ticks(end_s) + LATENCY_TICKS)
            samples = np.concatenate([samples, rest])
        state |= prefixed("resample", resampler)
        blocks = _blocks(samples, self._block)
        parts = [
            self._simulate(state, block, is_end=end_s is not None and block is blocks[-1])
            for block in blocks
        ]
        return state, windows.join(parts)

    def _simulate(self, state: StageState, samples: Floats, *, is_end: bool) -> Windows:
        tick = int(state["ticks"][0])
        spikes = self._nerve.fire(part("nerve", state), samples[:, :3])
        posterior = self._decoder.decode(part("decoder", state), spikes)
        force = posterior.force
        given = stimulus.aligned(part("stimulus", state), samples, len(force), self._layout)
        by_tick = {name: stimulus.tick_means(given[name]) for name in given}
        spin = self._storage.advance(part("storage", state), by_tick["spin"])
        gravity = self._tilt.advance(part("tilt", state), force, spin, tick)
        mismatch = by_tick["scene_force"] - force if "scene_force" in by_tick else None
        sick = self._sickness.advance(part("sickness", state), force, spin, gravity, mismatch, tick)
        misc = baselines.advance(part("baselines", state), given["force"], given["spin"], tick)
        if self._recorder:
            fed = int(state["ticks_fed"][0])
            self._recorder.record(part("detail", state), spikes, fed, posterior, tick)
        state["ticks"] += len(force)
        state["ticks_fed"] += len(samples) // SAMPLES_PER_TICK

        means = {
            "input_acceleration": by_tick["force"],
            "surprise_nats": posterior.surprise_nats,
            "conflict_nats": sick.conflict_nats,
            "perceived_gravity": gravity,
            "perceived_translation": force - gravity,
        }
        if "gravity" in by_tick:
            means["added_gravity"] = by_tick["gravity"]
        if mismatch is not None:
            means["linear_mismatch"] = np.linalg.norm(mismatch, axis=1)
            means["angular_mismatch"] = np.linalg.norm(
                by_tick["scene_spin"] - by_tick["spin"], axis=1
            )
        lasts = {
            "acceleration": posterior.window_mean,
            "posterior_sd": posterior.window_sd,
            "dose": sick.dose,
            "peak_dose": sick.peak_dose,
            "svc_misc": misc,
        }
        return self._windowing.advance(part("windows", state), tick, means, lasts, is_end=is_end)


def _blocks(samples: Floats, size: int) -> list[Floats]:
    """Blocks of whole ticks. The last is never short, so that it holds the ride's last tick."""
    return np.split(samples, range(size, len(samples) - size + 1, size))
