"""Faults in a user's input. Each message names the cause and the cure."""


class InputError(ValueError):
    """The input cannot be used as it stands."""

    def __init__(self, code: str, message: str, columns: list[str] | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.columns = columns  # of the files, for the user to choose from


def quoted(text: str, longest: int = 48) -> str:
    """A user's text for a message: short, and with its control characters spelled out."""
    return repr(text if len(text) <= longest else text[: longest - 3] + "...")


def listed(texts: list[str], most: int = 16) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(quoted(text) for text in texts[:most]) + more
