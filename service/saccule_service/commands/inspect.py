"""`saccule inspect`."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from saccule_engine.options import Options
from saccule_engine.results.report import account
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_service.commands import ride_files
from saccule_service.commands.display import clock, input_rows, show_rows
from saccule_service.commands.flags import from_flags
from saccule_service.commands.reading_flags import declared_from
from saccule_service.settings import Settings


def run(flags: Mapping[str, Any]) -> None:
    declared, settings = declared_from(flags), from_flags(Settings, {})

    def inspect(name: str, files: list[File]) -> None:
        ride = Source(declared, files).read(settings)
        read = account(ride.reading, Options())
        force = ride.motion.force
        mean, sd = force.mean(axis=0, dtype=float), force.std(axis=0, dtype=float)
        figures = {
            axis: {"mean": round(float(mean[at]), 3) + 0, "sd": round(float(sd[at]), 3)}
            for at, axis in enumerate("xyz")
        }
        duration_s = round(ride.reading.duration_s, 3)
        if flags["as_json"]:
            found = {"input": read["input"], "warnings": read["warnings"], "force": figures}
            print(json.dumps({"duration_s": duration_s, **found}))
            return
        spread = ", ".join(f"{axis} {f['mean']:.2f} ± {f['sd']:.2f}" for axis, f in figures.items())
        rows = [("Duration", clock(duration_s)), ("Force, m/s^2", spread), *input_rows(read)]
        rows += _evidence_rows(read["input"])
        show_rows(name, rows)

    rides = ride_files.find_rides([Path(p) for p in flags["files"]], together=flags["together"])
    if not ride_files.for_each_ride(rides, declared, settings, inspect):
        raise SystemExit(1)


def _evidence_rows(taken: Mapping[str, Any]) -> list[tuple[str, str]]:
    rows = [("Usable", f"{100 * taken['usable_share']:.1f} % of the time")]
    for name, why in taken["evidence"].items():
        value = f" is {json.dumps(taken[name])}" if taken.get(name) is not None else ""
        rows.append(("Evidence", f"{name}{value}: {why}"))
    return rows
