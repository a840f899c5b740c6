"""Faults in a user's input. Each message names the cause and the cure."""

from collections.abc import Mapping
from typing import Any, TypedDict


class Choice(TypedDict):
    """One possible reading of a recording."""

    label: str
    motion: dict[str, Any]  # the options that select it


def choice(label: str, **options: Any) -> Choice:
    """A reading, by the options that it changes. None withdraws an option that the user set."""
    return Choice(label=label, motion=options)


class InputError(ValueError):
    """The input cannot be used as it stands."""

    def __init__(
        self,
        code: str,
        message: str,
        columns: list[str] | None = None,
        choices: list[Choice] | None = None,
    ) -> None:
        super().__init__(message)
        self.code = code
        self.columns = columns  # of the files, for the user to choose from
        self.choices = choices or None  # the answers, if this is a question

    def about(self, subject: str) -> "InputError":
        """The same error, with the part of the request that caused it named first."""
        return InputError(self.code, f"{subject}: {self}", self.columns, self.choices)

    def complete_choices(self, given: Mapping[str, Any]) -> None:
        """Add the options that the user gave, so that each choice can be sent as it is."""
        for each in self.choices or []:
            whole = {**given, **each["motion"]}
            each["motion"] = {name: value for name, value in whole.items() if value is not None}


def quoted(text: str, longest: int = 48) -> str:
    """A user's text for a message: short, and with its control characters spelled out."""
    return repr(text if len(text) <= longest else text[: longest - 3] + "...")


def listed(texts: list[str], most: int = 16) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(quoted(text) for text in texts[:most]) + more
