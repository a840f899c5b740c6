"""Every error, as RFC 9457 application/problem+json that names the cause and echoes no samples."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from redis import RedisError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from engine.errors import InputError
from engine.state import NewerFormatError
from service.validation import explain
from workers.refusals import (
    BusyError,
    ConflictError,
    FailedError,
    Failure,
    NotFoundError,
    RefusalError,
    UnavailableError,
    WrongChunkError,
)

MEDIA_TYPE = "application/problem+json"
_RETRY_AFTER_S = 2
_REFUSAL_STATUS = {
    NotFoundError: 404,
    ConflictError: 409,
    WrongChunkError: 409,
    BusyError: 429,
    UnavailableError: 503,
}
log = logging.getLogger(__name__)


class Problem(BaseModel):
    """An error, as in RFC 9457."""

    type: str = "about:blank"
    title: str = Field(description="The status, in words.")
    status: int
    code: str = Field(description="A stable name for the cause. New ones may appear.")
    detail: str = Field(description="The field or line, the cause and the cure.")
    columns: list[str] | None = Field(
        None, description="If a file could not be used, its columns, for `motion.columns`."
    )
    expected_n: int | None = Field(None, description="For a chunk out of order, the next one's n.")
    retry_after_s: int | None = Field(None, description="As in the Retry-After header.")

    @classmethod
    def of(cls, status: int, code: str, detail: str) -> "Problem":
        retry_s = _RETRY_AFTER_S if status in (429, 503) else None
        title = HTTPStatus(status).phrase
        return cls(title=title, status=status, code=code, detail=detail, retry_after_s=retry_s)

    @classmethod
    def of_failure(cls, failure: Failure) -> "Problem":
        problem = cls.of(422 if failure.is_bad_input else 500, failure.code, failure.message)
        return problem.model_copy(update={"columns": failure.columns})

    def response(self, headers: Mapping[str, str] | None = None) -> Response:
        own = {"Retry-After": str(self.retry_after_s)} if self.retry_after_s else {}
        own |= {"WWW-Authenticate": "Bearer"} if self.status == 401 else {}
        body = self.model_dump_json(exclude_none=True)
        return Response(body, self.status, own | dict(headers or {}), MEDIA_TYPE)


class ProblemError(Exception):
    def __init__(self, status: int, code: str, detail: str) -> None:
        super().__init__(detail)
        self.problem = Problem.of(status, code, detail)


def problem_for(error: Exception) -> Problem:
    match error:
        case ProblemError():
            return error.problem
        case InputError():
            return Problem.of(422, error.code, str(error))
        case RequestValidationError():
            return Problem.of(422, "invalid_request", explain(error.errors()))
        case RefusalError():
            problem = Problem.of(_REFUSAL_STATUS[type(error)], error.code, str(error))
            problem.retry_after_s = error.retry_after_s or problem.retry_after_s
            problem.expected_n = getattr(error, "expected_n", None)
            return problem
        case FailedError():
            return Problem.of_failure(error.failure)
        case NewerFormatError():
            return Problem.of(503, "newer_format", str(error))
        case RedisError():
            log.warning("Redis failed: %s", type(error).__name__)
            return Problem.of(503, "store_unavailable", "Redis is not answering. Try again soon.")
        case HTTPException():
            code = HTTPStatus(error.status_code).name.lower()
            return Problem.of(error.status_code, code, f"{error.detail}. /docs lists the routes.")
        case ClientDisconnect():
            return Problem.of(400, "incomplete_body", "The body ended early. Send it again.")
    return Problem.of(500, "internal", "A fault in Saccule. The server's log has more.")


EXPECTED_ERRORS = (
    ProblemError,
    InputError,
    RequestValidationError,
    RefusalError,
    FailedError,
    NewerFormatError,
    RedisError,
    HTTPException,
    ClientDisconnect,
)


def install(app: FastAPI) -> None:
    async def answer(request: Request, error: Exception) -> Response:
        return problem_for(error).response(getattr(error, "headers", None))

    for kind in EXPECTED_ERRORS:
        app.add_exception_handler(kind, answer)


_MEANINGS = {
    400: "The body cannot be parsed.",
    401: "The service has API keys, and the request has none of them.",
    403: "The service has no keys, and the Origin or Host is a foreign one.",
    404: "No such id: it never was, has expired, or was deleted.",
    409: "Not possible in the present state.",
    413: "The body is past the size limit.",
    415: "The Content-Type or Content-Encoding is not one that is taken.",
    422: "The request or its telemetry cannot be used, or is past a limit.",
    429: "The queue is full, or the key is past one of its limits. See Retry-After.",
    503: "Redis is down or full, or no worker answers. See Retry-After.",
}


def documented(statuses: Sequence[int]) -> dict[int | str, dict[str, Any]]:
    """OpenAPI responses for these errors."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}
