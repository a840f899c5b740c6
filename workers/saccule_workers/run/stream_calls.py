"""A worker's part in a stream: load its state, do one call, and store the answer."""

from typing import Any

from saccule_engine.core.limits import Limits
from saccule_engine.core.state import dump_arrays, load_arrays
from saccule_engine.core.version import model_version
from saccule_engine.live.forecast import forecast
from saccule_engine.live.stream import Stream, StreamRecord
from saccule_engine.results.report import as_json
from saccule_workers.run.lease import Lease
from saccule_workers.store import codec, layout
from saccule_workers.store.refusals import Failure


def answer_call(lease: Lease, record: dict[str, bytes], limits: Limits) -> None:
    stream_id, task = record["stream"].decode(), record["task"]
    stored: Any = lease.redis.hmget(layout.key("stream", stream_id), ["next_n", "record", "state"])
    next_n, about, state = stored
    if next_n is None:
        lease.answer("failed", Failure("not_found", "The stream is gone.", True).dump())
        return
    stream = Stream(StreamRecord.model_validate_json(about), load_arrays(state) if state else {})
    options = stream.record.options
    head = {"id": stream_id, "next_n": int(next_n), "model_version": model_version()}
    if task == b"close":
        lease.answer("succeeded", as_json(head | stream.close(limits)))
    elif task == b"forecast":
        found = forecast(stream, codec.load_named(record["request"]), limits)
        lease.count(sum(candidate.duration_s for candidate in found.candidates), options)
        lease.answer("succeeded", as_json(head | found.model_dump()))
    else:
        ((_, samples),) = codec.load_named(record["request"])
        later, answer = stream.advance(samples, limits)
        lease.count(later.last_s - stream.last_s, options)
        outcome = as_json(head | {"next_n": int(next_n) + 1} | answer)
        lease.answer("succeeded", outcome, later.record.model_dump_json(), dump_arrays(later.state))
