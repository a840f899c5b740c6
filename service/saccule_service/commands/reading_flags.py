"""From the flags that say how to read a file to the API's `motion` part, and back."""

import json
from collections.abc import Mapping
from typing import Any

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import QUANTITIES, ROLES
from saccule_service.commands.flags import fail, from_flags, words_for
from saccule_service.schemas.parsing import parse

_DRIVING = ("style", "top_speed_m_s", "route")
READING_FLAGS = (*DeclaredForFiles.model_fields, *_DRIVING, "column", "motion")


def declared_from(flags: Mapping[str, Any], style: str | None = None) -> DeclaredForFiles:
    whole = part_from(flags.get("motion") or "{}", "--motion")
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
    given["columns"] = whole.get("columns", {}) | columns or None
    if driving := _present({name: flags.get(name) for name in _DRIVING} | {"style": style}):
        given["driving"] = whole.get("driving", {}) | driving
    return from_flags(DeclaredForFiles, whole | _present(given))


def declared_by_style(flags: Mapping[str, Any]) -> dict[str | None, DeclaredForFiles]:
    """One way to read the files for each --style. The key is None unless there are several."""
    styles = list(dict.fromkeys(flags.get("style") or [None]))
    return {style if styles[1:] else None: declared_from(flags, style) for style in styles}


def part_from(text: str, flag: str) -> dict[str, Any]:
    try:
        return parse(DeclaredForFiles, text, flag).model_dump(exclude_none=True)
    except InputError as error:
        fail(str(error), 2)


def as_flags(motion: Mapping[str, Any], known: Mapping[str, Any]) -> list[str]:
    """Return the words that declare `motion`, for a command that has the `known` flags."""
    words, rest = [], {}
    for name, value in motion.items():
        if name in ("columns", "where") and not any("=" in key for key in value):
            flag = name.removesuffix("s")
            words += words_for(flag, [f"{key}={each}" for key, each in value.items()])
        elif name in known and not isinstance(value, dict | list):
            words += words_for(name, value)
        else:
            rest[name] = value
    return words + words_for("motion", json.dumps(rest) if rest else None)


def _present(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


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
