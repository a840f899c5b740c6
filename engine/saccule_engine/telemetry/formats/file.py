"""An uploaded file, and the cap on what files may unpack to."""

import contextlib
import importlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.limits import Limits
from saccule_engine.core.notices import Notices
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.recording import Unused

_STEP = 2**22


@dataclass(frozen=True)
class File:
    name: str
    content: bytes


class Budget:
    """Bytes that a ride's files may still unpack to."""

    def __init__(self, limit: int) -> None:
        self.limit = self.left = limit

    def spend(self, size: int) -> None:
        self.left -= size
        if self.left < 0:
            raise InputError(
                "too_large",
                f"The files unpack to more than the limit of {self.limit:,} bytes. Send only the "
                "motion sensors' data, or split the ride.",
            )

    def read(self, stream: IO[bytes]) -> bytes:
        """Stops as soon as the limit is passed, whatever size the archive declares."""
        pieces = []
        while piece := stream.read(_STEP):
            self.spend(len(piece))
            pieces.append(piece)
        return b"".join(pieces)


@dataclass(frozen=True)
class Context:
    """What every reader is given beside its file."""

    limits: Limits
    declared: DeclaredForFiles
    budget: Budget
    notices: Notices = field(default_factory=Notices)
    unused: list[Unused] = field(default_factory=list)

    def notice_cut_off(self, file: File) -> None:
        message = f"{quoted(file.name)} is cut off before its end. It was read as far as it goes."
        self.notices.add("file_cut_off", message)


@contextlib.contextmanager
def reading(kind: str) -> Iterator[None]:
    """Libraries meet a damaged file with errors of every type, so all are caught."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        message = f"The {kind} cannot be read: {quoted(str(error), 120)}. Export or copy it again."
        raise InputError("damaged_file", message) from None


def from_extra(module: str, kind: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise missing_extra(kind, extra) from None


def missing_extra(kind: str, extra: str) -> InputError:
    return InputError(
        "missing_extra",
        f"Reading {kind} needs the `{extra}` extra. Install it (pip install '.[{extra}]' in the "
        "checkout), or save the file as CSV.",
    )
