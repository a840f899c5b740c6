"""Every error, as RFC 9457 application/problem+json that names the cause and echoes no samples."""

import logging
from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from redis.exceptions import RedisClusterException, RedisError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from saccule_engine.core.errors import InputError
from saccule_engine.core.stored_arrays import NewerFormatError
from saccule_service.schemas.parsing import explain
from saccule_service.schemas.problem import Problem, ProblemError
from saccule_workers.store.refusals import (
    BusyError,
    ConflictError,
    FailedError,
    Failure,
    NotFoundError,
    RefusalError,
    UnavailableError,
    WrongChunkError,
)
from saccule_workers.submit import disk

MEDIA_TYPE = "application/problem+json"
_REFUSAL_STATUS = {
    NotFoundError: 404,
    ConflictError: 409,
    WrongChunkError: 409,
    BusyError: 429,
    UnavailableError: 503,
}
log = logging.getLogger(__name__)


def response(problem: Problem, headers: Mapping[str, str] | None = None) -> Response:
    own = {"Retry-After": str(problem.retry_after_s)} if problem.retry_after_s else {}
    own |= {"WWW-Authenticate": "Bearer"} if problem.status == 401 else {}
    body = problem.model_dump_json(exclude_none=True)
    return Response(body, problem.status, own | dict(headers or {}), MEDIA_TYPE)


def problem_for(error: Exception) -> Problem:
    match error:
        case ProblemError():
            return error.problem
        case InputError():
            return Problem.of_failure(Failure.of(error))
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
        case RedisError() | RedisClusterException():
            log.warning("Redis failed: %s", type(error).__name__)
            if disk.is_filling.is_set() or "No space left" in str(error):
                return problem_for(disk.disk_full())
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
    RedisClusterException,
    HTTPException,
    ClientDisconnect,
)


def install(app: FastAPI) -> None:
    async def answer(request: Request, error: Exception) -> Response:
        return response(problem_for(error), getattr(error, "headers", None))

    for kind in EXPECTED_ERRORS:
        app.add_exception_handler(kind, answer)


_MEANINGS = {
    400: "The body cannot be parsed.",
    401: "The service has API keys, and the request has none of them.",
    403: "The service has no API keys, and the request's Origin or Host is not allowed.",
    404: "The id is unknown. It may have expired or been deleted.",
    409: "The request conflicts with the present state, as a chunk out of order does.",
    413: "The body is past the size limit.",
    415: "The Content-Type or Content-Encoding is not supported.",
    422: "The request or its telemetry cannot be used, or is past a limit.",
    429: "The queue is full, or the key is past one of its limits. See Retry-After.",
    503: "Redis is down, its memory or disk is full, or no worker answers. See Retry-After.",
}


def documented(statuses: Sequence[int]) -> dict[int | str, dict[str, Any]]:
    """OpenAPI responses for these errors."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}
