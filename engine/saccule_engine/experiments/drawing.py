"""An experiment's panels as one picture. It needs the plot extra."""

import math

from matplotlib.figure import Figure

from saccule_engine.experiments.findings import Panel


def draw(panels: list[Panel], title: str) -> Figure:
    rows = math.ceil(len(panels) / 3)
    columns = math.ceil(len(panels) / rows)
    figure = Figure(figsize=(4.8 * columns, 3.5 * rows), layout="constrained")
    figure.suptitle(title)
    for place, panel in enumerate(panels, 1):
        axes = figure.add_subplot(rows, columns, place)
        for curve in panel.curves:
            style = "o" if curve.is_points else "-"
            axes.plot(curve.x, curve.y, style, label=curve.label, markersize=3.5, linewidth=1.2)
        axes.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
        if panel.log_x:
            axes.set_xscale("log")
        if panel.log_y:
            axes.set_yscale("log")
        axes.legend(fontsize=8)
    return figure
