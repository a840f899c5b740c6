"""A 100 MB CSV: time against pandas.read_csv, and peak memory against the file's size."""

import io
import tracemalloc
from collections.abc import Iterator

import numpy as np
import pandas

from benchmarks.timing import Row, best_in_turn_s, best_s
from saccule_engine.core.limits import Limits
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source

_BYTES = 100_000_000


def rows() -> Iterator[Row]:
    for name, formats in {
        "short cells": ("{:.2f}", "{:.3f}", 3),
        "long cells, with a gyroscope": ("{:.9E}", "{:.9E}", 6),
        "ISO dates": ("2024-05-01T{0:%H:%M:%S.%f}Z", "{:.4f}", 3),
    }.items():
        yield from _measure(name, _table(*formats))


def _table(time_format: str, value_format: str, columns: int) -> bytes:
    values = np.random.default_rng(0).normal(0, 0.3, (10_000, columns))
    values[:, 2] += 9.81
    tails = ["".join("," + value_format.format(v) for v in row) + "\n" for row in values.tolist()]
    text = io.StringIO()
    text.write(",".join(["time", "ax", "ay", "az", "wx", "wy", "wz"][: columns + 1]) + "\n")
    row = 0
    while text.tell() < _BYTES:
        stamp = np.datetime64(10 * row, "ms").item() if "%" in time_format else row / 100
        text.write(time_format.format(stamp) + tails[row % len(tails)])
        row += 1
    return text.getvalue().encode()


def _measure(name: str, content: bytes) -> Iterator[Row]:
    source = Source(DeclaredForFiles(), [File("ride.csv", content)])
    ours, theirs = best_in_turn_s(
        lambda: source.read(Limits()), lambda: pandas.read_csv(io.BytesIO(content))
    )
    measured = f"{ours:.1f} s; {ours / theirs:.1f} x the time of pandas"
    if "dates" in name:
        parsing = best_s(lambda: pandas.read_csv(io.BytesIO(content), parse_dates=["time"]), 5)
        measured += f", or {ours / parsing:.1f} x if it parses the dates too"
    yield Row(f"100 MB CSV, {name}: time", measured, "2 x")
    tracemalloc.start()
    source.read(Limits())
    peak = tracemalloc.get_traced_memory()[1] + len(content)
    tracemalloc.stop()
    yield Row("The same: memory, with the file", f"{peak / len(content):.1f} x its size", "5 x")
