"""A 100 MB CSV: time against the last release, and peak memory against the file's size."""

import io
import tempfile
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.timing import Row
from benchmarks.turns import Side, best_of_turns_s
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source

_BYTES = 100_000_000
_NAMES = ("time", "ax", "ay", "az", "wx", "wy", "wz", "speed (m/s)", "latitude", "longitude")
_READER = """
import sys, time
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source
source = Source(DeclaredForFiles(), [File("ride.csv", open(sys.argv[1], "rb").read())])
for _ in sys.stdin:
    begin = time.process_time()
    source.read(Limits())
    print(time.process_time() - begin, flush=True)
"""


def rows() -> Iterator[Row]:
    for name, formats in {
        "short cells": ("{:.2f}", "{:.3f}", 3),
        "long cells, with a gyroscope": ("{:.9E}", "{:.9E}", 6),
        "ISO dates": ("2024-05-01T{0:%H:%M:%S.%f}Z", "{:.4f}", 3),
        "a phone's, with a speed and a place": ("{:.2f}", "{:.6f}", 9),
    }.items():
        yield from _measure(name, _table(*formats))


def _table(time_format: str, value_format: str, columns: int) -> bytes:
    values = np.random.default_rng(0).normal(0, 0.3, (10_000, columns))
    values[:, 2] += 9.81
    values[:, 6:] = (10, 52, 11)[: max(columns - 6, 0)]
    tails = ["".join("," + value_format.format(v) for v in row) + "\n" for row in values.tolist()]
    text = io.StringIO()
    text.write(",".join(_NAMES[: columns + 1]) + "\n")
    row = 0
    while text.tell() < _BYTES:
        stamp = np.datetime64(10 * row, "ms").item() if "%" in time_format else row / 100
        text.write(time_format.format(stamp) + tails[row % len(tails)])
        row += 1
    return text.getvalue().encode()


def _measure(name: str, content: bytes) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "ride.csv")).write_bytes(content)
        sides = [Side(released, [str(path)]) for released in (False, True)]
        ours_s, released_s = best_of_turns_s(_READER, sides)
    measured = f"{ours_s:.2f} s; {ours_s / released_s:.2f} x the released commit's"
    yield Row(f"100 MB CSV, {name}: time", measured)
    source = Source(DeclaredForFiles(), [File("ride.csv", content)])
    source.read(Limits())  # so that loading the kernels is not counted
    tracemalloc.start()
    source.read(Limits())
    peak = tracemalloc.get_traced_memory()[1] + len(content)
    tracemalloc.stop()
    yield Row("The same: memory, with the file", f"{peak / len(content):.1f} x its size")
