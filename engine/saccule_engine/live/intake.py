"""A stream's feeds, the head's and a VR camera's, joined into one Motion."""

from collections.abc import Mapping
from typing import Literal

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.core.state import State
from saccule_engine.live import feed as feeds
from saccule_engine.live.feed import Feed, FeedRecord, FeedState
from saccule_engine.telemetry import scene
from saccule_engine.telemetry.motion import Motion
from saccule_engine.telemetry.places import Places
from saccule_engine.telemetry.report import Reading
from saccule_engine.telemetry.ride import virtual_reading
from saccule_engine.telemetry.source import Source

FeedName = Literal["motion", "virtual_motion"]
_LONGEST_LAG_S = 60.0  # the faster feed's samples wait in the stream's state


def by_feed(source: Source) -> dict[FeedName, Source]:
    parts: dict[FeedName, Source | None] = {"motion": source, "virtual_motion": source.virtual}
    return {name: each for name, each in parts.items() if each and each.arrays}


class IntakeState(State):
    feeds: dict[FeedName, FeedState]
    merging: scene.MergeState | None


def start(records: Mapping[FeedName, FeedRecord], *, mends: bool = True) -> IntakeState:
    return IntakeState(
        feeds={name: feeds.start(record, mends=mends) for name, record in records.items()},
        merging=scene.start() if len(records) > 1 else None,
    )


class Intake:
    def __init__(
        self,
        records: Mapping[FeedName, FeedRecord],
        state: IntakeState,
        limits: Limits,
        *,
        mends: bool = True,
    ) -> None:
        """`mends` is the converter's."""
        self.feeds = {
            name: Feed(
                each,
                state.feeds[name],
                limits,
                is_virtual=name == "virtual_motion",
                is_paired=len(records) > 1,
                mends=mends,
            )
            for name, each in records.items()
        }
        if any(each.declared.driving for each in records.values()):
            raise InputError(
                "invalid_request", "A stream has no motion.driving. Send a road as a prediction."
            )
        self._merging = state.merging
        self._main = self.feeds.get("motion") or self.feeds["virtual_motion"]

    @property
    def duration_s(self) -> float:
        return self._main.duration_s

    @property
    def includes_gravity(self) -> bool:
        return self._main.settle().includes_gravity

    @property
    def has_enough(self) -> bool:
        return all(feed.has_enough for feed in self.feeds.values())

    @property
    def places(self) -> Places | None:
        """Where the samples that were last drained are: the camera's, or else the head's."""
        if (camera := self.feeds.get("virtual_motion")) and camera.places:
            return camera.places.shifted(self._scene_start_s() if len(self.feeds) > 1 else 0.0)
        return self._main.places

    def add(self, samples: Source) -> None:
        for name, given in by_feed(samples).items():
            if name not in self.feeds:
                raise InputError(
                    "form_changed",
                    f"The stream was not opened with {name}. Leave it out, or open one with it.",
                )
            try:
                self.feeds[name].add(given.arrays)
            except InputError as error:
                raise self._about(name, error) from None
        if len(self.feeds) > 1:
            head, seen = self.feeds["motion"], self.feeds["virtual_motion"]
            lag_s = head.record.last_s - seen.record.last_s - self._scene_start_s()
            if abs(lag_s) > _LONGEST_LAG_S:
                raise InputError(
                    "no_overlap",
                    f"virtual_motion ends {-lag_s:+.6g} s from motion. Send both in each chunk, "
                    "timed by one clock.",
                )

    def drain(self, *, is_last: bool) -> Motion:
        """The motion that is ready to be simulated."""
        motions = {}
        for name, feed in self.feeds.items():
            try:
                motions[name] = feed.drain(is_last=is_last)
            except InputError as error:
                raise self._about(name, error) from None
        if (seen := motions.get("virtual_motion")) is None:
            return motions["motion"]
        if self._merging is None:
            return scene.with_still_head(seen)
        shifted = Motion(seen.time_s + self._scene_start_s(), seen.values)
        layout = self._main.settle().layout
        return scene.merge(
            self._merging, motions["motion"], shifted, is_last=is_last, head_layout=layout
        )

    def reading(self) -> Reading:
        readings = {name: feed.reading() for name, feed in self.feeds.items()}
        if "virtual_motion" not in readings:
            return readings["motion"]
        return virtual_reading(readings.get("motion"), readings["virtual_motion"])

    def _scene_start_s(self) -> float:
        head_s, seen_s = (self.feeds[name].record.origin_s for name in ("motion", "virtual_motion"))
        return 0.0 if head_s is None or seen_s is None else seen_s - head_s

    def _about(self, name: FeedName, error: InputError) -> InputError:
        """Make a question's choices whole, as the options with which to open a new stream."""
        error.complete_choices(self.feeds[name].record.declared.model_dump(exclude_none=True))
        return error.about(name) if name == "virtual_motion" else error
