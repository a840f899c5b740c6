"""Turn flags into validated models and back, and faults into one-line messages."""

import importlib.util
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel, ValidationError

from saccule_service.schemas.parsing import explain

Model = TypeVar("Model", bound=BaseModel)
_RENAMED = {"as_json": "--json", "ratings": "--rating", "columns": "--column"}
_NEGATED = {
    "includes_gravity": "--no-gravity",
    "includes_head": "--no-includes-head",
    "self_moved": "--passenger",
}
# A field that has a flag: with its path, in backticks, after "set", or by a name with "_".
_FIELD = re.compile(
    r"""(?<!\w)'[^']*'|"[^"]*"|(?P<verb>\b[Ss]et\ )?(?<![\w.-])`?
    (?:options\.rider\.|options\.|(?:motion\.)?driving\.|motion\.|(?<=`)|(?<=[Ss]et\ )|(?=[a-z]+_))
    (?P<name>sample_rate_hz|(?:time|acceleration|angular_velocity|position|speed)_unit|frame|topic
        |columns|where|includes_(?:gravity|head)|virtual_file|self_moved|head_offset_m|ratings|mssq
        |susceptibility_percentile|window_s|afferents|calibration|condition|style|top_speed_m_s|route)
    \b(?![.\[]\w)`?(?:\ to\ (?P<truth>true|false))?(?:\ \(--[a-z-]+\))?""",
    re.VERBOSE,
)


def fail(message: str, status: int = 1) -> NoReturn:
    print(f"saccule: {message}", file=sys.stderr)
    raise SystemExit(status)


def plot_folder(folder: Path) -> Path:
    """Checked before the work, so that none is lost."""
    if importlib.util.find_spec("matplotlib") is None:
        fail("Pictures need the plot extra. In the checkout, run: pip install '.[plot]'")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        fail(f"Cannot make {folder}: {error.strerror}.")
    return folder


def from_flags(model: type[Model], flags: Mapping[str, Any]) -> Model:
    """Flags that were not given are None, and leave the default or the environment to speak."""
    try:
        return model(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        fail(explain(error.errors()), 2)


def flag_for(name: str) -> str:
    return _RENAMED.get(name) or f"--{name.replace('_', '-')}"


def words_for(name: str, value: object) -> list[str]:
    """Return what to type so that a command's parameter has this value."""
    if isinstance(value, list | tuple):
        return [word for each in value for word in words_for(name, each)]
    if value is True:
        return [flag_for(name)]
    if value is False:
        return [_NEGATED[name]] if name in _NEGATED else []
    return [] if value is None else [flag_for(name), str(value)]


def in_flags(message: str) -> str:
    """Reword one of the API's messages for the terminal, which has flags in place of fields."""
    message = message.replace("virtual_motion: ", "The camera's path: ")
    return _FIELD.sub(_as_flag, message)


def _as_flag(found: re.Match[str]) -> str:
    if (name := found["name"]) is None:  # a user's own text, in quotes
        return found[0]
    if found["verb"] and found["truth"]:
        verb = "Use" if found["verb"].startswith("S") else "use"
        return " ".join([verb, *words_for(name, found["truth"] == "true")])
    truth = f" to {found['truth']}" if found["truth"] else ""
    return f"{found['verb'] or ''}{flag_for(name)}{truth}"
