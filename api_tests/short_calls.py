"""Warm up as the API does, then print each kernel that a short call still has to load."""

import gc
import itertools

import numpy as np
import orjson
from numba.core.dispatcher import Dispatcher

from saccule_engine.core.limits import Limits
from saccule_engine.live.stream import Stream
from saccule_service.schemas.stream_requests import StreamRequest
from saccule_service.stream_calls import read_call
from saccule_workers.warm_up import warm_up

SWAY = (0.1 * np.sin(np.arange(200) / 9)).tolist()
FORCE = {"acceleration": {"x": SWAY, "z": [9.8] * 200}}
TURNING = {"orientation": {"w": [1.0] * 200}}
MOTIONS = [
    FORCE,
    FORCE | {"time_s": [step / 50 for step in range(200)]},
    FORCE | {"angular_velocity": {"z": SWAY}},
    FORCE | TURNING,
    {"position": {"x": SWAY}},
    {"position": {"x": SWAY}} | TURNING,
    {"position": {"x": SWAY}, "euler_deg": {"yaw": SWAY}},
    {"speed": [10.0] * 200, "heading_deg": SWAY},
    {"speed": [10.0] * 200, "angular_velocity": {"z": SWAY}},
    {"latitude_deg": [1 + step / 1e6 for step in range(200)], "longitude_deg": [1.0] * 200},
]
FEEDS = [["motion"], ["virtual_motion"], ["motion", "virtual_motion"]]
OPTIONS = [{}, {"afferents": 30, "irregular_share": 1, "window_s": 0.5}]
OPTIONS += [{"rider": {"view": "outside", "self_moved": True, "head_offset_m": {"x": 1}}}]


def loaded_kernels():
    gc.unfreeze()
    kernels = [each for each in gc.get_objects() if isinstance(each, Dispatcher)]
    return {(each.__name__, types) for each in kernels for types in each.signatures}


warm_up(read_call, reads_files=False)
warm = loaded_kernels()
assert warm
for motion, feeds, options in itertools.product(MOTIONS, FEEDS, OPTIONS):
    opening = StreamRequest(**{feed: {"sample_rate_hz": 50} for feed in feeds}, options=options)
    stream = Stream.opened(opening.feeds(Limits()), opening.options)
    chunk = dict.fromkeys(feeds, motion)
    rated = orjson.dumps(chunk | {"ratings": [{"time_s": 1, "misc": 1}]})
    read_call("chunk", rated).apply(stream, Limits())
    read_call("minimal_chunk", b'{"ratings": [{"time_s": 2, "misc": 1}]}').apply(stream, Limits())
    stream = Stream.load(*stream.dump())
    read_call("state", b"").apply(stream, Limits())
    has_gradient = feeds == ["motion"] and ("acceleration" in motion or "position" in motion)
    plans = {"candidates": [chunk], "gradient": has_gradient}
    read_call("forecast", orjson.dumps(plans)).apply(stream, Limits())
    read_call("budget", b'{"remaining_s": 900, "misc_limit": 0.5}').apply(stream, Limits())
    if feeds == ["motion"] and not opening.options.rider.self_moved:
        read_call("cost", b"{}").apply(stream, Limits())
    read_call("close", b"").apply(stream, Limits())
for name, types in loaded_kernels() - warm:
    print(name, types)
