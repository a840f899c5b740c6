"""A table for each topic that tells motion best."""

import re
from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from saccule_engine.core.errors import InputError, listed, quoted
from saccule_engine.telemetry.formats.file import Context, File, reading
from saccule_engine.telemetry.formats.ros.containers import Topic, messages
from saccule_engine.telemetry.formats.ros.message_types import (
    FORCE,
    IMU,
    MESSAGE_TYPES,
    ORIENTATION,
    POSITION,
    SPIN,
    TRANSFORMS,
    TWIST,
    decoder,
    standard_name,
)
from saccule_engine.telemetry.formats.text.records import read_messages
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Cells, Table

_Recorded = dict[Topic, list[tuple[int, bytes]]]
_MOST_TOPICS = 5_000
_FEWEST_MESSAGES = 10  # a goal or a first guess is a pose too, but no path
_JSON_RANK, _LAST_RANK = 10, 11
_NOT_MEASURED = re.compile(r"cmd|command|goal|setpoint|target|desired|reference|initialpose")
_VEHICLES_FRAME = re.compile(r"/base(_link|_footprint)?$")


def read_bags(files: Sequence[File], context: Context) -> list[Table]:
    """The parts of a split bag are joined."""
    with reading("bag"):
        recorded, seen = _collect(files, context)
        if (wanted := context.declared.topic) is not None:
            named = [topic for topic in recorded if _may_be(topic, wanted.strip("/"))]
            # A second Imu topic may show that the first one's gyroscope is only a placeholder.
            imus = {topic for topic in recorded if standard_name(topic.type) == IMU}
            named += sorted(imus - set(named)) if imus & set(named) else []
            tables = _tables(named or list(recorded), recorded, context)
        else:
            tables = _best(recorded, context)
    if not tables:
        kinds = sorted({f"{topic.name}: {topic.type}" for topic in seen})
        unread = {topic.encoding for topic in seen} - {"cdr", "ros1", "json"}
        cure = f" Messages in {listed(sorted(unread))} are not read." if unread else ""
        raise InputError(
            "no_motion",
            "The bag has no messages of a type that tells motion, such as Imu, Odometry, "
            f"PoseStamped or NavSatFix. Its topics are: {listed(kinds, 12) or 'none'}.{cure} "
            "Export the topic that has the motion as CSV, which Foxglove and PlotJuggler can do.",
        )
    return tables


def _collect(files: Sequence[File], context: Context) -> tuple[_Recorded, set[Topic]]:
    recorded: _Recorded = defaultdict(list)
    is_read: dict[Topic, bool] = {}
    for file in files:
        for topic, recorded_ns, payload in messages(file, context):
            if topic not in is_read:
                is_ros = topic.encoding in ("cdr", "ros1")
                is_known = is_ros and standard_name(topic.type) in MESSAGE_TYPES
                is_read[topic] = is_known or topic.encoding == "json"
                if len(is_read) > _MOST_TOPICS:
                    raise InputError("too_large", "The bag has thousands of topics. Send fewer.")
            if is_read[topic]:
                recorded[topic].append((recorded_ns, bytes(payload)))
    return recorded, set(is_read)


def _may_be(topic: Topic, wanted: str) -> bool:
    name = topic.name.strip("/")
    return wanted in (name, name.rpartition("/")[2]) or wanted.startswith(f"{name}/")


def _best(recorded: _Recorded, context: Context) -> list[Table]:
    def rank(topic: Topic) -> int:
        kind = MESSAGE_TYPES.get(standard_name(topic.type)) if topic.encoding != "json" else None
        is_doubtful = _NOT_MEASURED.search(topic.name) or len(recorded[topic]) < _FEWEST_MESSAGES
        if kind and kind.rank == 0:
            return 0
        return _LAST_RANK if is_doubtful else kind.rank if kind else _JSON_RANK

    for best, group in groupby(sorted(recorded, key=rank), key=rank):
        tables = _tables(list(group), recorded, context)
        if all(table.names[2:] == SPIN for table in tables):  # gyroscopes alone, or nothing
            continue
        tables = [table for table in tables if _VEHICLES_FRAME.search(table.name)] or tables
        others = [topic.name for topic in recorded if best < rank(topic) < _LAST_RANK]
        if best and others:
            context.notices.add(
                "topic_chosen",
                f"Motion was taken from {listed([table.name for table in tables])}, and not from "
                f"{listed(others)}. Set `topic` to choose.",
            )
        return tables
    return _tables(list(recorded), recorded, context)


