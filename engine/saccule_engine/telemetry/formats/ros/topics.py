"""A table for each topic that tells motion best, and for those that can check it."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from saccule_engine.core.errors import InputError, listed
from saccule_engine.telemetry.formats.file import Context, File, reading
from saccule_engine.telemetry.formats.ros.containers import Topic, messages
from saccule_engine.telemetry.formats.ros.decoding import MOST_TOPICS, decoded, drop, is_filled
from saccule_engine.telemetry.formats.ros.message_types import FORCE, SPIN
from saccule_engine.telemetry.formats.ros.sources import (
    CUSTOM_RANK,
    NOT_MEASURED,
    Source,
    is_standard,
    sources_in,
)
from saccule_engine.telemetry.formats.text.records import check_size, read_messages
from saccule_engine.telemetry.recording import Unused
from saccule_engine.telemetry.tables.table import Table

_FEWEST_MESSAGES = 10  # a goal or a first guess is a pose too, but no path
_LAST_RANK = 100
_MOST_DEFINITION_BYTES = 2**22  # that are parsed, in all
_DEFINED = "A bag's JSON, protobuf and custom messages are"
_VEHICLES_FRAME = re.compile(r"/base(_link|_footprint)?(_ned|_frd)?$")
_NAMED_LIKE_MOTION = re.compile(
    r"(?i)imu|odom|pose|gps|gnss|fix|twist|veloc|speed|accel|gyro|ins\b"
)


@dataclass
class _Bag:
    context: Context
    offers: dict[Topic, list[Source]] = field(default_factory=dict)
    sent: dict[Topic, list[tuple[int, bytes]]] = field(default_factory=lambda: defaultdict(list))
    decoded_bytes: int = 0  # of messages that the file defines, which have JSON's limit

    @property
    def sources(self) -> list[Source]:
        return [source for offered in self.offers.values() for source in offered]

    def rank(self, source: Source) -> int:
        is_few = len(self.sent[source.topic]) < _FEWEST_MESSAGES
        is_doubtful = source.rank and (is_few or NOT_MEASURED.search(source.topic.name))
        return _LAST_RANK if is_doubtful else source.rank

    def tables(self, sources: Sequence[Source]) -> list[Table]:
        tables = []
        for source in sources:
            sent = sorted(self.sent[source.topic], key=lambda message: message[0])
            if source.is_defined_by_file:
                self.decoded_bytes += sum(len(payload) for _, payload in sent)
                check_size(self.decoded_bytes, self.context.limits.max_json_bytes, _DEFINED)
            if source.kind:
                tables += decoded(source, sent, self.context)
                continue
            table = read_messages(source.name, sent)
            is_motion = any(named and named.quantity != "time" for named in table.meanings())
            tables += [table] if is_motion or self.context.declared.columns else []
        _part_sensors(tables)
        return tables


def read_bags(files: Sequence[File], context: Context) -> list[Table]:
    """The parts of a split bag are joined."""
    with reading("bag"):
        bag = _collect(files, context)
        wanted = context.declared.topic
        tables = _best(bag) if wanted is None else _named(bag, wanted.strip("/"))
    if not tables:
        kinds = sorted({f"{topic.name}: {topic.type}" for topic in bag.offers})
        unread = {topic.encoding for topic in bag.offers} - {"cdr", "ros1", "json", "protobuf"}
        cure = f" Messages in {listed(sorted(unread))} are not read." if unread else ""
        raise InputError(
            "no_motion",
            "The bag has no messages of a type that holds motion, such as Imu, Odometry, "
            f"PoseStamped or NavSatFix. Its topics are: {listed(kinds, 12) or 'none'}.{cure} "
            "Export the topic that has the motion as CSV, which Foxglove and PlotJuggler can do.",
        )
    context.unused.extend(_unused(bag, tables))
    return tables


def _collect(files: Sequence[File], context: Context) -> _Bag:
    bag, room = _Bag(context), _MOST_DEFINITION_BYTES
    for file in files:
        for defined, recorded_ns, payload in messages(file, context):
            topic = defined._replace(definition=b"")  # publishers may word it differently
            if topic not in bag.offers:
                room -= 0 if is_standard(topic) else len(defined.definition)
                bag.offers[topic] = sources_in(topic, defined.definition if room > 0 else b"")
                if len(bag.offers) > MOST_TOPICS:
                    raise InputError("too_large", "The bag has thousands of topics. Send fewer.")
            if bag.offers[topic]:
                bag.sent[topic].append((recorded_ns, bytes(payload)))
    return bag


def _named(bag: _Bag, wanted: str) -> list[Table]:
    def may_be(source: Source) -> bool:
        name = source.topic.name.strip("/")
        is_below = wanted.startswith(f"{name}/") and source.name.strip("/") in (name, wanted)
        return wanted in (name, name.rpartition("/")[2]) or is_below

    named = list(filter(may_be, bag.sources))
    if any(source.rank == 0 for source in named):
        # A second Imu topic may show that the first one's gyroscope is only a placeholder.
        named += [source for source in bag.sources if source.rank == 0 and source not in named]
    return bag.tables(named or bag.sources)


def _best(bag: _Bag) -> list[Table]:
    for best, group in groupby(sorted(bag.sources, key=bag.rank), key=bag.rank):
        tables = bag.tables(sources := list(group))
        if all(table.names[2:] == [axis.name for axis in SPIN] for table in tables):
            continue  # gyroscopes alone, or nothing
        tables = [table for table in tables if _VEHICLES_FRAME.search(table.name)] or tables
        others = [each for each in bag.sources if best < bag.rank(each) < _LAST_RANK]
        if best and (others or best >= CUSTOM_RANK):
            rivals = f", and not from {listed([each.name for each in others])}" if others else ""
            bag.context.notices.add(
                "topic_chosen",
                f"Motion was taken from {listed([table.name for table in tables])}{rivals}. Set "
                "`topic` to choose.",
                is_doubt=best == _LAST_RANK,
            )
        return tables + _spares(bag, sources[0], others)
    return bag.tables(bag.sources)


def _spares(bag: _Bag, main: Source, others: list[Source]) -> list[Table]:
    """The best of each other group. A custom message checks only its own topic."""
    spares, groups = [], {"", main.kind.group if main.kind else ""}
    for source in sorted(others, key=lambda each: (each.rank, -len(bag.sent[each.topic]))):
        is_trusted = source.rank < CUSTOM_RANK or source.topic == main.topic
        if source.kind and source.kind.group not in groups and is_trusted:
            with contextlib.suppress(InputError), reading("bag"):
                tables = bag.tables([source])
                if source.kind.is_tree:
                    tables = [table for table in tables if _VEHICLES_FRAME.search(table.name)]
                spares += tables[:1]
                groups |= {source.kind.group} if tables else set()
    for table in spares:
        table.is_spare = True
    return spares


def _unused(bag: _Bag, tables: list[Table]) -> list[Unused]:
    wanted = bag.context.declared.topic
    read = [t.name for t in tables if wanted is None or wanted.strip("/") in t.name]
    unused = {}
    for topic, sources in bag.offers.items():
        if not sources and _NAMED_LIKE_MOTION.search(f"{topic.name} {topic.type}"):
            unused[topic.name] = (
                f"Messages of the type {topic.type[:100]} could not be read as motion."
            )
        for source in sources:
            is_read = any(f"{name}/".startswith(f"{source.name}/") for name in read)
            if is_read or not (source.kind or _NAMED_LIKE_MOTION.search(topic.name)):
                continue
            if wanted is not None:
                unused[source.name] = "`topic` names another."
            elif bag.rank(source) == _LAST_RANK:
                unused[source.name] = "It has too few messages, or is a command or a goal."
            else:
                unused[source.name] = (
                    "Another topic shows the motion better. Set `topic` to use this one."
                )
    return [Unused(name=name[:200], reason=reason) for name, reason in unused.items()]


def _part_sensors(tables: list[Table]) -> None:
    """RealSense and others send Imu messages on two topics, each with the other vector all zero."""
    imus = [t for t in tables if FORCE[0].name in t.names and SPIN[0].name in t.names]
    gyroscopes = [t for t in imus if is_filled(t, SPIN) and not is_filled(t, FORCE)]
    accelerometers = [t for t in imus if is_filled(t, FORCE) and not is_filled(t, SPIN)]
    for table in gyroscopes:
        drop(table, FORCE)
    for table in accelerometers if gyroscopes else ():
        drop(table, SPIN)
