"""`saccule predict --server`: let a server do the work."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import saccule
from engine.errors import InputError
from engine.options import Span
from engine.telemetry.formats.file import File
from service.commands.display import printable
from service.commands.flags import fail
from service.commands.predictor import Outcome, Task


class OnServer:
    def __init__(self, url: str, *, needs_details: bool) -> None:
        try:
            self._client = saccule.Client(url, retries=3)
        except ValueError as error:
            fail(f"--server: {printable(str(error))}", 2)
        self._needs_details = needs_details

    def predict(self, task: Task, on_progress: Callable[[float], object]) -> Outcome:
        declared = task.declared.model_dump(exclude_none=True)
        with _as_command_errors():
            prediction = self._client.predict(
                *_uploads(task.files),
                motion=declared if task.files else None,
                virtual_files=_uploads(task.virtual_files),
                virtual_motion=declared if task.virtual_files else None,
                options=task.options.model_dump(exclude_unset=True),
                keep_motion=self._needs_details,
                on_progress=on_progress,
            )
        return Outcome(dict(prediction["result"]), partial(self._details, prediction["id"]))

    def _details(self, prediction_id: str, spans: list[Span]) -> list[Any]:
        with _as_command_errors():
            return [self._client.detail(prediction_id, **span.model_dump()) for span in spans]


def _uploads(files: list[File]) -> list[tuple[str, bytes]]:
    return [(printable(file.name), file.content) for file in files]


@contextlib.contextmanager
def _as_command_errors() -> Iterator[None]:
    """A bad ride fails alone. What would meet every later ride too ends the command."""
    try:
        yield
    except saccule.InputError as error:
        raise InputError(error.code, error.detail) from None
    except saccule.SacculeError as error:
        lacks_key = isinstance(error, saccule.ApiError) and error.status == 401
        fail(
            "The server needs a valid key in SACCULE_API_KEY."
            if lacks_key
            else printable(str(error))
        )
