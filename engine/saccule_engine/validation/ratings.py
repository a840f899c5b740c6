"""Individual people's ratings, from a folder that the user gives. None is in the repository."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError

_FADE_S = 10.0
_POSE_COLUMNS = {f"position.{axis}": f"pos_{axis}" for axis in "xyz"} | {
    f"orientation.{axis}": f"q{axis}" for axis in "wxyz"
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


def read_ratings(folder: Path) -> Ratings:
    folder = folder / "people" if (folder / "people").is_dir() else folder
    try:
        clips = [
            Clip(
                row["path"],
                -float(row["comfort"]),
                _camera(folder / f"vr_clips/clips/{row['clip']}.csv"),
            )
            for row in _rows(folder / "vr_clips/ratings.csv")
        ]
        means = _columns(_rows(folder / "vr_ride/mean_fms.csv"), "time_s", "mean_fms")
        ride = VrRide(_camera(folder / "vr_ride/camera.csv"), *means)
        return Ratings(folder, _sessions(folder / "fore_aft"), clips, ride)
    except (OSError, KeyError, ValueError, TypeError) as error:
        raise InputError(
            "bad_data",
            f"The ratings cannot be read ({type(error).__name__}: {error}). The folder must hold "
            "fore_aft/, vr_clips/ and vr_ride/, as docs/validation.md describes.",
        ) from None


def _sessions(folder: Path) -> list[Session]:
    said = defaultdict(list)
    for row in _rows(folder / "ratings.csv"):
        said[row["person"], float(row["peak_m_s2"])].append(row)
    sessions = []
    for row in _rows(folder / "sessions.csv"):
        who, spells = (row["person"], float(row["peak_m_s2"])), [(0.0, float(row["stop_s"]))]
        if row["restart_s"]:
            spells.append((float(row["restart_s"]), float(row["second_stop_s"])))
        sessions.append(Session(*who, spells, *_columns(said[who], "time_s", "misc")))
    return sessions


def _camera(path: Path) -> dict[str, Floats]:
    columns = _columns(_rows(path), "time_s", *_POSE_COLUMNS.values())
    return dict(zip(["time_s", *_POSE_COLUMNS], columns, strict=True))


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def _columns(rows: list[dict[str, str]], *names: str) -> list[Floats]:
    if not rows:
        raise ValueError("a table or a session has no rows")
    return [np.array([float(row[name]) for row in rows]) for name in names]
