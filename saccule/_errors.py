"""The client's one tree of exceptions."""

from collections.abc import Mapping
from typing import Any


class SacculeError(Exception):
    """Any call that did not give its answer."""


class NetworkError(SacculeError):
    """No answer came, or one that is not Saccule's."""


class DeadlineError(SacculeError):
    """The work was not done within `wait_s`, and has been canceled."""


class ApiError(SacculeError):
    """The server refused or failed. `problem` is its whole answer, as in RFC 9457."""

    def __init__(self, problem: Mapping[str, Any]) -> None:
        super().__init__(problem)  # all that unpickling needs, as between processes
        self.problem = problem
        self.status: int = problem["status"]
        self.code: str = problem["code"]
        self.detail: str = problem["detail"]

    def __str__(self) -> str:
        return self.detail


class InputError(ApiError):
    """The request or its telemetry cannot be used. Sending it again would not help."""

    @property
    def columns(self) -> list[str] | None:
        """Those of a file that could not be read, to choose from."""
        return self.problem.get("columns")

    @property
    def choices(self) -> list[dict[str, Any]]:
        """The possible readings, each with a `label` and the `motion` to send in the next call."""
        return list(self.problem.get("choices") or ())


class BusyError(ApiError):
    """The server was still busy, or not ready, after every retry."""

    retry_after_s: float | None = None


def error_for(problem: Mapping[str, Any], retry_after_s: float | None = None) -> ApiError:
    if problem["status"] in (429, 503):
        error = BusyError(problem)
        error.retry_after_s = retry_after_s
        return error
    return (InputError if problem["status"] in (400, 413, 415, 422) else ApiError)(problem)