def _tables(topics: list[Topic], recorded: _Recorded, context: Context) -> list[Table]:
    tables, room = [], context.limits.max_json_bytes
    for topic in topics:
        sent = sorted(recorded[topic], key=lambda message: message[0])
        if topic.encoding != "json":
            tables += _decoded(topic, sent)
            continue
        table = read_messages(topic.name, sent, room)
        room -= sum(len(payload) for _, payload in sent)
        is_motion = any(
            (named := meaning(name)) and named.quantity != "time" for name in table.names
        )
        tables += [table] if is_motion or context.declared.columns else []
    _part_sensors(tables)
    return tables


def _decoded(topic: Topic, sent: list[tuple[int, bytes]]) -> list[Table]:
    """A topic of transforms gives a table for each frame that moves, named TOPIC/FRAME."""
    type_name, decode = standard_name(topic.type), decoder(topic.encoding)
    kind, is_tree = MESSAGE_TYPES[type_name], type_name == TRANSFORMS
    stamps: dict[str, array[int]] = defaultdict(lambda: array("q"))
    values: dict[str, array[float]] = defaultdict(lambda: array("d"))
    for recorded_ns, payload in sent:
        message = decode(payload, type_name)
        for part in message.transforms if is_tree else (message,):
            name = f"{topic.name}/{part.child_frame_id.strip('/')}" if is_tree else topic.name
            stamp = part.header.stamp if hasattr(part, "header") else None
            stamps[name].extend((stamp.sec * 10**9 + stamp.nanosec if stamp else 0, recorded_ns))
            values[name].extend(kind.values(part))
        if len(stamps) > _MOST_TOPICS:
            raise InputError("too_large", f"{quoted(topic.name)} has too many frames. Send fewer.")
    tables = []
    for name in stamps:
        clocks = np.frombuffer(stamps[name], np.int64).reshape(-1, 2).T
        measured = np.ma.masked_invalid(np.frombuffer(values[name]).reshape(-1, len(kind.names)).T)
        columns: list[Cells] = [*clocks, *measured]
        names = ["header.stamp (ns)", "record time (ns)", *kind.names]
        table = Table(name, names, columns, row_word="Message")
        if POSITION[0] in names or TWIST[0] in names:
            table.declared = {"frame": "ros"}
        if POSITION[0] in names and TWIST[0] in names:  # some drivers fill in only the twist
            is_twist = not _varies(table, POSITION) and _is_filled(table, TWIST)
            _drop(table, POSITION + ORIENTATION if is_twist else TWIST)
        if ORIENTATION[0] in table.names and not _is_filled(table, ORIENTATION):
            _drop(table, ORIENTATION)
        if not is_tree or _varies(table, POSITION):
            tables.append(table)
    return tables


def _part_sensors(tables: list[Table]) -> None:
    """RealSense and others send Imu messages on two topics, each with the other vector all zero."""
    imus = [table for table in tables if FORCE[0] in table.names and SPIN[0] in table.names]
    gyroscopes = [t for t in imus if _is_filled(t, SPIN) and not _is_filled(t, FORCE)]
    accelerometers = [t for t in imus if _is_filled(t, FORCE) and not _is_filled(t, SPIN)]
    for table in gyroscopes:
        _drop(table, FORCE)
    for table in accelerometers if gyroscopes else ():
        _drop(table, SPIN)


def _columns(table: Table, names: list[str]) -> list[np.ndarray]:
    return [np.ma.filled(np.ma.asarray(table.columns[table.names.index(n)]), 0) for n in names]


def _is_filled(table: Table, names: list[str]) -> bool:
    return any(column.any() for column in _columns(table, names))


def _varies(table: Table, names: list[str]) -> bool:
    return any((column != column[0]).any() for column in _columns(table, names))


def _drop(table: Table, names: list[str]) -> None:
    table.columns = [c for n, c in zip(table.names, table.columns, strict=True) if n not in names]
    table.names = [name for name in table.names if name not in names]
