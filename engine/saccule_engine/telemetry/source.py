"""A ride as it arrives: files or arrays, and what the user says about them."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from pydantic import ValidationError

from saccule_engine.core.arrays import Floats
from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import Declared, DeclaredForFiles
from saccule_engine.telemetry.files import read_files
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.recording import from_arrays
from saccule_engine.telemetry.ride import Ride, interpret, with_scene
from saccule_engine.telemetry.timeline import Timeline


@dataclass(frozen=True)
class Source:
    """The head's motion. It has no samples if there is only a `virtual` one."""

    declared: Declared
    files: list[File] = field(default_factory=list)
    arrays: dict[str, Floats] = field(default_factory=dict)
    virtual: "Source | None" = None

    def read(self, limits: Limits) -> Ride:
        if self.virtual is None:
            return self._interpret(limits)[0]
        head = self._interpret(limits) if self.files or self.arrays else None
        with about_virtual_motion():
            virtual = self.virtual._interpret(limits)
        return with_scene(head, virtual)

    def _interpret(self, limits: Limits) -> tuple[Ride, Timeline]:
        if not self.files:
            return interpret(from_arrays(self.arrays), self.declared, limits)
        given = self.declared.model_dump(exclude_none=True)
        recording = read_files(self.files, DeclaredForFiles(**given), limits)
        try:
            return interpret(recording, DeclaredForFiles(**recording.declared | given), limits)
        except ValidationError as error:
            field = error.errors()[0]["loc"][0]
            raise InputError("invalid_request", f"The file's own {field} is not valid.") from None
        except InputError as error:
            error.columns = recording.offered
            raise


@contextlib.contextmanager
def about_virtual_motion() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(error.code, f"virtual_motion: {error}", error.columns) from None
