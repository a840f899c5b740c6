"""Warnings that go out with a result."""

from pydantic import BaseModel, Field


class Notice(BaseModel, frozen=True):
    """Something that was assumed or mended, or that limits the result."""

    code: str = Field(description="A stable name for programs. New ones may appear.")
    message: str = Field(description="The same for people.")


class Notices(list[Notice]):
    def add(self, code: str, message: str) -> None:
        notice = Notice(code=code, message=message)
        if notice not in self:
            self.append(notice)
