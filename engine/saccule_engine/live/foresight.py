"""The model from a stream's present state on, with the decoder's expected output for its spikes.

In the band that sickens, the Bayesian decoder's expected output is the force itself.
"""

import numpy as np

from saccule_engine import stimulus
from saccule_engine.core.arrays import Floats, StageState
from saccule_engine.core.errors import InputError
from saccule_engine.core.state import copied, part
from saccule_engine.core.timebase import SAMPLES_PER_TICK, TICK_S
from saccule_engine.live.candidates import FELT
from saccule_engine.options import Options
from saccule_engine.perception.models import DECODERS
from saccule_engine.perception.tilt import DirectTilt
from saccule_engine.pipeline import Pipeline
from saccule_engine.pipeline_state import PipelineState
from saccule_engine.sickness.conflict import Percept
from saccule_engine.sickness.sight import Scene


class Foresight:
    """It leaves the state as it was."""

    def __init__(
        self, pipeline: Pipeline, options: Options, state: StageState, now_s: float
    ) -> None:
        self._pipeline, self._offset = pipeline, options.rider.head_offset_m
        self._is_biased = DECODERS[options.decoder].grid is not None
        self._now = now = PipelineState.unpacked(state)
        moving = ("totals", "felt.", "seen.")
        self._sickness = {n: array for n, array in now.sickness.items() if n.startswith(moving)}
        self._has_scene = "seen.turning" in self._sickness
        self.rider = pipeline.sickness.symptoms.settled(
            part("rider", now.sickness), now.ticks, now_s
        )

    def perceive(self, means: Floats) -> Percept:
        """`means` are a candidate's signals, [tick, column]."""
        pipeline, now = self._pipeline, self._now
        means = stimulus.at_head(dict(now.stimulus), means, self._offset, FELT, TICK_S)
        force = means[:, :3].copy()
        if self._is_biased:  # the thesis' decoders have no such shortcut, so they get spikes
            spikes = pipeline.nerve.fire(copied(now.nerve), np.repeat(force, SAMPLES_PER_TICK, 0))
            decoded = pipeline.decoder.decode(copied(now.decoder), spikes).force
            force = np.pad(decoded, ((0, len(force) - len(decoded)), (0, 0)), "edge")
        spin = pipeline.storage.advance(copied(now.storage), means[:, 3:6].copy())
        return Percept(force, spin, pipeline.tilt.advance(copied(now.tilt), force, spin, now.ticks))

    def conflict(self, felt: Percept, means: Floats) -> Floats:
        state, scene = copied(self._sickness), None
        if self._has_scene:
            force, spin, seen_force, seen_spin, snapped, _ = map(np.copy, np.hsplit(means, 6))
            scene = Scene(seen_force, seen_spin, snapped + state["seen.turning"][1], force, spin)
        return self._pipeline.sickness.conflict(state, felt, scene, self._now.ticks)

    def course(self, conflict: Floats, ticks: int) -> Floats:
        """The symptoms for `ticks`, with no conflict after the given one."""
        sickness, sizes = self._pipeline.sickness, np.zeros(ticks)
        sizes[: len(conflict)] = sickness.sizes(conflict[:ticks])
        return sickness.symptoms.ahead(self.rider, sizes, TICK_S)

    def dose_gradient(self, felt: Percept) -> Floats:
        """By each tick's force."""
        now, tilt = self._now, self._pipeline.tilt
        if self._has_scene or self._is_biased or not isinstance(tilt, DirectTilt):
            raise InputError(
                "no_gradient",
                "There is no gradient with virtual_motion, a reniers decoder or the eliasmith "
                "tilt. Leave gradient out, or open a stream without them.",
            )
        by_force, by_up = self._pipeline.sickness.dose_gradient(self._sickness, felt, now.ticks)
        return by_force + tilt.gradient(now.tilt, felt.force, felt.spin, now.ticks, by_up)
