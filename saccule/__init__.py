"""Saccule for Python, on a server or in this process. Importing it needs only httpx.

docs/client.md is its manual.
"""

from saccule._client import Client
from saccule._errors import (
    ApiError,
    BusyError,
    DeadlineError,
    InputError,
    NetworkError,
    SacculeError,
)
from saccule._local import Local
from saccule._stream import Stream

__all__ = [
    "ApiError",
    "BusyError",
    "Client",
    "DeadlineError",
    "InputError",
    "Local",
    "NetworkError",
    "SacculeError",
    "Stream",
]
