"""`saccule validate`."""

import json
from pathlib import Path

import numpy as np
from rich.console import Console
from rich.table import Table

from saccule_engine.validation.vomiting import MODELS, Validation, validate
from saccule_service.commands.flags import fail, plot_folder


def run(*, as_json: bool, plots: Path | None) -> None:
    folder = plot_folder(plots) if plots else None
    with Console(stderr=True).status("Simulating each condition of the human data"):
        found = validate()
    if folder:
        from saccule_service.commands import validation_plots

        try:
            validation_plots.draw(found, folder)
        except OSError as error:
            fail(f"Cannot write the pictures: {error}.")
    if as_json:
        print(json.dumps(_as_json(found), indent=2))
        return
    table = Table("Model", "rms error, points", "Points", box=None)
    for model, description in MODELS.items():
        error_points, count = found.rms_error(model)
        table.add_row(description, f"{error_points:.1f}", str(count))
    Console().print(table)


def _as_json(found: Validation) -> dict[str, object]:
    columns = vars(found.observed) | found.predicted_percent
    return {
        "rms_error_points": {model: round(found.rms_error(model)[0], 2) for model in MODELS},
        "points": [
            {
                name: round(float(v), 4)
                for name, v in zip(columns, row, strict=True)
                if np.isfinite(v)
            }
            for row in zip(*columns.values(), strict=True)
        ],
    }
