"""What is stored in Redis, and under which keys. The scripts in lua/ name the same keys.

A prediction is what a user holds: an id that points to a run. A run is one piece of work for a
worker, shared by all of one key's predictions that asked for the same thing. The cache points from
a request's content to its run. docs/storage.md describes each record.
"""

import re
import secrets
from dataclasses import dataclass
from typing import Literal

from saccule_engine.core.stored_arrays import NewerFormatError

RECORD_FORMAT = 3
PREFIX = "saccule:"
EVENTS = f"{PREFIX}events"  # the channel on which scripts name what has just ended

Label = dict[str, str | None]
"""A batch item's `name`, `group` and `pair`."""
Queue = Literal["live", "rides", "batches"]
QUEUES: tuple[Queue, ...] = ("live", "rides", "batches")


@dataclass(frozen=True)
class Keys:
    """In a cluster a script can reach only keys with the same {tag}.

    Each stream has a tag of its own, so streams spread over the nodes. All else shares one.
    """

    is_cluster: bool

    def prefix(self, tag: str = "shared") -> str:
        return f"{PREFIX}{{{tag}}}:" if self.is_cluster else PREFIX

    def __call__(self, *parts: str) -> str:
        return self.prefix() + ":".join(parts)


def check_format(stored: bytes | int) -> None:
    if int(stored) > RECORD_FORMAT:
        raise NewerFormatError(int(stored))


def new_id() -> str:
    return secrets.token_hex(16)


def is_id(text: str) -> bool:
    return re.fullmatch("[0-9a-f]{32}", text) is not None
