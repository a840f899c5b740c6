"""Logs, one JSON object a line, so that no user's text can forge a line."""

import json
import logging
import traceback
from datetime import UTC, datetime

# Any other error's message may quote its input, which can be a rider's rating or a place.
_SAFE_TO_QUOTE = ("amqp", "celery", "kombu", "redis", "ssl")


class _JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info and record.exc_info[1]:
            line["traceback"] = _without_values(record.exc_info[1])
        return json.dumps({name: value for name, value in line.items() if value is not None})


def _without_values(error: BaseException) -> str:
    """Return the frames and the kind of an error and of its causes."""
    chain: list[BaseException] = []
    cause: BaseException | None = error
    while cause and cause not in chain:
        chain.insert(0, cause)
        cause = cause.__cause__ or cause.__context__
    lines = []
    for each in chain:
        kind = type(each)
        is_safe = isinstance(each, OSError | ImportError | MemoryError) or (
            kind.__module__.partition(".")[0] in _SAFE_TO_QUOTE
        )
        lines += ["Traceback:\n", *traceback.format_tb(each.__traceback__)]
        lines.append(f"{kind.__qualname__}: {each}\n" if is_safe else f"{kind.__qualname__}\n")
    return "".join(lines).rstrip()


def configure(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonFormatter())
    logging.basicConfig(level=level.upper(), handlers=[handler])
    logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False  # not shown
    logging._srcfile = None  # nor is the caller's line; the logging HOWTO names this switch
    logging.captureWarnings(True)
    for chatty in ("celery", "kombu", "uvicorn.error"):
        logging.getLogger(chatty).setLevel(logging.ERROR if level == "error" else logging.WARNING)
