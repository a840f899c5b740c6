"""The rider and the calibration, from a command's flags and the files that they name."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import orjson

from saccule_engine.core.errors import InputError
from saccule_engine.sickness.rider import Profile
from saccule_service.calibration_file import read_calibration
from saccule_service.commands.display import printable
from saccule_service.commands.flags import fail
from saccule_service.schemas.parsing import parse


def rider_from(flags: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of `options.rider` that flags have set."""
    named = ("view", "cues", "self_moved", "susceptibility_percentile", "mssq", "condition")
    rider = {name: flags[name] for name in named if flags.get(name) is not None}
    if flags["head_offset_m"] is not None:
        rider["head_offset_m"] = _numbers(flags["head_offset_m"], 3, "--head-offset-m takes X,Y,Z")
    if flags.get("ratings"):
        pairs = [
            _numbers(each, 2, "--rating takes SECONDS=MISC, as in 300=2", "=")
            for each in flags["ratings"]
        ]
        rider["ratings"] = [{"time_s": time_s, "misc": misc} for time_s, misc in pairs]
    if flags["profile"]:
        try:
            rider["profile"] = parse(Profile, Path(flags["profile"]).read_bytes(), "--profile")
        except (OSError, InputError) as error:
            fail(printable(f"The profile cannot be used. {error}"), 2)
    return rider


def calibration_from(flags: Mapping[str, Any]) -> dict[str, Any]:
    """`options.calibration`, if --calibration names a file."""
    if not flags.get("calibration"):
        return {}
    try:
        return {"calibration": read_calibration(Path(flags["calibration"]))}
    except ValueError as error:
        fail(printable(f"--calibration: {error}."), 2)


def save_profile(path: Path, profile: object) -> None:
    try:
        path.write_bytes(orjson.dumps(profile, option=orjson.OPT_INDENT_2) + b"\n")
    except OSError as error:
        fail(printable(f"Cannot write {path}: {error.strerror}."))


def _numbers(text: str, count: int, usage: str, separator: str = ",") -> list[float]:
    try:
        numbers = [float(word) for word in text.split(separator)]
    except ValueError:
        numbers = []
    if len(numbers) != count:
        fail(f"{usage}.", 2)
    return numbers
