"""`saccule inspect`."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from saccule_engine.options import Options
from saccule_engine.results.report import account
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.source import Source
from saccule_service.commands import ride_files
from saccule_service.commands.display import clock, input_rows, show_rows
from saccule_service.commands.flags import from_flags
from saccule_service.commands.questions import Questions
from saccule_service.commands.reading_flags import declared_by_style
from saccule_service.settings import Settings


def run(flags: Mapping[str, Any]) -> None:
    declared, settings = next(iter(declared_by_style(flags).values())), from_flags(Settings, {})
    motion = declared.model_dump(exclude_none=True)

    def inspect(given: ride_files.RideFiles) -> None:
        source = Source(declared, given.files)
        if flags.get("virtual") or "includes_head" in motion:
            source = Source(DeclaredForFiles(), virtual=source)
        ride = source.read(settings)
        read = account(ride.reading, Options())
        first = 3 * ride.reading.layout.index("scene_force" if source.virtual else "force")
        force = ride.motion.values[:, first : first + 3]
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
        show_rows(given.name, rows)

    found = ride_files.find_rides([Path(p) for p in flags["files"]], together=flags["together"])
    rides = [ride_files.RideFiles(name, paths) for name, paths in found.items()]
    questions = Questions("inspect", flags, is_one_of_many=len(rides) > 1)
    ride_files.for_each_ride(
        rides, declared, settings, inspect, lambda ride, error: questions.show(ride, error, motion)
    )
    if questions.count:
        raise SystemExit(1)


def _evidence_rows(taken: Mapping[str, Any]) -> list[tuple[str, str]]:
    rows = [("Usable", f"{100 * taken['usable_share']:.1f} % of the time")]
    for name, why in taken["evidence"].items():
        value = f" is {json.dumps(taken[name])}" if taken.get(name) is not None else ""
        rows.append(("Evidence", f"{name}{value}: {why}"))
    return rows
