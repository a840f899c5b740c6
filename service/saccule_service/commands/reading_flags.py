"""From the flags that say how to read a file to the API's `motion` part."""

from collections.abc import Mapping
from typing import Any

from saccule_engine.core.errors import quoted
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import QUANTITIES, ROLES
from saccule_service.commands.flags import fail, from_flags


def declared_from(flags: Mapping[str, Any]) -> DeclaredForFiles:
    given = {name: flags.get(name) for name in DeclaredForFiles.model_fields}
    given["where"] = dict(_pair(each, "--where") for each in flags["where"] or ()) or None
    columns: dict[str, str] = {}
    for role, names in (_pair(each, "--column") for each in flags["column"] or ()):
        if len(roles := _roles(role)) == 1:
            columns[role] = names
        elif len(roles) == len(names.split(",")):
            columns |= dict(zip(roles, names.split(","), strict=True))
        else:
            fail(f"--column {quoted(role)} needs {len(roles)} columns, separated by commas.", 2)
    return from_flags(DeclaredForFiles, given | {"columns": columns or None})


def _roles(text: str) -> tuple[str, ...]:
    """`position` stands for all its axes, and `orientation.xyzw` for these in this order."""
    quantity, _, axes = text.partition(".")
    if text in ROLES or not axes:
        return QUANTITIES.get(text, (text,))
    return tuple(f"{quantity}.{axis}" for axis in (axes.split(",") if "," in axes else axes))


def _pair(text: str, flag: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        fail(f"{flag} takes NAME=VALUE, but got {quoted(text)}.", 2)
    return name, value
