"""Show why a ride failed, with a whole command for each reading that it allows."""

import json
import shlex
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from saccule_engine.core.errors import InputError
from saccule_service.commands.display import printable
from saccule_service.commands.flags import in_flags, words_for
from saccule_service.commands.reading_flags import READING_FLAGS, as_flags
from saccule_service.commands.ride_files import RideFiles

_OUTPUTS = ("report", "geojson")


class Questions:
    """With `is_one_of_many`, a command reads just the failed ride, and overwrites no output."""

    def __init__(self, command: str, flags: Mapping[str, Any], *, is_one_of_many: bool) -> None:
        self._command, self._flags, self._is_one_of_many = command, flags, is_one_of_many
        self._shown: list[list[str]] = []
        self.count = 0

    def show(self, ride: RideFiles, error: InputError, motion: Mapping[str, Any]) -> None:
        """`motion` is what the flags declared."""
        self.count += 1
        print(printable(f"saccule: {ride.name}: {in_flags(str(error))}"), file=sys.stderr)
        is_of_camera = str(error).startswith("virtual_motion:")
        choices = error.choices or []
        commands = [self._line(ride, motion, each["motion"], is_of_camera) for each in choices]
        if commands not in self._shown:  # a fleet's vehicles all ask the same
            self._shown.append(commands)
            for choice, command in zip(choices, commands, strict=True):
                print(f"  {printable(choice['label'])}:\n    {command}", file=sys.stderr)

    def _line(
        self, ride: RideFiles, given: Mapping[str, Any], chosen: Mapping[str, Any], of_camera: bool
    ) -> str:
        flags = {name: value for name, value in self._flags.items() if name not in READING_FLAGS}
        paths = flags.pop("files")
        if self._is_one_of_many:
            paths = ride.paths
            flags |= dict.fromkeys(_OUTPUTS) | {"together": len(paths) > 1}
        if ride.head_paths and "virtual_file" in flags:
            paths = ride.head_paths
            flags |= {"virtual": False, "virtual_file": ride.paths[0]}
        if flags.get("virtual_file"):  # the answer is about one of the two files alone
            of_scene = flags.get("virtual_motion") or json.dumps(given)
            flags["virtual_motion"] = json.dumps(chosen) if of_camera else of_scene
            chosen = given if of_camera else chosen
        if len(styles := self._flags.get("style") or ()) > 1:
            flags["style"] = styles
        words = [
            *(f"./{path}" if str(path).startswith("-") else str(Path(path)) for path in paths),
            *as_flags(chosen, self._flags),
            *(word for name, value in flags.items() for word in words_for(name, value)),
        ]
        return " ".join(["saccule", self._command, *map(_quoted, words)])


def _quoted(word: str) -> str:
    """Quote for a shell. A control character is spelled out, so that it cannot drive a terminal."""
    if word.isprintable():
        return shlex.quote(word)
    return "$'" + "".join(f"\\x{byte:02x}" for byte in word.encode(errors="surrogateescape")) + "'"
