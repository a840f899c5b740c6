"""Calls on streams that were queued in format 1, which held their samples as arrays."""

from typing import Any

import numpy as np
import orjson

from saccule_engine.core.stored_arrays import load_arrays, under
from saccule_engine.telemetry.source import Source
from saccule_workers.calls import Task
from saccule_workers.store import codec


def as_body(task: Task, request: bytes) -> bytes:
    """The JSON that the caller had sent."""
    if task == "close":
        return b""
    arrays, rides = load_arrays(request), []
    names = orjson.loads(arrays["names"].tobytes())
    for index in range(len(names)):
        source = codec.load_source({n: v.tobytes() for n, v in under(str(index), arrays).items()})
        feeds = {"motion": source, "virtual_motion": source.virtual}
        rides.append({name: _motion(feed) for name, feed in feeds.items() if feed and feed.arrays})
    candidates = [{"name": name} | ride for name, ride in zip(names, rides, strict=True)]
    body = rides[0] if task == "chunk" else {"candidates": candidates}
    return orjson.dumps(body, default=np.ndarray.tolist)


def _motion(source: Source) -> dict[str, Any]:
    motion = source.declared.model_dump(exclude_defaults=True)
    for name, values in source.arrays.items():
        quantity, _, axis = name.partition(".")
        motion[quantity] = motion.get(quantity, {}) | {axis: values} if axis else values
    return motion
