"""`saccule.Local`, in the caller's own process: short chunks, and an hour's ride as arrays."""

from collections.abc import Iterator

from benchmarks import rides
from benchmarks.timing import Row, best_in_turn_s
from benchmarks.turns import Side, best_of_turns_s
from saccule import Local
from saccule_engine.core.limits import Limits
from saccule_engine.options import Options
from saccule_engine.predict import predict

_RATE_HZ = 50
_SENDER = """
import sys, time
import numpy as np
from benchmarks import fleet, rides
from saccule import Local

asked = dict.fromkeys(sys.argv[1:], True)
stream = Local().stream(**fleet.OPENING)
chunks = [rides.samples(part) for part in np.split(rides.imu(20, fleet.RATE_HZ), 200, axis=1)]
for _ in sys.stdin:
    begin = time.perf_counter()
    for chunk in chunks:
        stream.send(motion=chunk, **asked)
    print((time.perf_counter() - begin) / len(chunks), flush=True)
"""


def rows() -> Iterator[Row]:
    sides = [Side(released=False), Side(False, ["minimal"]), Side(released=True)]
    *ours_s, released_s = best_of_turns_s(_SENDER, sides, turns=15)
    for name, taken_s in zip(("full", "minimal"), ours_s, strict=True):
        measured = f"{1e3 * taken_s:.2f} ms; {taken_s / released_s:.2f} of the released commit's"
        yield Row(f"A chunk of 0.1 s through `Local`, with a {name} answer", measured)
    yield _hour()


def _hour() -> Row:
    values, local = rides.imu(3600, _RATE_HZ), Local()
    motion, source = rides.samples(values), rides.source(values, _RATE_HZ)
    local_s, engine_s = best_in_turn_s(
        lambda: local.predict(motion={"sample_rate_hz": _RATE_HZ, **motion}),
        lambda: predict(source.read(Limits()), Options()),
        repeats=7,
    )
    measured = f"{local_s:.2f} s; {local_s / engine_s:.2f} x the engine's own time"
    return Row("1 h as NumPy arrays through `Local`", measured)
