"""Individual people's ratings, from a folder that the user gives. None is in the repository."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.study import sessions as study
from saccule_engine.study.folders import Place
from saccule_engine.study.reader import read_study
from saccule_engine.study.sessions import RideSource, Study
from saccule_engine.study.sheets import Row, Sheet
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.ride import Ride
from saccule_engine.validation.human_data import FORE_AFT_HZ
from saccule_engine.validation.rides import along, clock, ride_of, sensed, sine

_FADE_S = 10.0
_SETS = ("fore_aft", "vr_clips", "vr_ride")
_CAMERA_COLUMNS = {
    "time_s": "time_s",
    **{f"position.{axis}": f"pos_{axis}" for axis in "xyz"},
    **{f"orientation.{axis}": f"q{axis}" for axis in "wxyz"},
}


@dataclass(frozen=True)
class Session:
    """One person in one fore-aft sine, with a rest in between."""

    person: str
    peak_m_s2: float
    motions_s: list[tuple[float, float]]  # when each spell of motion began and ended
    time_s: Floats
    misc: Floats

    def peaks(self, time_s: Floats) -> Floats:
        fades = [np.minimum(time_s - begin, end - time_s) for begin, end in self.motions_s]
        return np.asarray(self.peak_m_s2 * np.clip(np.max(fades, axis=0) / _FADE_S, 0, 1))

    def in_a_study(self) -> study.Session:
        """The trial published no recordings, so the motion is made from its description."""

        def ride() -> Ride:
            time_s = clock(self.time_s[-1] + 1)
            return ride_of(
                sensed(time_s, along("x", sine(time_s, FORE_AFT_HZ, self.peaks(time_s))))
            )

        name = f"{self.person} at {self.peak_m_s2:g} m/s^2"
        return study.Session(name, self.person, RideSource(name, ride), self.time_s, self.misc)

    def had_nausea_by(self, minutes: float) -> bool:
        until_s = min(60 * minutes, self.motions_s[0][1])
        return bool(np.any(self.misc[self.time_s <= until_s] >= 6))


@dataclass(frozen=True)
class Clip:
    path: str  # clips with one path differ mainly in scenery
    discomfort: float
    camera: dict[str, Floats]


@dataclass(frozen=True)
class VrRide:
    camera: dict[str, Floats]
    time_s: Floats
    mean_fms: Floats


@dataclass(frozen=True)
class Ratings:
    folder: Path
    sessions: list[Session]
    clips: list[Clip]
    vr_ride: VrRide
    vr_conditions: Study | None


def read_ratings(folder: Path) -> Ratings:
    """Only vr_conditions/ has a study's own columns. The other sets keep their released ones."""
    folder = folder / "people" if (folder / "people").is_dir() else folder
    if missing := [name for name in _SETS if not (folder / name).is_dir()]:
        raise InputError(
            "bad_data",
            f"There is no {missing[0]}/. The folder must hold fore_aft/, vr_clips/ and vr_ride/, "
            "as docs/validation.md describes. For a study of your own, use `saccule study`.",
        )
    fore_aft, clips, ride, overlays = (folder / name for name in (*_SETS, "vr_conditions"))
    means = _sheet(ride, "mean_fms", "time_s", "mean_fms")
    return Ratings(
        folder,
        _sessions(fore_aft),
        [
            Clip(
                row.required("path"),
                -row.required_number("comfort"),
                _camera(clips / "clips", row.required("clip").lower()),
            )
            for row in _sheet(clips, "ratings", "clip", "path", "comfort").rows
        ],
        VrRide(_camera(ride, "camera"), means.numbers("time_s"), means.numbers("mean_fms")),
        read_study([overlays], DeclaredForFiles(), Limits()) if overlays.is_dir() else None,
    )


def _sessions(folder: Path) -> list[Session]:
    def whose(row: Row) -> tuple[str, float]:
        return row.required("person"), row.required_number("peak_m_s2")

    said = defaultdict(list)
    for row in _sheet(folder, "ratings", "person", "peak_m_s2", "time_s", "misc").rows:
        if (misc := row.number("misc", 0, 10)) is not None:
            said[whose(row)].append((row.required_number("time_s"), misc))
    sessions = []
    for row in _sheet(folder, "sessions", "person", "peak_m_s2", "stop_s").rows:
        spells = [(0.0, row.required_number("stop_s"))]
        if restart_s := row.number("restart_s"):
            spells.append((restart_s, row.required_number("second_stop_s")))
        if whose(row) not in said:
            raise row.error("The session has no ratings. Remove it.")
        sessions.append(Session(*whose(row), spells, *np.array(said[whose(row)]).T.copy()))
    return sessions


def _camera(folder: Path, stem: str) -> dict[str, Floats]:
    sheet = _sheet(folder, stem, *_CAMERA_COLUMNS.values())
    return {role: sheet.numbers(column) for role, column in _CAMERA_COLUMNS.items()}


def _sheet(folder: Path, stem: str, *columns: str) -> Sheet:
    return Place(folder).sheet(stem, [[column] for column in columns], Limits())
