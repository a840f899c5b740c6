"""An error as callers get it."""

from http import HTTPStatus
from typing import Any

from pydantic import BaseModel, Field

from saccule_engine.core.errors import InputError
from saccule_workers.store.refusals import Failure

_RETRY_AFTER_S = 2


class Choice(BaseModel):
    """One way in which the input could be read."""

    label: str
    motion: dict[str, Any] = Field(
        description="The complete `motion` options to send again. If `detail` begins with "
        "`virtual_motion:`, send them as `virtual_motion`."
    )


class Problem(BaseModel):
    """An error, as in RFC 9457."""

    type: str = "about:blank"
    title: str = Field(description="The status, in words.")
    status: int
    code: str = Field(description="A stable name for the cause. New ones may appear.")
    detail: str = Field(description="Which field or line is at fault, why, and how to correct it.")
    columns: list[str] | None = Field(
        None, description="If a file could not be used, its columns, for `motion.columns`."
    )
    choices: list[Choice] | None = Field(
        None, description="If the input allows several readings, those to choose from."
    )
    expected_n: int | None = Field(
        None, description="For a chunk out of order, the number that the next chunk must have."
    )
    retry_after_s: int | None = Field(None, description="As in the Retry-After header.")

    @classmethod
    def of(cls, status: int, code: str, detail: str) -> "Problem":
        retry_s = _RETRY_AFTER_S if status in (429, 503) else None
        title = HTTPStatus(status).phrase
        return cls(title=title, status=status, code=code, detail=detail, retry_after_s=retry_s)

    @classmethod
    def of_failure(cls, failure: Failure) -> "Problem":
        problem = cls.of(422 if failure.is_bad_input else 500, failure.code, failure.message)
        problem.columns = failure.columns
        problem.choices = [Choice(**choice) for choice in failure.choices or ()] or None
        return problem


class ProblemError(Exception):
    def __init__(self, status: int, code: str, detail: str) -> None:
        super().__init__(detail)
        self.problem = Problem.of(status, code, detail)

    @classmethod
    def of_input(cls, error: InputError) -> "ProblemError":
        refusal = cls(422, error.code, str(error))
        refusal.problem = Problem.of_failure(Failure.of(error))
        return refusal
