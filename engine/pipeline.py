"""The whole model, stage by stage: (state, chunk of Motion) -> (state, windows).

Every stage is causal, so the windows are the same wherever the chunks are cut.
"""

import numpy as np

from engine import windows
from engine.afferents.nerve import Nerve
from engine.arrays import Floats, StageState
from engine.options import Options
from engine.perception.counting import LATENCY_TICKS
from engine.perception.decoder import Decoder
from engine.sickness import incidence
from engine.sickness.conflict import Conflict
from engine.sickness.constants import fitted
from engine.state import part, prefixed
from engine.telemetry import resample
from engine.telemetry.motion import Motion
from engine.timebase import SAMPLES_PER_TICK, whole_ticks
from engine.windows import Windowing, Windows

_BLOCK_NEURON_TICKS = 80_000  # 4 MB of spikes at a time, however long the chunk


class Pipeline:
    def __init__(self, options: Options) -> None:
        self._nerve = Nerve(options.afferents, options.seed)
        self._decoder = Decoder(options.afferents, options.window_ticks)
        self._conflict = Conflict(fitted())
        self._windowing = Windowing(options.window_ticks)
        self._block = SAMPLES_PER_TICK * max(1, _BLOCK_NEURON_TICKS // options.afferents)

    def start(self) -> StageState:
        return {
            "ticks": np.zeros(1, np.int64),
            **prefixed("resample", resample.start(channels=3)),
            **prefixed("nerve", self._nerve.start()),
            **prefixed("decoder", self._decoder.start()),
            **prefixed("conflict", self._conflict.start()),
            **prefixed("incidence", incidence.start()),
            **prefixed("windows", windows.start(["surprise_nats", "conflict_nats"])),
        }

    def advance(
        self, state: StageState, chunk: Motion, *, end_s: float | None = None
    ) -> tuple[StageState, Windows]:
        """`end_s`, the ride's duration, marks the last chunk. The given state is left as it was."""
        state = {name: array.copy() for name, array in state.items()}
        resampler = part("resample", state)
        force = resample.advance(resampler, chunk.time_s, chunk.force)
        if end_s is not None:
            rest = resample.finish(resampler, whole_ticks(end_s) + LATENCY_TICKS)
            force = np.concatenate([force, rest])
        state |= prefixed("resample", resampler)
        blocks = _blocks(force, self._block)
        parts = [
            self._simulate(state, block, is_end=end_s is not None and block is blocks[-1])
            for block in blocks
        ]
        return state, windows.join(parts)

    def _simulate(self, state: StageState, force: Floats, *, is_end: bool) -> Windows:
        tick = int(state["ticks"][0])
        spikes = self._nerve.fire(part("nerve", state), force)
        posterior = self._decoder.decode(part("decoder", state), spikes)
        conflict = self._conflict.advance(part("conflict", state), posterior.force, tick)
        doses = incidence.accumulate(part("incidence", state), conflict, fitted())
        state["ticks"] += len(conflict)
        return self._windowing.advance(
            part("windows", state),
            tick,
            means={"surprise_nats": posterior.surprise_nats, "conflict_nats": conflict},
            lasts={
                "acceleration": posterior.window_mean,
                "posterior_sd": posterior.window_sd,
                "peak_dose": doses[:, 1],
            },
            is_end=is_end,
        )


def _blocks(samples: Floats, size: int) -> list[Floats]:
    """Blocks of whole ticks. The last is never short, so that it holds the ride's last tick."""
    return np.split(samples, range(size, len(samples) - size + 1, size))
