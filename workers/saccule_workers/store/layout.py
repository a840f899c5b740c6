"""What is stored in Redis, and under which keys. The scripts in lua/ name the same keys.

A prediction is what a user holds: an id that points to a run. A run is one piece of work for a
worker, shared by all of one key's predictions that asked for the same thing. The cache points from
a request's content to its run. docs/storage.md describes each record.
"""

import secrets
from typing import Literal

from saccule_engine.core.state import NewerFormatError

RECORD_FORMAT = 1

Queue = Literal["live", "rides", "batches"]
QUEUES: tuple[Queue, ...] = ("live", "rides", "batches")


def key(*parts: str) -> str:
    return ":".join(["saccule", *parts])


def check_format(stored: bytes | int) -> None:
    if int(stored) > RECORD_FORMAT:
        raise NewerFormatError(int(stored))


def new_id() -> str:
    return secrets.token_hex(16)
