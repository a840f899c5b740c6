"""Hold the spiking pipeline to people's ratings in VR, and to published results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation
from scipy.stats import rankdata, spearmanr

from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.ratings import Clip, VrRide
from saccule_engine.validation.rides import (
    Arrays,
    along,
    clock,
    posed,
    result_of,
    ride_of,
    sine,
    windows_of,
)
from saccule_engine.validation.scenes import walking
from saccule_engine.validation.sight_fit import fit_sight

_FOLDS = 5
_PLAIN = {
    "angular_speed": "rms angular speed",
    "angular_acceleration": "rms angular acceleration",
    "acceleration": "rms acceleration",
}


@dataclass(frozen=True)
class VrScores:
    figures: list[Figure]
    clip_ranks: Floats  # held out
    ride_fms: Floats  # held out


def score_vr(clips: list[Clip], ride: VrRide) -> VrScores:
    """Each fit leaves out a fifth of the clips' paths, or one fifth of the ride in one block."""
    paths = sorted({clip.path for clip in clips})
    clip_folds = np.array([paths.index(clip.path) % _FOLDS for clip in clips])
    blocks = np.arange(len(ride.time_s)) * _FOLDS // len(ride.time_s)
    ticks = np.round(ride.time_s / TICK_S).astype(int) - 1
    clip_ranks, ride_fms = np.zeros(len(clips)), np.zeros(len(blocks))
    for fold in range(_FOLDS):
        model = fit_sight(fitted(), [clips[at] for at in np.flatnonzero(clip_folds != fold)], ride)
        ranks = rankdata([_fms(clip.camera, model).mean() for clip in clips])
        clip_ranks[clip_folds == fold] = ranks[clip_folds == fold]  # each fit has its own scale
        model = fit_sight(fitted(), clips, ride, blocks != fold)
        ride_fms[blocks == fold] = _fms(ride.camera, model)[ticks[blocks == fold]]

    def rank(scores: Any) -> float:
        return float(spearmanr(scores, [clip.discomfort for clip in clips]).statistic)

    def error(fms: Any) -> float:
        return float(np.sqrt(np.mean((fms - ride.mean_fms) ** 2)))

    fitted_means = [_summary(None, clip.camera)["vr"]["fms_mean"] for clip in clips]
    plain = [_plain_squares(clip.camera) for clip in clips]
    so_far = {
        name: np.interp(
            ride.time_s,
            ride.camera["time_s"][1:],
            np.sqrt(np.cumsum(each) / np.arange(1, len(each) + 1)),
        )
        for name, each in _plain_squares(ride.camera).items()
    }
    figures = [
        Figure(
            "clips",
            "Clips: rank correlation of fms_mean with discomfort",
            rank(fitted_means),
            "fit",
        ),
        Figure(
            "clips_held_out", "The same, with whole paths left out", rank(clip_ranks), "held out"
        ),
        *(
            Figure(
                f"clips_{name}",
                f"  {title}",
                rank([each[name].mean() for each in plain]),
                "baseline",
            )
            for name, title in _PLAIN.items()
        ),
        Figure(
            "ride", "The ride: rms error of FMS", error(_fms(ride.camera, fitted())[ticks]), "fit"
        ),
        Figure(
            "ride_held_out", "The same, with whole blocks left out", error(ride_fms), "held out"
        ),
    ]
    for name, series in (so_far | {"time": ride.time_s}).items():
        line = np.polyval(np.polyfit(series, ride.mean_fms, 1), series)
        what = (
            f"  The best line in {f'{_PLAIN[name]} so far' if name in _PLAIN else 'elapsed time'}"
        )
        figures.append(Figure(f"ride_{name}", what, error(line), "baseline"))
    vomited = _summary(None, ride.camera)["msi_percent"]
    figures.append(Figure("ride_vomiting", "The ride: vomiting, %", vomited, "assumption"))
    return VrScores(figures, clip_ranks, ride_fms)


def made_up_scenes() -> Iterator[Figure]:
    walk_s = clock(1200)
    prompt, late = (_summary(walking(walk_s), walking(walk_s - lag_s)) for lag_s in (0, 0.15))
    yield Figure(
        "walking",
        "20 min of walking about a room: nausea, %",
        prompt["nausea_percent"],
        "assumption",
    )
    added = late["vr"]["fms_mean"] - prompt["vr"]["fms_mean"]
    yield Figure(
        "walking_late", "The same: what 150 ms of lag adds to fms_mean", added, "not fitted"
    )

    time_s = clock(300)
    still, yaw = np.zeros((len(time_s), 3)), np.radians(time_s)

    def fms_mean(position: Floats, turn: Floats) -> float:
        camera = posed(time_s, position, Rotation.from_rotvec(turn))
        return float(_summary(None, camera)["vr"]["fms_mean"])

    for rate in (0, 15, 30, 60):
        found = fms_mean(still, along("z", rate * yaw))
        yield Figure(
            f"yaw_{rate}", f"fms_mean over 5 min: steady yaw at {rate} deg/s", found, "not fitted"
        )
    found = fms_mean(still, along("z", np.radians(30) * np.floor(time_s)))
    yield Figure("snap_turns", "  a snap turn of 30 degrees each second", found, "assumption")
    swing = np.radians(60) * np.arcsin(sine(time_s, 1 / 8, 1.0)) / (np.pi / 2)  # at 30 deg/s
    for name, axis in {"roll": "x", "pitch": "y", "yaw": "z"}.items():
        found = fms_mean(still, along(axis, swing))
        yield Figure(f"swing_{name}", f"  a swing of 60 degrees in {name}", found, "not fitted")
    both = Rotation.from_euler("YX", np.outer(60 * yaw, [1, 1])).as_rotvec()
    yield Figure(
        "pitch", "  steady pitch at 60 deg/s", fms_mean(still, along("y", 60 * yaw)), "not fitted"
    )
    yield Figure("pitch_and_roll", "  the same with roll", fms_mean(still, both), "not fitted")
    rates_hz = [0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1.6]
    scores = [
        fms_mean(along("x", sine(time_s, hz, 2 / (2 * np.pi * hz))), still) for hz in rates_hz
    ]
    what = "Seen fore-aft motion of one peak speed is worst at, Hz"
    yield Figure("worst_hz", what, rates_hz[int(np.argmax(scores))], "not fitted")


def _summary(head: Arrays | None, camera: Arrays) -> Any:
    return result_of(ride_of(head, camera))["summary"]


def _fms(camera: Arrays, model: Calibration) -> Floats:
    return windows_of(ride_of(None, camera), TICK_S, model)["fms"].astype(np.float64)


def _plain_squares(camera: Arrays) -> dict[str, Floats]:
    motion = ride_of(camera).motion
    force, spin, gravity = np.hsplit(motion.values.astype(np.float64), 3)
    series = (
        spin[1:],
        np.diff(spin, axis=0) / np.diff(motion.time_s)[:, None],
        (force - gravity)[1:],
    )
    return {name: (each**2).sum(axis=1) for name, each in zip(_PLAIN, series, strict=True)}
