"""The model's version, which changes whenever a result could."""

import hashlib
from functools import cache
from pathlib import Path

MODEL_GENERATION = "1"


@cache
def source_digest() -> str:
    """A hash of the engine's code and fitted constants."""
    root = Path(__file__).parent
    digest = hashlib.sha256()
    for path in sorted(root.rglob("*")):
        if path.suffix in {".py", ".json"}:
            digest.update(path.relative_to(root).as_posix().encode())
            digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def model_version() -> str:
    return f"{MODEL_GENERATION}+{source_digest()}"
