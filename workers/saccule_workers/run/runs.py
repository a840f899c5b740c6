"""Take a run, hand it to the code for its task, and see that it ends in a result or a reason."""

import contextlib
import logging
import time
from functools import partial
from typing import get_args

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_workers.calls import ReadCall, Task
from saccule_workers.run.details import show_stretch
from saccule_workers.run.lease import Lease, LeaseLostError
from saccule_workers.run.rides import take_turn
from saccule_workers.run.stream_calls import answer_call, fail_call
from saccule_workers.store import layout
from saccule_workers.store.connection import REDIS_ERRORS
from saccule_workers.store.refusals import Failure

MOST_ATTEMPTS = 3
log = logging.getLogger(__name__)


class Runs:
    def __init__(self, limits: Limits, read_call: ReadCall) -> None:
        self._limits = limits
        self._tasks = {b"ride": take_turn, b"kept_ride": take_turn, b"detail": show_stretch}
        self._tasks |= dict.fromkeys(
            (task.encode() for task in get_args(Task)), partial(answer_call, read_call)
        )

    def advance(self, lease: Lease) -> None:
        with contextlib.suppress(LeaseLostError):
            record, began = lease.claim(), time.perf_counter()
            facts = {name: record[name].decode() for name in ("request_id", "task")}
            failure = self._attempt(lease, record, facts)
            if failure and "stream" in record:
                fail_call(lease, record, failure)
            elif failure:
                lease.finish("failed", error=failure.dump())
            facts["outcome"] = failure.code if failure else "ok"
            seconds = round(time.perf_counter() - began, 4)
            log.info("turn", extra={"facts": facts | {"seconds": seconds}})

    def _attempt(
        self, lease: Lease, record: dict[str, bytes], facts: dict[str, str]
    ) -> Failure | None:
        if int(record["attempts"]) > MOST_ATTEMPTS:
            message = (
                f"The worker stopped {MOST_ATTEMPTS} times while on this motion. "
                "Give the workers more memory, or send less at a time."
            )
            return Failure("worker_lost", message, is_bad_input=False)
        if int(record["format"]) > layout.RECORD_FORMAT:
            message = (
                "A later release stored this work. Upgrade the workers first, and send it again."
            )
            return Failure("newer_format", message, is_bad_input=False)
        try:
            self._tasks[record["task"]](lease, record, self._limits)
        except InputError as error:
            return Failure.of(error)
        except (LeaseLostError, *REDIS_ERRORS):
            raise
        except Exception:
            log.exception("fault", extra={"facts": facts})
            message = f"A fault in Saccule. See request {facts['request_id']} in the worker's log."
            return Failure("internal", message, is_bad_input=False)
        return None
