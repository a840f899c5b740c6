"""Request bodies, as httpx's arguments. Each is whole in memory, so a retry sends the same."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from saccule.types import File

Body = dict[str, Any]


def as_json(**fields: object) -> Body:
    """Fields that are None are left out."""
    content = _dumps({name: value for name, value in fields.items() if value is not None})
    return {"content": content.encode(), "headers": {"Content-Type": "application/json"}}


def as_form(files: Mapping[str, Sequence[File]], **parts: object) -> Body:
    return {
        "files": [(part, _read(file)) for part, each in files.items() for file in each],
        "data": {name: _dumps(value) for name, value in parts.items() if value is not None},
    }


def _read(file: File) -> tuple[str, bytes]:
    if isinstance(file, tuple):
        return file
    if not isinstance(file, str | os.PathLike):
        raise TypeError(
            f"A file is a path or (name, bytes), not {type(file).__name__}. Give each file as an "
            "argument of its own, and samples by keyword."
        )
    # With its folder, by which the server tells the files of one ride from those of another.
    path = Path(file)
    name = Path(path.parent.name, path.name).as_posix()
    return name.encode(errors="replace").decode(), path.read_bytes()


def _dumps(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), default=_plain)


def _plain(value: Any) -> object:
    """NumPy's arrays and pandas' series, without importing either."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence) and not isinstance(value, bytes):
        return list(value)
    raise TypeError(f"{type(value).__name__} cannot be sent as JSON. Give a list or an array.")
