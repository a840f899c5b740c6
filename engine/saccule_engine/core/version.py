"""The model's version, which changes whenever a result could."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

MODEL_GENERATION = "1"
_ROOT = Path(__file__).parents[1]
_IMPORT = re.compile(r"from (saccule_engine[\w.]*) import (\([^)]*|.*)")


@cache
def source_digest() -> str:
    """A hash of the engine's code and fitted constants."""
    return _digest(path for path in _ROOT.rglob("*") if path.suffix in {".py", ".json"})


@cache
def module_digest(module: str) -> str:
    """A hash of a module, and of all of ours that it imports, however indirectly."""
    found, waiting = set(), [module]
    while waiting:
        path = _ROOT.parent / f"{waiting.pop().replace('.', '/')}.py"
        if path not in found and path.is_file():
            found.add(path)
            for source, names in _IMPORT.findall(path.read_text("utf-8")):
                waiting += [source, *(f"{source}.{name}" for name in re.findall(r"\w+", names))]
    return _digest(found) if found else source_digest()


def model_version() -> str:
    return f"{MODEL_GENERATION}+{source_digest()}"


def _digest(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in sorted(paths):
        digest.update(path.relative_to(_ROOT).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()[:12]
