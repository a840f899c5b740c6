"""What a study is: sessions, each with one person, one recording and their ratings."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from saccule_engine.core.arrays import Floats
from saccule_engine.core.notices import Notices
from saccule_engine.sickness.rider import Rider
from saccule_engine.sickness.study_calibration import Scale
from saccule_engine.telemetry.ride import Ride

HIGHEST_RATING: dict[Scale, float] = {"misc": 10.0, "fms": 20.0}


@dataclass(frozen=True, eq=False)
class RideSource:
    """A recording that is read when it is needed. Sessions that share one share its spikes."""

    where: str  # for error messages
    read: Callable[[], Ride]
    self_moved: bool | None = None


@dataclass(frozen=True, eq=False)
class Session:
    name: str
    person: str
    source: RideSource
    time_s: Floats  # in order, and at least one
    ratings: Floats
    condition: str | None = None
    rider: Rider = field(default_factory=Rider)
    last_rating_where: str = ""


@dataclass(frozen=True)
class Study:
    scale: Scale
    sessions: list[Session]
    warnings: Notices = field(default_factory=Notices)

    @property
    def people(self) -> list[str]:
        return _distinct(session.person for session in self.sessions)

    @property
    def conditions(self) -> list[str]:
        """The first is the reference."""
        return _distinct(session.condition for session in self.sessions if session.condition)


def _distinct(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))
