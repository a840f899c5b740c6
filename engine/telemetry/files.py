"""Read a CSV file with a header."""

import csv
import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.errors import InputError, quoted
from engine.telemetry.recording import AXES, Channel, Clock, Recording

_TIME = re.compile(r"(t|time|timestamp|seconds)([ _]?\(?s\)?)?")
_AXIS = re.compile(
    r"(linear )?(a|acc|accel|acceleration)?[ _]?(?P<axis>[xyz])( \((?P<unit>m/s\^2|g)\))?"
)


@dataclass(frozen=True)
class File:
    name: str
    content: bytes


def read_files(files: Sequence[File]) -> Recording:
    if len(files) != 1:
        raise InputError("too_many_files", "Send one file for a ride.")
    try:
        rows = list(csv.reader(io.StringIO(files[0].content.decode("utf-8-sig"), newline="")))
    except (UnicodeDecodeError, csv.Error):
        raise InputError("not_telemetry", "The file is no telemetry table in UTF-8.") from None
    if not rows:
        raise InputError("empty", "The file is empty.")
    header = rows[0]
    found, unit = {}, None
    for index, name in enumerate(header):
        if _TIME.fullmatch(name.strip().lower()):
            found["time"] = index
        elif match := _AXIS.fullmatch(name.strip().lower()):
            found[f"acceleration.{match['axis']}"], unit = index, match["unit"]
    if not found.keys() - {"time"}:
        raise InputError(
            "not_telemetry",
            "The file's header names no acceleration. Name the columns time, x, y, z.",
        )
    columns: dict[str, list[float]] = {role: [] for role in found}
    for line, row in enumerate(rows[1:], start=2):
        if row and len(row) != len(header):
            raise InputError("ragged", f"Line {line} has {len(row)} cells, not {len(header)}.")
        for role, index in found.items() if row else ():
            columns[role].append(_number(row[index], line))
    count = max(map(len, columns.values()))
    values = np.stack([columns.get(f"acceleration.{a}", np.zeros(count)) for a in AXES], axis=1)
    time_s = np.array(columns["time"]) if "time" in columns else None
    names = {role: header[index] for role, index in found.items()}
    return Recording(
        {
            "acceleration": Channel(
                values, None if time_s is None else Clock(names["time"], time_s), unit
            )
        },
        names,
    )


def _number(cell: str, line: int) -> float:
    try:
        if math.isfinite(value := float(cell)):
            return value
    except ValueError:
        pass
    raise InputError("not_finite", f"Line {line:,} has {quoted(cell)} for a number. Correct it.")
