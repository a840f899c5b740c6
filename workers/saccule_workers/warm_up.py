"""Compile or load the default model's kernels, so that no request waits for them."""

import gc
import threading

import numpy as np
import orjson

from saccule_engine.core.jit import compiling_alone
from saccule_engine.core.limits import Limits
from saccule_engine.live.intake import FeedName
from saccule_engine.live.stream import Stream
from saccule_engine.options import Options
from saccule_engine.predict import predict
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
from saccule_workers.calls import ReadCall

is_warm = threading.Event()  # kernels belong to the process, and so does this

_STILL = [0.0] * 20
_POSES = {"position": {"z": _STILL}, "orientation": {"w": [1.0] * 20}}
_IMU = {"acceleration": {"z": [9.8] * 20}, "angular_velocity": {"z": _STILL}}
_CHUNKS: list[dict[FeedName, object]] = [
    {"motion": _IMU},
    {
        "motion": {
            "time_s": [step / 10 for step in range(20)],
            "speed": _STILL,
            "heading_deg": _STILL,
        }
    },
    {"motion": {"latitude_deg": [1.0] * 20, "longitude_deg": [1.0] * 20}},
    {"motion": _IMU, "virtual_motion": _POSES},
]


def warm_up(read_call: ReadCall, *, reads_files: bool) -> None:
    with compiling_alone():
        for chunk in _CHUNKS:
            _run_stream(read_call, chunk)
        for includes_head in (None, True):
            _run_stream(read_call, {"virtual_motion": _POSES}, includes_head=includes_head)
        if reads_files:
            _read_a_file()
    gc.freeze()  # a full collection over numba's objects would stall a chunk for 0.1 s
    is_warm.set()


def _run_stream(
    read_call: ReadCall, chunk: dict[FeedName, object], includes_head: bool | None = None
) -> None:
    declared = Declared(sample_rate_hz=10, includes_head=includes_head)
    stream = Stream.opened(dict.fromkeys(chunk, declared), Options())
    rated = orjson.dumps({**chunk, "ratings": [{"time_s": 0.5, "misc": 0}]})
    read_call("chunk", rated).apply(stream, Limits())
    stream = Stream.load(*stream.dump())
    read_call("forecast", orjson.dumps({"candidates": [chunk]})).apply(stream, Limits())
    if chunk == {"motion": _IMU}:
        plans = {"candidates": [chunk, {"motion": _POSES}], "gradient": True}
        read_call("forecast", orjson.dumps(plans)).apply(stream, Limits())
        read_call("cost", b"{}").apply(stream, Limits())
    read_call("budget", b'{"remaining_s": 60, "misc_limit": 4}').apply(stream, Limits())
    read_call("close", b"").apply(stream, Limits())


def _read_a_file() -> None:
    rows = "".join(f"2000-01-01T00:00:{step / 10:04.1f},0,0,9.8\n" for step in range(20))
    head = File("still.csv", f"time,ax,ay,az\n{rows}".encode())
    poses = {"position.z": np.zeros(20), "orientation.w": np.ones(20)}
    camera = Source(Declared(sample_rate_hz=10), arrays=poses)
    predict(Source(Declared(), [head], virtual=camera).read(Limits()), Options())
