"""sensor_msgs/Imu from ROS 1 bags, ROS 2 bags and MCAP, through rosbags."""

import bz2
import contextlib
import io
import sqlite3
import tempfile
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.formats.file import Budget, File, reading
from saccule_engine.telemetry.tables.table import Cells, Table

_SUFFIXES = {b"#ROSBAG V": ".bag", b"\x89MCAP": ".mcap", b"SQLite format 3\0": ".db3"}
_IMU = "sensor_msgs/msg/Imu"
_VECTORS = {"linear_acceleration": "m/s^2", "angular_velocity": "rad/s"}
_NAMES = [
    "header.stamp (ns)",
    "record time (ns)",
    *(f"{vector}.{axis} ({unit})" for vector, unit in _VECTORS.items() for axis in "xyz"),
]


def is_bag(content: bytes) -> bool:
    return content.startswith(tuple(_SUFFIXES))


def read_bags(files: Sequence[File], budget: Budget) -> list[Table]:
    """A table for each topic. The parts of a split bag are joined."""
    stamps: dict[str, array[int]] = defaultdict(lambda: array("q"))
    values: dict[str, array[float]] = defaultdict(lambda: array("d"))
    topics: set[str] = set()
    for file in sorted(files, key=lambda file: (len(file.name), file.name)):
        with reading("bag"):
            for topic, recorded_ns, imu in _messages(file, budget, topics):
                stamp = imu.header.stamp
                stamps[topic].extend((stamp.sec * 10**9 + stamp.nanosec, recorded_ns))
                for name in _VECTORS:
                    v, is_absent = getattr(imu, name), getattr(imu, f"{name}_covariance")[0] < 0
                    values[topic].extend([np.nan] * 3 if is_absent else (v.x, v.y, v.z))
    if not stamps:
        listing = ", ".join(quoted(topic) for topic in sorted(topics)[:12]) or "none"
        raise InputError(
            "no_motion", f"The bag has no sensor_msgs/Imu messages. Its topics are: {listing}."
        )
    tables = []
    for topic in stamps:
        clocks = np.frombuffer(stamps[topic], np.int64).reshape(-1, 2).T
        vectors = np.ma.masked_invalid(np.frombuffer(values[topic]).reshape(-1, 6).T)
        columns: list[Cells] = [*clocks, *vectors]
        tables.append(Table(topic, _NAMES, columns, row_word="Message"))
    return tables


def _messages(file: File, budget: Budget, topics: set[str]) -> Iterator[tuple[str, int, Any]]:
    from rosbags import rosbag1, rosbag2
    from rosbags.typesys import Stores, get_typestore

    suffix = next(end for mark, end in _SUFFIXES.items() if file.content.startswith(mark))
    is_ros1 = suffix == ".bag"
    # The standard definition, since rosbags would make code from the one in the file.
    store = get_typestore(Stores.ROS1_NOETIC if is_ros1 else Stores.LATEST)
    decode = store.deserialize_ros1 if is_ros1 else store.deserialize_cdr
    with tempfile.TemporaryDirectory(prefix="saccule-") as folder, _capped_chunks(budget):
        path = Path(folder) / f"recording{suffix}"
        path.write_bytes(file.content)
        if suffix == ".db3":
            _refuse_views(path)
        with rosbag1.Reader(path) if is_ros1 else rosbag2.Reader(path) as reader:
            topics.update(connection.topic for connection in reader.connections)
            wanted = [connection for connection in reader.connections if connection.msgtype == _IMU]
            for connection, recorded_ns, raw in reader.messages(wanted) if wanted else ():
                yield connection.topic, recorded_ns, decode(raw, _IMU)


def _refuse_views(path: Path) -> None:
    """A view in a table's place could make a query run for ever."""
    with contextlib.closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        if database.execute("select 1 from sqlite_master where type = 'view'").fetchone():
            raise ValueError("it is a database, but no bag")


@contextlib.contextmanager
def _capped_chunks(budget: Budget) -> Iterator[None]:
    """rosbags unpacks a chunk whatever its size, so its decompressors are swapped for a while."""
    import lz4.frame
    from rosbags.rosbag1.reader import decompressors
    from rosbags.rosbag2 import storage_mcap

    def capped(opener: Callable[[io.BytesIO], Any]) -> Callable[..., bytes]:
        return lambda packed, *_: budget.read(opener(io.BytesIO(packed)))

    openers = {"bz2": bz2.open, "lz4": lz4.frame.open, "zstd": vars(storage_mcap)["zstd"].open}
    tables: list[dict[str, Any]] = [decompressors, storage_mcap.DECOMPRESSORS]
    originals = [dict(table) for table in tables]
    for table in tables:
        table.update({name: capped(opener) for name, opener in openers.items() if name in table})
    try:
        yield
    finally:
        for table, original in zip(tables, originals, strict=True):
            table.update(original)
