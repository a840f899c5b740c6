"""Take a run, hand it to the code for its task, and see that it ends in a result or a reason."""

import contextlib
import logging
import time

from redis import RedisError

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_workers.run.details import show_stretch
from saccule_workers.run.lease import Lease, LeaseLostError
from saccule_workers.run.rides import take_turn
from saccule_workers.run.stream_calls import answer_call
from saccule_workers.store import layout
from saccule_workers.store.refusals import Failure

MOST_ATTEMPTS = 3
_TASKS = {
    b"ride": take_turn,
    b"kept_ride": take_turn,
    b"detail": show_stretch,
    b"chunk": answer_call,
    b"forecast": answer_call,
    b"close": answer_call,
}
log = logging.getLogger(__name__)


def advance_run(lease: Lease, limits: Limits) -> None:
    with contextlib.suppress(LeaseLostError):
        record, began = lease.claim(), time.perf_counter()
        facts = {name: record[name].decode() for name in ("request_id", "task")}
        failure = _attempt(lease, record, limits, facts)
        if failure and "stream" in record:
            lease.answer("failed", failure.dump())
        elif failure:
            lease.finish("failed", error=failure.dump())
        facts["outcome"] = failure.code if failure else "ok"
        log.info(
            "turn", extra={"facts": facts | {"seconds": round(time.perf_counter() - began, 4)}}
        )


def _attempt(
    lease: Lease, record: dict[str, bytes], limits: Limits, facts: dict[str, str]
) -> Failure | None:
    if int(record["attempts"]) > MOST_ATTEMPTS:
        message = (
            f"The worker stopped {MOST_ATTEMPTS} times while on this motion. "
            "Give the workers more memory, or send less at a time."
        )
        return Failure("worker_lost", message, is_bad_input=False)
    if int(record["format"]) > layout.RECORD_FORMAT:
        message = "A later release stored this work. Upgrade the workers first, and send it again."
        return Failure("newer_format", message, is_bad_input=False)
    try:
        _TASKS[record["task"]](lease, record, limits)
    except InputError as error:
        return Failure.of(error)
    except (LeaseLostError, RedisError):
        raise
    except Exception:
        log.exception("fault", extra={"facts": facts})
        message = f"A fault in Saccule. See request {facts['request_id']} in the worker's log."
        return Failure("internal", message, is_bad_input=False)
    return None
