"""Hold the spiking pipeline to people's ratings in VR."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.stats import rankdata, spearmanr

from saccule_engine.core.arrays import Floats
from saccule_engine.core.timebase import TICK_S
from saccule_engine.sickness.constants import Calibration, fitted
from saccule_engine.validation.figures import Figure
from saccule_engine.validation.ratings import Clip, VrRide
from saccule_engine.validation.rides import (
    Arrays,
    result_of,
    ride_of,
    windows_of,
)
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
