"""A forecast's candidate, which uses the stream's units and axes unless it sets its own."""

import contextlib
from dataclasses import dataclass

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.gravity import G
from saccule_engine.core.limits import Limits
from saccule_engine.live import tick_means
from saccule_engine.live.feed import FeedRecord
from saccule_engine.live.intake import FeedName, Intake, by_feed, start
from saccule_engine.live.join import End, Join
from saccule_engine.live.path import Path
from saccule_engine.live.present import Present
from saccule_engine.telemetry.conventions.model import Conventions
from saccule_engine.telemetry.convert import gradients
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.motion import Layout, Motion
from saccule_engine.telemetry.recording import by_quantity
from saccule_engine.telemetry.scene import SCENE
from saccule_engine.telemetry.source import Source
from saccule_engine.telemetry.track import Track
from saccule_engine.telemetry.units import M_PER_UNIT

FELT: Layout = ("force", "spin")
_UNDECLARED = Declared()
_LEVEL = np.array([0, 0, G])
# When a scene stops, its rates fall to zero, and its place and its counts stay.
_IS_RATE = np.repeat([name in ("scene_spin", "scene_travel") for name in map(str, SCENE)], 3)


@dataclass(frozen=True)
class Candidate:
    motion: Motion  # force and spin, and then the scene's signals if the stream has a scene
    rest: Floats  # the same signals once the motion has ended
    duration_s: float
    source: Source
    conventions: Conventions | None  # of the head's motion, as are the next two
    path: Path | None
    join: Join | None  # there if both the stream and the candidate have a velocity

    def check_differentiable(self) -> None:
        taken = self.conventions
        if not (taken and (taken.acceleration_unit or taken.position_unit)):
            raise InputError("no_gradient", "A gradient needs acceleration or position. Give one.")
        if len(self.motion) != len(next(iter(self.source.arrays.values()))):
            raise InputError(
                "no_gradient",
                "A gradient needs time_s to rise with no gap. Space the samples evenly.",
            )

    def by_samples(self, by_ticks: Floats) -> Floats:
        """From a derivative by each tick's force to the one by the samples that the user gave."""
        taken = self.conventions
        assert taken
        track = Track(self.motion.time_s, by_quantity(self.source.arrays))
        by_force = tick_means.by_samples(track.time_s, self.duration_s, by_ticks)
        found = gradients.by_samples(by_force, track, taken)
        if self.join and taken.position_unit and not taken.acceleration_unit:
            to_si = taken.axes.for_position * M_PER_UNIT[taken.position_unit]
            found[:3] += self.join.by_positions(by_ticks) @ to_si
        return found


def at_rest(has_scene: bool, force: Floats = _LEVEL) -> Floats:
    """Return the signals of a rider who does not move, with a scene that follows their head."""
    values = np.zeros(3 * len(FELT + SCENE * has_scene))
    values[:3] = force
    if has_scene:
        values[6:9] = force
    return values


