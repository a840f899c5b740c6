"""Request bodies, as httpx's arguments. Each is whole in memory, so a retry sends the same."""

import json
import os
import secrets
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from saccule.types import File

Body = dict[str, Any]
Encode = Callable[..., Body]
_LONG_ARRAY = 16  # a shorter one may be an option, such as a head's offset
_FIRST_TICKET = 2**52 + secrets.randbits(51)


def as_json(**fields: object) -> Body:
    """Fields that are None are left out."""
    content = _dumps({name: value for name, value in fields.items() if value is not None})
    return {"content": content.encode(), "headers": {"Content-Type": "application/json"}}


def with_arrays_apart(**fields: object) -> Body:
    """As `as_json`, for this process: a long array stays one, and a ticket stands in its place."""
    arrays: dict[float, Any] = {}

    def plain(value: Any) -> object:
        if getattr(value, "ndim", 0) == 1 and len(value) >= _LONG_ARRAY:
            import numpy as np

            array = np.asarray(value)
            if array.dtype.kind in "fiu" and not np.ma.isMA(value) and np.isfinite(array).all():
                arrays[ticket := _FIRST_TICKET + len(arrays)] = array.astype(np.float64)
                return [ticket]
        return _plain(value)

    given = {name: value for name, value in fields.items() if value is not None}
    return {"content": json.dumps(given, default=plain).encode(), "arrays": arrays}


def as_form(files: Mapping[str, Sequence[File]], **parts: object) -> Body:
    return {
        "files": [(part, upload) for part, each in files.items() for upload in _read(each)],
        "data": {name: _dumps(value) for name, value in parts.items() if value is not None},
    }


def _read(files: Sequence[File]) -> list[tuple[str, bytes]]:
    """Names keep the folders that differ, by which the server tells one ride from another."""
    given = [file if isinstance(file, tuple) else _absolute(file) for file in files]
    folders = [file.parent for file in given if isinstance(file, Path)]
    root = os.path.commonpath(folders) if folders else ""
    uploads = []
    for file in given:
        if isinstance(file, tuple):
            uploads.append(file)
            continue
        for path in _inside(file) if file.is_dir() else [file]:
            name = path.relative_to(root).as_posix().encode(errors="replace").decode()
            uploads.append((name, path.read_bytes()))
    return uploads


def _absolute(file: object) -> Path:
    if not isinstance(file, str | os.PathLike):
        raise TypeError(
            f"A file is a path or (name, bytes), not {type(file).__name__}. Give each file as an "
            "argument of its own, and samples by keyword."
        )
    return Path(os.path.normpath(Path(file).absolute()))  # `resolve` would rename a link


def _inside(folder: Path) -> list[Path]:
    found = [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and path.suffix != ".md"
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    if not found:
        raise FileNotFoundError(f"There are no files in {folder}. Name a folder of recordings.")
    return found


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
