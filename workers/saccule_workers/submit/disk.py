"""Watch the disk that holds Redis's files, and refuse new work before it is full.

Redis exits when it cannot write its log. After that, nothing could be read or deleted.
"""

import contextlib
import logging
import shutil
import threading
import time
from pathlib import Path

from redis.asyncio import Redis

from saccule_workers.store.connection import REDIS_ERRORS
from saccule_workers.store.refusals import UnavailableError

# Kept free for the work in hand, and for deletes, which Redis also logs.
_MOST_RESERVE_BYTES, _RESERVE_SHARE = 2**30, 0.25
_REWRITE_EVERY_S = 5.0
log = logging.getLogger(__name__)

is_filling = threading.Event()  # so that any failure of Redis in this process can name the cause


def disk_full() -> UnavailableError:
    message = (
        "The disk that holds Redis's files is full, or nearly so. Free some space on it, or "
        "delete results and close streams that you no longer need."
    )
    return UnavailableError("disk_full", message, 30)


def spare_bytes(folder: Path) -> int:
    """Return the free space beyond the reserve. It is negative once the reserve is in use."""
    total, _, free = shutil.disk_usage(folder)
    return free - min(_MOST_RESERVE_BYTES, int(_RESERVE_SHARE * total))


class Disk:
    def __init__(self, redis: Redis, folder: Path | None) -> None:
        self._redis, self._folder = redis, folder
        self._rewrite_bytes = 0  # Redis writes a whole new log before it deletes the old one
        self._rewritten_at = -_REWRITE_EVERY_S

    def check_room(self, new_bytes: int = 0) -> None:
        if self._lacks_room(2 * new_bytes):  # a ride's samples are stored again once they are read
            raise disk_full()

    async def watch(self) -> None:
        """Call it every second or so."""
        if self._folder is None:
            return
        if not self._lacks_room(0):
            is_filling.clear()
        elif not is_filling.is_set():
            log.error("The disk of %s is nearly full, so new work is refused.", self._folder)
            is_filling.set()
        with contextlib.suppress(*REDIS_ERRORS, KeyError):
            self._rewrite_bytes = (await self._redis.info("memory"))["used_memory"]
            is_due = time.monotonic() > self._rewritten_at + _REWRITE_EVERY_S
            has_room = shutil.disk_usage(self._folder).free > 2 * self._rewrite_bytes
            if is_filling.is_set() and is_due and has_room:  # that frees what was deleted
                self._rewritten_at = time.monotonic()
                await self._redis.bgrewriteaof()

    def _lacks_room(self, new_bytes: int) -> bool:
        if self._folder is None:
            return False
        return spare_bytes(self._folder) < self._rewrite_bytes + new_bytes
