"""The pictures of `saccule validate --plots`."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import rankdata

from saccule_engine.sickness.constants import fitted
from saccule_engine.validation.human_data import Observations
from saccule_engine.validation.population_fit import sine_percent
from saccule_engine.validation.ratings import Ratings
from saccule_engine.validation.sessions import SessionScores
from saccule_engine.validation.virtual import VrScores
from saccule_engine.validation.vomiting import Validation

_PANELS = {
    "saccule": "Saccule, fit",
    "saccule_held_out": "Saccule, held out",
    "svc": "SVC In1",
    "iso2631": "ISO 2631-1",
}


def draw_vomiting(found: Validation, folder: Path) -> None:
    _surface(found.observed).savefig(folder / "msi_surface.png", dpi=110)
    _against_observed(found).savefig(folder / "predicted_against_observed.png", dpi=110)


def draw_ratings(ratings: Ratings, sessions: SessionScores, seen: VrScores, folder: Path) -> None:
    """Only means over people are drawn: the ratings themselves are not ours to publish."""
    _sessions(sessions).savefig(folder / "misc_over_time.png", dpi=110)
    _virtual(ratings, seen).savefig(folder / "vr_ratings.png", dpi=110)


def _sessions(scores: SessionScores) -> Figure:
    figure = Figure(figsize=(10, 3), layout="constrained")
    peaks = sorted({session.peak_m_s2 for session, *_ in scores.courses})
    minutes = np.arange(-10, 15.1, 0.5)
    panels = figure.subplots(1, len(peaks), sharey=True)
    for axes, peak in zip(panels, peaks, strict=True):
        said, misc, low, high = np.nanmean(
            [
                [
                    np.interp(
                        60 * minutes + s.motions_s[0][1], s.time_s, each, left=0, right=np.nan
                    )
                    for each in (s.misc, *ours)
                ]
                for s, *ours in scores.courses
                if s.peak_m_s2 == peak
            ],
            axis=0,
        )
        axes.fill_between(minutes, low, high, alpha=0.2, label="Mean 90 % band")
        axes.plot(minutes, misc, label="Saccule, held out")
        axes.plot(minutes, said, "k.", markersize=4, label="Mean rating")
        axes.set(title=f"{peak:g} m/s^2", xlabel="Minutes from the motion's stop", ylim=(0, 10))
    panels[0].set_ylabel("MISC")
    panels[0].legend(fontsize=8, loc="upper right")
    return figure


def _virtual(ratings: Ratings, scores: VrScores) -> Figure:
    figure = Figure(figsize=(10, 3.2), layout="constrained")
    ride, clips = figure.subplots(1, 2, width_ratios=[3, 2])
    ride.plot(ratings.vr_ride.time_s, scores.ride_fms, label="Saccule, each fifth held out")
    ride.plot(ratings.vr_ride.time_s, ratings.vr_ride.mean_fms, "k.", label="Mean of 113 people")
    ride.set(title="The ride", xlabel="Seconds", ylabel="FMS")
    ride.legend(fontsize=8)
    clips.scatter(scores.clip_ranks, rankdata([c.discomfort for c in ratings.clips]), s=14)
    clips.set(title="The clips", xlabel="Rank of fms_mean, held out", ylabel="Rank of discomfort")
    return figure


def _surface(observed: Observations) -> Figure:
    frequency_hz, rms_g = np.meshgrid(np.geomspace(0.05, 1, 120), np.geomspace(0.02, 0.7, 120))
    grid = Observations(frequency_hz, rms_g, np.full_like(rms_g, 120), np.zeros_like(rms_g))
    figure = Figure(figsize=(7.5, 4.6), layout="constrained")
    axes = figure.subplots()
    percent = sine_percent(fitted(), grid)
    levels = [0, 1, 5, 10, 20, 35, 50, 70, 100]
    filled = axes.contourf(frequency_hz, rms_g, percent, levels, cmap="YlOrRd", alpha=0.8)
    late = observed.take(np.flatnonzero(observed.minutes >= 115))
    for hz, g, seen in zip(late.frequency_hz, late.rms_g, late.vomited_percent, strict=True):
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0.5}
        axes.text(hz, g, f"{seen:.0f}", ha="center", va="center", fontsize=8, bbox=box)
    axes.set(xscale="log", yscale="log", xlabel="Frequency, Hz", ylabel="Vertical rms, g")
    for axis, ticks in (
        (axes.xaxis, [0.05, 0.1, 0.2, 0.5, 1]),
        (axes.yaxis, [0.02, 0.05, 0.1, 0.2, 0.5]),
    ):
        axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
        axis.set_ticks([], minor=True)
    axes.set_title("MSI after 2 h (closed form); boxes are the observed percentages")
    figure.colorbar(filled, label="MSI, %")
    return figure


def _against_observed(found: Validation) -> Figure:
    figure = Figure(figsize=(10, 3), layout="constrained")
    panels = figure.subplots(1, len(_PANELS), sharey=True)
    for axes, (model, title) in zip(panels, _PANELS.items(), strict=True):
        axes.plot([0, 85], [0, 85], color="grey", linewidth=0.8)
        axes.scatter(found.observed.vomited_percent, found.predicted_percent[model], s=14)
        axes.set(xlabel="Observed, %", aspect="equal")
        axes.set_title(f"{title}: {found.rms_error(model)[0]:.1f} rms", fontsize=10)
    panels[0].set_ylabel("Predicted, %")
    return figure
