"""Why the store turns a request down, and why a worker gave one up."""

import time
from dataclasses import asdict, dataclass
from typing import Self

import orjson

from saccule_engine.core.errors import Choice, InputError
from saccule_workers.settings import StoreSettings

_DAY_S = 86_400


@dataclass(frozen=True)
class Failure:
    code: str
    message: str
    is_bad_input: bool
    columns: list[str] | None = None
    choices: list[Choice] | None = None

    @classmethod
    def of(cls, error: InputError) -> Self:
        return cls(error.code, str(error), True, error.columns, error.choices)

    @classmethod
    def load(cls, stored: bytes) -> Self:
        return cls(**orjson.loads(stored))

    def dump(self) -> bytes:
        fields = asdict(self)
        if self.choices is None:
            del fields["choices"]  # a field that earlier releases cannot load
        return orjson.dumps(fields)


class FailedError(Exception):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.message)
        self.failure = failure


class RefusalError(Exception):
    def __init__(self, code: str, message: str, retry_after_s: int | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.retry_after_s = retry_after_s


class NotFoundError(RefusalError):
    def __init__(self, kind: str) -> None:
        super().__init__(
            "not_found", f"There is no {kind} with this id. It may have expired or been deleted."
        )


class ConflictError(RefusalError):
    """The thing exists, but is in no state for this."""


class WrongChunkError(ConflictError):
    def __init__(self, code: str, message: str, expected_n: int) -> None:
        super().__init__(code, f"{message} The next chunk is n = {expected_n}.")
        self.expected_n = expected_n


class BusyError(RefusalError):
    """The same request may work later."""


class UnavailableError(RefusalError):
    """The service is short of something, through no fault of the caller's."""


def refusal(code: str, settings: StoreSettings) -> RefusalError:
    """For a script's word on why it admitted nothing."""
    if code == "store_full":
        message = "Redis is full. Delete results that you no longer need, or try later."
        return UnavailableError(code, message, 30)
    if code == "quota_exceeded":
        message = (
            f"This key has used its {settings.key_daily_quota_s:,.0f} s of motion for the day."
        )
        return BusyError(
            code, f"{message} Try after 00:00 UTC.", _DAY_S - int(time.time()) % _DAY_S
        )
    holder, most, what = {
        "queue_full": ("The queue", settings.max_queued_jobs, "unfinished rides. Try later"),
        "key_queue_full": ("This key", settings.key_max_queued_jobs, "unfinished rides. Try later"),
        "streams_full": ("The service", settings.max_streams, "open streams. Close one"),
        "key_streams_full": ("This key", settings.key_max_streams, "open streams. Close one"),
    }[code]
    return BusyError(code, f"{holder} is full: it may have {most:,} {what}.")
