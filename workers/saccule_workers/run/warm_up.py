"""Compile or load the default model's kernels, so that no request waits for them."""

import numpy as np

from saccule_engine.core.jit import compiling_alone
from saccule_engine.core.limits import Limits
from saccule_engine.options import Options
from saccule_engine.predict import predict
from saccule_engine.telemetry.declared import Declared
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source


def warm_up() -> None:
    rows = "".join(f"2000-01-01T00:00:{step / 10:04.1f},0,0,9.8\n" for step in range(20))
    head = File("still.csv", f"time,ax,ay,az\n{rows}".encode())
    poses = {"position.z": np.zeros(20), "orientation.w": np.ones(20)}
    camera = Source(Declared(sample_rate_hz=10), arrays=poses)
    with compiling_alone():
        predict(Source(Declared(), [head], virtual=camera).read(Limits()), Options())
