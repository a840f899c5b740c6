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

from saccule_engine.core.version import module_digest, source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

# No "reassoc": a sum's rounding must not depend on where a chunk is cut.
_FAST_MATH = {"nnan", "ninf", "nsz", "contract"}


def _cache_folder() -> Path | None:
    folder = Path(os.environ.get("SACCULE_KERNEL_CACHE_DIR") or user_cache_path("saccule"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


_CACHE_FOLDER = _cache_folder()


@contextlib.contextmanager
def compiling_alone() -> Iterator[None]:
    """Of the workers that start together, one compiles and the others load its kernels."""
    warm = _CACHE_FOLDER / f"warm-{source_digest()}" if _CACHE_FOLDER else None
    if warm is None or sys.platform == "win32" or warm.exists():
        yield
        return
    import fcntl

    with warm.with_name(f"lock-{source_digest()}").open("w") as lock:
        with contextlib.suppress(OSError):  # a network drive may have no locks
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield
        warm.touch()


def kernel(function: Function) -> Function:
    """Compile a function of arrays. It checks neither bounds nor NaN: validate first."""
    if _CACHE_FOLDER:  # named by the source, since numba misses edits in imported files
        numba.config.CACHE_DIR = f"{_CACHE_FOLDER}/kernels-{module_digest(function.__module__)}"
    compile_ = numba.njit(
        cache=_CACHE_FOLDER is not None, nogil=True, fastmath=_FAST_MATH, error_model="numpy"
    )
    return cast(Function, compile_(function))


def inline(function: Function) -> Function:
    """Compile a helper into the kernels that call it, so that their loops stay vector code."""
    compile_ = numba.njit(forceinline=True, fastmath=_FAST_MATH, error_model="numpy")
    return cast(Function, compile_(function))
