"""The pipeline's state: named plain arrays, stored with a format version and never pickled."""

import io

import numpy as np

from engine.arrays import StageState

STATE_FORMAT = 1


def prefixed(prefix: str, state: StageState) -> StageState:
    """A stage's arrays under the names that they have in a larger state."""
    return {f"{prefix}.{name}": array for name, array in state.items()}


def part(prefix: str, state: StageState) -> StageState:
    """The inverse of `prefixed`. It shares the arrays, so updates in place reach the whole."""
    head = f"{prefix}."
    return {name[len(head) :]: array for name, array in state.items() if name.startswith(head)}


def dump_arrays(arrays: StageState) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, allow_pickle=False, format=np.array(STATE_FORMAT), **arrays)
    return buffer.getvalue()


def load_arrays(stored: bytes) -> StageState:
    with np.load(io.BytesIO(stored), allow_pickle=False) as archive:
        arrays = dict(archive)
    found = int(arrays.pop("format"))
    if found != STATE_FORMAT:
        raise ValueError(f"stored arrays have format {found}; upgrade saccule to read them")
    return arrays
