"""Warnings that go out with a result."""

from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, Field


class Notice(BaseModel, frozen=True):
    """A warning about something that was assumed or repaired, or that limits the result."""

    code: str = Field(description="A stable name for programs. New ones may appear.")
    message: str = Field(description="An explanation for people to read.")
    is_doubt: bool = Field(
        default=False, description="Whether it could change the answer by a third or more."
    )


class Notices(list[Notice]):
    def add(self, code: str, message: str, *, is_doubt: bool = False) -> None:
        notice = Notice(code=code, message=message, is_doubt=is_doubt)
        if notice not in self:
            self.append(notice)


def shown(notices: Iterable[Notice]) -> list[dict[str, Any]]:
    return [vars(notice).copy() for notice in notices]


def doubts(warnings: Iterable[Mapping[str, Any]]) -> list[str]:
    """Return the codes of the warnings that are doubts, each once."""
    return list(dict.fromkeys(each["code"] for each in warnings if each["is_doubt"]))
