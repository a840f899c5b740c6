"""A forecast's candidate, read by the stream's conventions but for what it declares itself."""

from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.core.state import prefixed
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import FeedName, Intake, by_feed
from saccule_engine.telemetry import gradients
from saccule_engine.telemetry.conventions import Conventions
from saccule_engine.telemetry.converter import live_converter
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Layout, Motion
from saccule_engine.telemetry.recording import by_quantity
from saccule_engine.telemetry.scene import SCENE
from saccule_engine.telemetry.source import Source
from saccule_engine.telemetry.track import Track

FELT: Layout = ("force", "spin")
AT_REST = Motion(np.zeros(1), np.array([[0, 0, G, 0, 0, 0] * 2 + [0] * 6], np.float32))


@dataclass(frozen=True)
class Candidate:
    motion: Motion  # force and spin, and then the scene's signals if the stream has a scene
    duration_s: float
    source: Source
    conventions: Conventions | None  # of the head's motion

    def check_differentiable(self) -> None:
        taken = self.conventions
        if not (taken and (taken.acceleration_unit or taken.position_unit)):
            raise InputError("no_gradient", "A gradient needs acceleration or position. Give one.")
        if len(self.motion) != len(next(iter(self.source.arrays.values()))):
            raise InputError(
                "no_gradient",
                "A gradient needs time_s to rise with no gap. Space the samples evenly.",
            )

    def by_samples(self, by_force: Floats) -> Floats:
        assert self.conventions
        track = Track(self.motion.time_s, by_quantity(self.source.arrays))
        return gradients.by_samples(by_force, track, self.conventions)


class Reader:
    """`layout` is the stream's, once it has samples."""

    def __init__(self, past: Intake, layout: Layout | None, limits: Limits) -> None:
        self._before = {name: feed.record for name, feed in past.feeds.items()}
        self._layout, self._limits = layout, limits
        self._known: dict[tuple[Declared, tuple[str, ...]], FeedRecord] = {}

    def read(self, source: Source) -> Candidate:
        given, before = by_feed(source), self._before
        if "virtual_motion" in given and "virtual_motion" not in before:
            raise InputError("form_changed", "The stream has no virtual_motion. Leave it out.")
        kind = source.declared, tuple(source.arrays)
        if len(given) == 1 and (known := self._known.get(kind)):
            candidate = self._converted({"motion": known.model_copy()}, source)
            if abs(candidate.motion.force[:, 2].mean() - G) < 0.2 * G:  # else its unit is in doubt
                return candidate
        declared = {name: _inherited(each, before.get(name)) for name, each in given.items()}
        candidate = self._converted(
            {n: FeedRecord(declared=d) for n, d in declared.items()}, source
        )
        taken = candidate.conventions
        if len(given) == 1 and taken and _is_all_declared(taken, declared["motion"]):
            self._known[kind] = FeedRecord(declared=declared["motion"], conventions=taken)
        return candidate

    def _converted(self, records: dict[FeedName, FeedRecord], source: Source) -> Candidate:
        given, before = by_feed(source), self._before
        # A plan has no sensor's faults to mend, but a camera's has teleports and snap turns.
        mends, state = "virtual_motion" in given, {}
        if (head := records.get("motion")) and head.conventions:
            state = prefixed("motion.converter", live_converter(head.conventions, mends).start())
        intake = Intake(records, state, self._limits, mends=mends)
        intake.add(source)
        for name, feed in intake.feeds.items():
            feed.first_samples()  # known conventions spare a candidate no check
            own, taken = feed.settle(), before[name].conventions if name in before else None
            is_same_mount = own.includes_gravity and not given[name].declared.frame
            if taken and is_same_mount and own.levelling != taken.levelling:
                feed.record.conventions = own.model_copy(update={"levelling": taken.levelling})
        conventions = head.conventions if head else None
        layout = (conventions.layout if conventions else ("force",)) + SCENE * mends
        motion = self._with_all_signals(intake.drain(is_last=True), layout)
        return Candidate(motion, intake.duration_s, source, conventions)

    def _with_all_signals(self, motion: Motion, own: Layout) -> Motion:
        has_scene, felt = "virtual_motion" in self._before, 6 if "spin" in own else 3
        values = np.zeros((len(motion), 3 * len(FELT + SCENE * has_scene)), np.float32)
        values[:, :felt] = motion.values[:, :felt]
        if self._layout and "spin" not in self._layout and values[:, 3:6].any():
            raise InputError(
                "form_changed",
                "It turns, but the stream has no rotation. Leave out angular_velocity and "
                "orientation, or send one of them in the stream too.",
            )
        if SCENE[0] in own:
            values[:, 6:] = motion.values[:, -3 * len(SCENE) :]
        elif has_scene:  # the scene follows the head
            values[:, 6:12] = values[:, :6]
        return Motion(motion.time_s, values)


def _is_all_declared(taken: Conventions, declared: Declared) -> bool:
    """Then other candidates of its kind are read alike, and working that out again is waste."""
    units = ("acceleration_unit", "angular_velocity_unit", "position_unit")
    is_gravity_known = declared.includes_gravity is not None or not taken.acceleration_unit
    are_units_known = all(getattr(declared, unit) or not getattr(taken, unit) for unit in units)
    return bool(declared.frame) and is_gravity_known and are_units_known


def _inherited(candidate: Source, past: FeedRecord | None) -> Declared:
    said = past.declared.model_dump(exclude_none=True) if past else {}
    if past and (taken := past.conventions):
        said |= taken.model_dump(include=set(Declared.model_fields), exclude_none=True)
        if taken.acceleration_unit is None:  # a path says nothing of an accelerometer
            said.pop("includes_gravity")
    if "time_s" in candidate.arrays:
        said.pop("sample_rate_hz", None)
    return Declared(**said | candidate.declared.model_dump(exclude_none=True))
