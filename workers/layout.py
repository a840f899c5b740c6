"""What is stored in Redis, and under which keys. lua/prelude.lua names the same keys.

A prediction is what a user holds: an id that points to a run. A run is one simulation, shared by
all the predictions that asked for the same thing. The cache points from a request's content to its
run. docs/storage.md describes each record.
"""

import secrets
from functools import cache
from pathlib import Path

from engine.state import NewerFormatError

RECORD_FORMAT = 1

PREFIX = "saccule:"
EVENTS = PREFIX + "events"  # a channel: the id of whatever has just finished
WORKERS = PREFIX + "workers"
RIDES_QUEUE = PREFIX + "rides"


def check_format(stored: bytes | int) -> None:
    if int(stored) > RECORD_FORMAT:
        raise NewerFormatError(int(stored))


def new_id() -> str:
    return secrets.token_hex(16)


def run_key(run_id: str, part: str = "") -> str:
    return f"{PREFIX}run:{run_id}" + (f":{part}" if part else "")


@cache
def script(name: str) -> str:
    """A Lua script, which Redis runs as one atomic step."""
    folder = Path(__file__).parent / "lua"
    return (folder / "prelude.lua").read_text() + (folder / f"{name}.lua").read_text()
