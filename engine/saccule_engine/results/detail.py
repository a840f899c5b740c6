"""The spikes in a chosen stretch of the ride, and the beliefs that the decoder drew from them."""

from typing import Any

import numpy as np

from saccule_engine.afferents.bundles import Bundle
from saccule_engine.afferents.trains import spike_trains
from saccule_engine.core.arrays import Floats, Raster
from saccule_engine.core.state import State
from saccule_engine.core.timebase import LEAD_IN_TICKS, STEPS_PER_TICK, TICK_S
from saccule_engine.options import Span
from saccule_engine.perception.posterior import Posterior
from saccule_engine.telemetry.recording import AXES

_BELIEFS = ("prior_mean", "prior_sd", "posterior_mean", "posterior_sd")


class DetailState(State):
    raster: Raster
    beliefs: Floats


class Recorder:
    def __init__(self, span: Span, bundles: list[Bundle]) -> None:
        self._first, self._end = round(span.start_s / TICK_S), round(span.end_s / TICK_S)
        self._bundles = bundles
        self._sizes = [bundle.size for bundle in self._bundles]

    def start(self) -> DetailState:
        ticks = self._end - self._first
        return DetailState(
            raster=np.zeros((ticks * STEPS_PER_TICK, sum(self._sizes)), np.uint8),
            beliefs=np.zeros((len(_BELIEFS), ticks, 3)),
        )

    def record(
        self, state: DetailState, rasters: list[Raster], fed: int, posterior: Posterior, tick: int
    ) -> None:
        """`fed` counts the ticks that the nerve had before these, and `tick` is the posterior's."""
        first_step = (fed - LEAD_IN_TICKS - self._first) * STEPS_PER_TICK
        ours, theirs = _overlap(first_step, len(rasters[0]), len(state.raster))
        real = [raster[theirs, :size] for raster, size in zip(rasters, self._sizes, strict=True)]
        state.raster[ours] = np.hstack(real)
        ours, theirs = _overlap(tick - self._first, len(posterior.force), self._end - self._first)
        series = posterior.prior_force, posterior.prior_sd, posterior.force, posterior.sd
        state.beliefs[:, ours] = [each[theirs] for each in series]

    def report(self, state: DetailState, ticks_done: int) -> dict[str, Any]:
        """The `detail` object. It ends where the ride has got to."""
        ticks = max(0, min(ticks_done, self._end) - self._first)
        trains = spike_trains(state.raster[: ticks * STEPS_PER_TICK])
        kinds = np.repeat([bundle.kind.name for bundle in self._bundles], self._sizes).tolist()
        directions = np.hstack([bundle.directions for bundle in self._bundles]).T.round(4)
        start_s = self._first * TICK_S
        beliefs = state.beliefs[:, :ticks].round(5).transpose(0, 2, 1).tolist()
        return {
            "afferents": [
                {
                    "kind": kind,
                    "direction": way,
                    "spike_times_s": (train + start_s).round(6).tolist(),
                }
                for kind, way, train in zip(kinds, directions.tolist(), trains, strict=True)
            ],
            "end_s": (start_s + TICK_S * np.arange(1, ticks + 1)).round(2).tolist(),
            **{
                name: dict(zip(AXES, by_axis, strict=True))
                for name, by_axis in zip(_BELIEFS, beliefs, strict=True)
            },
        }


def _overlap(offset: int, length: int, room: int) -> tuple[slice, slice]:
    """Where `length` items that start at `offset` fall within `room`, and which of them do."""
    begin, end = max(offset, 0), min(offset + length, room)
    if end <= begin:
        return slice(0), slice(0)
    return slice(begin, end), slice(begin - offset, end - offset)
