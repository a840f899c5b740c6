"""What `saccule predict` needs from whatever does the work, here or on a server."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from engine.options import Options, Span
from engine.telemetry.declared import DeclaredForFiles
from engine.telemetry.formats.file import File


@dataclass(frozen=True)
class Task:
    """One ride. `declared` speaks of both kinds of file."""

    files: list[File]
    virtual_files: list[File]
    declared: DeclaredForFiles
    options: Options


@dataclass(frozen=True)
class Outcome:
    result: dict[str, Any]
    details: Callable[[list[Span]], list[Any]]
    """The `Detail` object of each span. They are to be in order of time."""


class Predictor(Protocol):
    def predict(self, task: Task, on_progress: Callable[[float], object]) -> Outcome:
        """Raises InputError for a fault of this ride alone."""
