"""The model from a stream's present state on, with the decoder's expected output for its spikes.

In the band that sickens, the Bayesian decoder's expected output is the force itself.
"""

from dataclasses import replace
from typing import cast

import numpy as np

from saccule_engine import stimulus
from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.state import copied
from saccule_engine.core.timebase import SAMPLES_PER_TICK, TICK_S
from saccule_engine.live.candidates import FELT
from saccule_engine.live.join import Join
from saccule_engine.live.present import Present
from saccule_engine.options import Options
from saccule_engine.perception.models import DECODERS
from saccule_engine.perception.tilt import DirectTilt, TiltState
from saccule_engine.sickness.conflict import Percept
from saccule_engine.sickness.sight import Scene
from saccule_engine.sickness.stage import Totals


class Foresight:
    """It leaves the state as it was."""

    def __init__(self, present: Present) -> None:
        self._pipeline, self._offset = present.pipeline, present.options.rider.head_offset_m
        self._is_biased = has_biased_decoder(present.options)
        self._now = present.state
        self._scratch = replace(present.state.sickness, totals=Totals.new())
        self._last_force = present.force
        self._has_scene, self._rider = present.has_scene, present.rider
        # The model has held the stream's last sample for a step. The force would have been on its
        # way to the candidate's first, so this many ticks of the difference are still to count.
        self._ramp_ticks = 0.0 if self._has_scene else present.step_s / 2 / TICK_S

    def perceive(self, means: Floats, join: Join | None = None) -> Percept:
        """`means` are a candidate's signals, [tick, column]."""
        pipeline, now = self._pipeline, self._now
        missed = self._ramp_ticks * (means[0, :3] - self._last_force)
        if self._offset:
            means = stimulus.at_head(replace(now.stimulus), means, self._offset, FELT, TICK_S)
        force = means[:, :3].copy()
        if self._is_biased:  # the thesis' decoders have no such shortcut, so they get spikes
            spikes = pipeline.nerve.fire(copied(now.nerve), np.repeat(force, SAMPLES_PER_TICK, 0))
            decoded = pipeline.decoder.decode(copied(now.decoder), spikes).force
            force = np.pad(decoded, ((0, len(force) - len(decoded)), (0, 0)), "edge")
        if join:  # after the afferents, which an impulse would saturate
            force[:2] += join.force()
        else:
            force[0] += missed
        spin = pipeline.storage.advance(copied(now.storage), means[:, 3:6].copy())
        return Percept(force, spin, pipeline.tilt.advance(copied(now.tilt), force, spin, now.ticks))

    def conflict(self, felt: Percept, means: Floats) -> Floats:
        now, scene = self._now.sickness, None
        state = self._scratch
        state.felt, state.seen = copied(now.felt), copied(now.seen)
        if state.seen:
            force, spin, *seen = map(np.copy, np.hsplit(means, means.shape[1] // 3))
            seen[2] += state.seen.turning.snapped
            del seen[3]  # the camera's position
            scene = Scene._make([*seen, force, spin])
        return self._pipeline.sickness.conflict(state, felt, scene, self._now.ticks)

    def symptoms(self, conflict: Floats, early_ticks: int, ticks: int) -> tuple[Floats, Floats]:
        """The symptoms after `early_ticks` and after `ticks`, with no conflict after the given."""
        sickness, sizes = self._pipeline.sickness, np.zeros(ticks)
        sizes[: len(conflict)] = sickness.sizes(conflict[:ticks])
        return sickness.symptoms.glimpses(self._rider, sizes, early_ticks)

    def dose_gradient(self, felt: Percept, join: Join | None) -> Floats:
        """By the candidate's mean force in each tick."""
        now, tilt = self._now, self._pipeline.tilt
        if self._has_scene or self._is_biased or not isinstance(tilt, DirectTilt):
            raise InputError(
                "no_gradient",
                "There is no gradient with virtual_motion, a reniers decoder or the eliasmith "
                "tilt. Leave gradient out, or open a stream without them.",
            )
        by_force, by_up = self._pipeline.sickness.dose_gradient(now.sickness, felt, now.ticks)
        by_force += tilt.gradient(
            cast(TiltState, now.tilt), felt.force, felt.spin, now.ticks, by_up
        )
        if not join:
            by_force[0] *= 1 + self._ramp_ticks
        return by_force


def has_biased_decoder(options: Options) -> bool:
    """The expected output of the thesis' decoders is not the force."""
    return DECODERS[options.decoder].grid is not None
