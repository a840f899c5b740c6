"""A worker's part in a stream: a call that would take the API too long."""

from typing import cast

from saccule_engine.core.limits import Limits
from saccule_workers.calls import ReadCall, Task
from saccule_workers.run import format_1
from saccule_workers.run.lease import Lease
from saccule_workers.store.refusals import Failure
from saccule_workers.store.streams import StoredStream


def answer_call(
    read_call: ReadCall, lease: Lease, record: dict[str, bytes], limits: Limits
) -> None:
    """If the stream has moved on meanwhile, nothing is stored, and the caller finds out why."""
    stream_id, task = record["stream"].decode(), cast(Task, record["task"].decode())
    word, *found = lease.scripts.on_stream("read", stream_id, owner=record["owner"].decode())
    if word == b"open" and _is_due(record, lease.run_id, next_n=found[0], writer=found[4]):
        is_format_1 = record["format"] == b"1"
        body = format_1.as_body(task, record["request"]) if is_format_1 else record["request"]
        stored = StoredStream.load(stream_id, found)
        step = stored.take(read_call(task, body), limits)
        # The format stays that of the API that asked, which may not have been upgraded yet.
        if step.store(lease.scripts, lease.run_id, format=int(record["format"])):
            lease.used.add(step.simulated_s, stored.stream.record.options)
    lease.end_call()


def fail_call(lease: Lease, record: dict[str, bytes], failure: Failure) -> None:
    lease.scripts.on_stream("fail", record["stream"].decode(), failure.dump(), call=lease.run_id)
    lease.end_call()


def _is_due(record: dict[str, bytes], run_id: str, next_n: bytes, writer: bytes) -> bool:
    """Format 1 gave a queued chunk no n, but named it in the stream until it was stored."""
    if not record["task"].endswith(b"chunk"):
        return True
    return record["n"] == next_n if "n" in record else writer.decode() == run_id
