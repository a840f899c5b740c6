"""What a topic offers: a standard message, one inside a custom one, or named fields."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from typing import Any

from saccule_engine.telemetry.formats.ros.containers import Topic
from saccule_engine.telemetry.formats.ros.definitions import Definition, definition_of
from saccule_engine.telemetry.formats.ros.message_types import (
    DEFINED_TYPES,
    INNER_TYPES,
    MESSAGE_TYPES,
    MessageType,
    decoder,
    standard_name,
)
from saccule_engine.telemetry.tables.names import meaning
from saccule_engine.telemetry.tables.table import Stated

JSON_RANK = 10
CUSTOM_RANK = 11  # is added to the rank of what a custom message holds
_FIELDS_RANKS = {"acceleration": 8, "position": 9, "speed": 10, "velocity": 10, "coordinates": 11}
NOT_MEASURED = re.compile(r"cmd|command|goal|setpoint|target|desired|reference|initialpose|origin")
# Drawings, maps and plans have poses too.
_NO_RIDE = re.compile(r"(visualization|nav|map|tf2|rosgraph)_msgs/|rcl_|foxglove(\.|_msgs/.*Scene)")
_STAMPS = ("builtin_interfaces/msg/Time", "google.protobuf.Timestamp", "std_msgs/msg/Header")


@dataclass(frozen=True, eq=False)
class Source:
    topic: Topic
    rank: int
    kind: MessageType | None = None  # None for JSON
    decode: Callable[[bytes], Any] = bytes
    path: tuple[str, ...] = ()  # to the message that tells the motion

    @property
    def name(self) -> str:
        return "/".join((self.topic.name, *self.path))

    @property
    def is_defined_by_file(self) -> bool:
        return self.rank >= JSON_RANK or self.topic.encoding == "protobuf"

    def nested(self, payload: bytes) -> list[Any]:
        """The message that tells the motion, and then each that it lies within."""
        messages = [self.decode(payload)]
        for field in self.path:
            messages.insert(0, getattr(messages[0], field))
        return messages


def is_standard(topic: Topic) -> bool:
    return topic.encoding in ("cdr", "ros1") and standard_name(topic.type) in MESSAGE_TYPES


def sources_in(topic: Topic, definition: bytes) -> list[Source]:
    if topic.encoding == "json":
        return [Source(topic, JSON_RANK)]
    if is_standard(topic):
        name = standard_name(topic.type)
        kind, decode = MESSAGE_TYPES[name], decoder(topic.encoding)
        return [Source(topic, kind.rank, kind, lambda payload: decode(payload, name))]
    is_known = topic.encoding == "protobuf" and topic.type in DEFINED_TYPES
    if _NO_RIDE.match(topic.type) and not is_known:
        return []
    if not (defined := definition_of(topic._replace(definition=definition))):
        return []
    if is_known:
        kind = DEFINED_TYPES[topic.type]
        return [Source(topic, kind.rank, kind, defined.decode)]
    inside = [
        Source(topic, CUSTOM_RANK + part.rank, part, defined.decode, path)
        for path, field in defined.walk(INNER_TYPES.__contains__)
        if (part := INNER_TYPES.get(field.type or "")) and not NOT_MEASURED.search("/".join(path))
    ]
    return inside or _by_names(topic, defined)


def _by_names(topic: Topic, defined: Definition) -> list[Source]:
    """Its numbers become columns, which are known by their names as any table's are."""
    numbers = [
        (path, index)
        for path, field in defined.walk(_STAMPS.__contains__)
        if field.type is None
        for index in (range(field.length) if field.length else [None])
    ]
    names = [".".join(path) + ("" if at is None else f"[{at}]") for path, at in numbers]
    quantities = {found.quantity for found in map(meaning, names) if found and not found.is_loose}
    ranks = [rank for quantity, rank in _FIELDS_RANKS.items() if quantity in quantities]
    if not ranks:
        return []

    def values(message: Any) -> tuple[float, ...]:
        found = ((reduce(getattr, path, message), at) for path, at in numbers)
        return tuple(value if at is None else value[at] for value, at in found)

    kind = MessageType(min(ranks), "", [Stated(name, None) for name in names], values)
    return [Source(topic, CUSTOM_RANK + kind.rank, kind, defined.decode)]
