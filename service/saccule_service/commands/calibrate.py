"""`saccule calibrate`."""

import json
from pathlib import Path

from rich.console import Console
from rich.table import Table

from saccule_engine.sickness.constants import CALIBRATION_FILE
from saccule_engine.validation.calibration import FROM_RATINGS, calibrate
from saccule_service.commands.flags import fail
from saccule_service.commands.validate import ratings_in


def run(*, as_json: bool, write: bool, data: Path | None) -> None:
    installed = json.loads(CALIBRATION_FILE.read_text())
    calibration = calibrate(ratings_in(data))
    text = json.dumps(calibration, indent=2)
    if write:
        try:
            CALIBRATION_FILE.write_text(text + "\n")
        except OSError as error:
            fail(f"Cannot write the constants: {error}. Run this in a checkout.")
    if as_json:
        print(text)
        return
    console = Console()
    for group, figures in calibration.items():
        table = Table(group.replace("_", " "), "refitted", "installed", box=None)
        for name, value in figures.items():
            table.add_row(name, str(value), str(installed.get(group, {}).get(name, "")))
        console.print(table, "")
    if data is None:
        console.print(f"With no --data, these were not refitted: {FROM_RATINGS}.")
    console.print("Written." if write else "Nothing was written; --write installs the new fit.")
