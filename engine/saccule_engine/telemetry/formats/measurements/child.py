"""Run a library's reader in a process of its own, with caps on its memory and its time.

These libraries take a file's sizes and links on trust. A file that makes one of them swell, loop or
crash then ends only that process.
"""

import contextlib
import importlib
import importlib.util
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from saccule_engine.core.errors import InputError
from saccule_engine.core.stored_arrays import dump_arrays, load_arrays
from saccule_engine.telemetry.formats.file import Budget, Context, File, missing_extra, reading

Arrays = dict[str, np.ndarray]
Loader = Callable[[Path, list[str], Budget], tuple[Any, Arrays]]
"""From a file and the columns that the user names, to notes that suit JSON, and arrays."""

_SPARE_BYTES = 2**28
_COPIES = 4  # of the unpacked data, that a library may hold at one time
_BYTES_A_SECOND, _SPARE_S = 2**20, 60


def load_apart(
    loader: Loader, library: str, kind: str, extra: str, file: File, context: Context
) -> tuple[Any, Arrays]:
    if not importlib.util.find_spec(library):
        raise missing_extra(f"this {kind}", extra)
    named = [*(context.declared.columns or {}).values(), *(context.declared.where or {})]
    task = {"loader": [loader.__module__, loader.__name__], "library": library, "kind": kind}
    order = task | {"named": named, "limit": context.budget.limit, "left": context.budget.left}
    with tempfile.TemporaryDirectory(prefix="saccule-") as folder, reading(kind):
        Path(folder, "file").write_bytes(file.content)
        threads = dict.fromkeys(("OPENBLAS_NUM_THREADS", "NUMEXPR_MAX_THREADS"), "1")
        try:
            subprocess.run(
                [sys.executable, "-P", "-m", __name__, folder],
                input=orjson.dumps(order),
                env=os.environ
                | threads
                | {"TMPDIR": folder, "PYTHONPATH": os.pathsep.join(sys.path)},
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=_SPARE_S + len(file.content) / _BYTES_A_SECOND,
                check=True,
            )
        except subprocess.SubprocessError:
            raise ValueError(f"{library} crashed on it, or did not finish") from None
        notes = orjson.loads(Path(folder, "notes").read_bytes())
        if "error" in notes:
            raise InputError(*notes["error"])
        context.budget.spend(Path(folder, "arrays").stat().st_size)
        return notes["found"], load_arrays(Path(folder, "arrays").read_bytes())


def _cap(room_bytes: int, file_bytes: int) -> None:
    """Only Linux keeps to a cap on memory."""
    with contextlib.suppress(ImportError, OSError, ValueError):
        import resource

        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        for limit, most in {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_FSIZE: room_bytes,
            resource.RLIMIT_CPU: _SPARE_S + file_bytes // _BYTES_A_SECOND,  # if the parent is gone
            resource.RLIMIT_AS: held + room_bytes,
        }.items():
            resource.setrlimit(limit, (most, most))


def _serve(folder: Path, order: dict[str, Any]) -> None:
    sys.modules["sympy"] = None  # type: ignore[assignment]  # asammdf would run formulas with it
    importlib.import_module(order["library"])
    module, name = order["loader"]
    loader: Loader = getattr(importlib.import_module(module), name)
    budget, size = Budget(order["limit"]), (folder / "file").stat().st_size
    budget.left = order["left"]
    _cap(_SPARE_BYTES + _COPIES * (budget.left + size), size)
    try:
        with reading(order["kind"]):
            try:
                found, arrays = loader(folder / "file", list(map(str, order["named"])), budget)
                (folder / "arrays").write_bytes(dump_arrays(arrays))
            except MemoryError:
                budget.spend(budget.left + 1)
        notes = {"found": found}
    except InputError as error:
        notes = {"error": [error.code, str(error), error.columns]}
    (folder / "notes").write_bytes(orjson.dumps(notes))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]), orjson.loads(sys.stdin.buffer.read()))