class Reader:
    def __init__(self, present: Present, limits: Limits) -> None:
        feeds = present.intake.feeds
        self._before = {name: feed.record for name, feed in feeds.items()}
        self._has_scene, self._limits = present.has_scene, limits
        self._known: dict[tuple[Declared, tuple[str, ...]], FeedRecord] = {}
        self._end = End.of(present)

    def read(self, source: Source) -> Candidate:
        given, before = by_feed(source), self._before
        if "virtual_motion" in given and "virtual_motion" not in before:
            raise InputError("form_changed", "The stream has no virtual_motion. Leave it out.")
        kind = source.declared, tuple(source.arrays)
        if len(given) == 1 and (known := self._known.get(kind) or self._like_the_stream(source)):
            self._known[kind] = known
            with contextlib.suppress(InputError):  # the whole reading, below, names the cause
                candidate = self._converted({"motion": known.model_copy()}, source)
                upward = candidate.motion.force[:, 2]
                if abs(float(upward.sum()) / len(upward) - G) < 0.2 * G:  # else its unit is unsure
                    return candidate
        declared = {name: _inherited(each, before.get(name)) for name, each in given.items()}
        candidate = self._converted(
            {n: FeedRecord(declared=d) for n, d in declared.items()}, source
        )
        taken = candidate.conventions
        if len(given) == 1 and taken and _is_all_declared(taken, declared["motion"]):
            self._known[kind] = FeedRecord(declared=declared["motion"], conventions=taken)
        return candidate

    def _like_the_stream(self, source: Source) -> FeedRecord | None:
        """Return how to read more samples of the stream's own accelerometer, if it is such."""
        past = self._before.get("motion")
        if self._has_scene or not past or not past.conventions or past.conventions.has_poses:
            return None
        if source.declared != _UNDECLARED or source.arrays.keys() - {"time_s"} != set(past.roles):
            return None
        return FeedRecord(declared=_inherited(source, past), conventions=past.conventions)

    def _converted(self, records: dict[FeedName, FeedRecord], source: Source) -> Candidate:
        given, before = by_feed(source), self._before
        # A plan has no sensor's faults to mend, but a camera's has teleports and snap turns.
        mends, head = "virtual_motion" in given, records.get("motion")
        intake = Intake(records, start(records, mends=mends), self._limits, mends=mends)
        intake.add(source)
        paths: dict[FeedName, Path | None] = {}
        for name, feed in intake.feeds.items():
            track = feed.first_samples()  # known conventions spare a candidate no check
            own, taken = feed.settle(), before[name].conventions if name in before else None
            is_same_mount = own.includes_gravity and not given[name].declared.frame
            if taken and is_same_mount and own.levelling != taken.levelling:
                own = own.model_copy(update={"levelling": taken.levelling})
                feed.record.conventions = own
            paths[name] = Path.of(track, own, self._end.path if self._end else None)
        conventions, path = head.conventions if head else None, paths.get("motion")
        layout = (conventions.layout if conventions else ("force",)) + SCENE * mends
        motion = self._with_all_signals(intake.drain(is_last=True), layout)
        rest = at_rest(self._has_scene, path.gravity()[-1] if path else _LEVEL)
        if mends:
            camera = paths["virtual_motion"]
            rest[6:] = np.where(_IS_RATE, 0, motion.values[-1, 6:])
            rest[6:9] = camera.gravity()[-1] if camera else _LEVEL
        duration_s = max(intake.duration_s, float(motion.time_s[-1]) + 1e-6)
        join = self._join(path, source, head) if head else None
        return Candidate(motion, rest, duration_s, source, conventions, path, join)

    def _join(self, path: Path | None, source: Source, head: FeedRecord) -> Join | None:
        if not self._end:
            return None
        if not (path and path.has_velocity):
            if "speed" not in source.arrays:
                return None
            return Join.by_speed(
                self._end, source.arrays["speed"][0], head.declared, head.last_step_s
            )
        last_s, delay_s = self._before["motion"].last_timestamp_s, None
        if "time_s" in source.arrays and last_s is not None:
            delay_s = float(source.arrays["time_s"][0]) - last_s
        return Join.between(self._end, path, delay_s)

    def _with_all_signals(self, motion: Motion, own: Layout) -> Motion:
        has_scene, felt = self._has_scene, 6 if "spin" in own else 3
        if own == FELT and not has_scene:
            return motion
        values = np.zeros((len(motion), 3 * len(FELT + SCENE * has_scene)), np.float32)
        values[:, :felt] = motion.values[:, :felt]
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
            is_flat = taken.frame in ("ros", "ned") and "acceleration.z" not in candidate.arrays
            said["includes_gravity"] = False if is_flat else past.declared.includes_gravity
    if "time_s" in candidate.arrays:
        said.pop("sample_rate_hz", None)
    # Unchecked, since a stream may have been found to use a unit that no user can declare.
    return Declared.model_construct(**said | candidate.declared.model_dump(exclude_none=True))
