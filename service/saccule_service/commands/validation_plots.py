"""The pictures of `saccule validate --plots`."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from saccule_engine.sickness.constants import fitted
from saccule_engine.sickness.human_data import Observations
from saccule_engine.validation.calibration import sine_percent
from saccule_engine.validation.vomiting import Validation

_PANELS = {
    "saccule": "Saccule, fit",
    "saccule_held_out": "Saccule, held out",
    "svc": "SVC In1",
    "iso2631": "ISO 2631-1",
}


def draw(found: Validation, folder: Path) -> None:
    _surface(found.observed).savefig(folder / "msi_surface.png", dpi=110)
    _against_observed(found).savefig(folder / "predicted_against_observed.png", dpi=110)


def _surface(observed: Observations) -> Figure:
    frequency_hz, rms_g = np.meshgrid(np.geomspace(0.05, 1, 120), np.geomspace(0.02, 0.7, 120))
    grid = Observations(frequency_hz, rms_g, np.full_like(rms_g, 120), np.zeros_like(rms_g))
    figure = Figure(figsize=(7.5, 4.6), layout="constrained")
    axes = figure.subplots()
    percent = sine_percent(fitted().vertical, fitted().people, grid)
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
