"""How kernels are compiled, and where their machine code is kept."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from platformdirs import user_cache_path

from engine.version import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# No "reassoc": a sum's rounding must not depend on where a chunk is cut.
_FAST_MATH = {"nnan", "ninf", "nsz", "contract"}


def _cache_folder() -> str | None:
    """A writable folder named by the source, since numba misses edits in other files."""
    base = Path(os.environ.get("SACCULE_KERNEL_CACHE_DIR") or user_cache_path("saccule"))
    folder = base / f"kernels-{source_digest()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return str(folder)


_CACHE_FOLDER = _cache_folder()
if _CACHE_FOLDER:
    numba.config.CACHE_DIR = _CACHE_FOLDER


@contextlib.contextmanager
def compiling_alone() -> Iterator[None]:
    """Of the workers that start together, one compiles and the others load its kernels."""
    if _CACHE_FOLDER is None or sys.platform == "win32" or (Path(_CACHE_FOLDER) / "warm").exists():
        yield
        return
    import fcntl

    with (Path(_CACHE_FOLDER) / "lock").open("w") as lock:
        with contextlib.suppress(OSError):  # a network drive may have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
        (Path(_CACHE_FOLDER) / "warm").touch()


def kernel(function: Function) -> Function:
    """Compile a function of arrays. It checks neither bounds nor NaN: validate first."""
    compile_ = numba.njit(
        cache=_CACHE_FOLDER is not None, nogil=True, fastmath=_FAST_MATH, error_model="numpy"
    )
    return cast(Function, compile_(function))


def inline(function: Function) -> Function:
    """Compile a helper into the kernels that call it, so that their loops stay vector code."""
    compile_ = numba.njit(forceinline=True, fastmath=_FAST_MATH, error_model="numpy")
    return cast(Function, compile_(function))
