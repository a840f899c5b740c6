"""Messages that are decoded by the definition that the file gives: protobuf, and custom ROS ones.

No code is made from a definition. The protobuf library interprets one, and so does `_Decoder`.
"""

import struct
from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any, NamedTuple

from saccule_engine.telemetry.formats.ros.containers import Topic
from saccule_engine.telemetry.formats.ros.message_types import standard_name
from saccule_engine.telemetry.formats.text.records import DEEPEST, MOST_KEYS

_LONGEST_VECTOR = 4  # a longer list of numbers is no vector and no quaternion
_CODES = {
    "bool": "?", "byte": "B", "char": "B", "octet": "B", "int8": "b", "uint8": "B", "int16": "h",
    "uint16": "H", "int32": "i", "uint32": "I", "int64": "q", "uint64": "Q", "float32": "f",
    "float64": "d",
}  # fmt: skip
_STEPS_A_BYTE = 4  # of decoding. More can only come from fields that take no room


class Field(NamedTuple):
    name: str
    type: str | None  # of a message; None for a number
    length: int = 0  # of a short list of numbers


class Definition(NamedTuple):
    type: str
    fields: Callable[[str], list[Field]]  # of a type, without its texts and long lists
    decode: Callable[[bytes], Any]

    def walk(self, is_leaf: Callable[[str], bool]) -> list[tuple[tuple[str, ...], Field]]:
        """The numbers, and the messages of the types that pass, each with the path to it."""
        found: list[tuple[tuple[str, ...], Field]] = []
        todo: list[tuple[tuple[str, ...], str]] = [((), self.type)]
        seen = 0
        while todo and seen < MOST_KEYS:
            path, kind = todo.pop(0)
            for field in self.fields(kind)[: MOST_KEYS - seen]:
                seen += 1
                if field.type is None or is_leaf(field.type):
                    found.append(((*path, field.name), field))
                elif len(path) + 1 < DEEPEST:
                    todo.append(((*path, field.name), field.type))
        return found


def definition_of(topic: Topic) -> Definition | None:
    """None if the file has none, or one that cannot be read."""
    read = {"protobuf": _protobuf, "cdr": _ros, "ros1": _ros}.get(topic.encoding)
    try:
        return read(topic) if read and topic.definition else None
    except Exception:  # the libraries raise errors of many types
        return None


def _protobuf(topic: Topic) -> Definition:
    from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

    pool = descriptor_pool.DescriptorPool()
    files = {f.name: f for f in descriptor_pb2.FileDescriptorSet.FromString(topic.definition).file}

    def add(name: str) -> None:
        if file := files.pop(name, None):
            for needed in file.dependency:
                add(needed)
            pool.Add(file)

    for name in list(files):
        add(name)

    def fields(kind: str) -> list[Field]:
        return [
            Field(each.name, each.message_type.full_name if each.message_type else None)
            for each in pool.FindMessageTypeByName(kind).fields
            if not each.is_repeated and each.cpp_type != each.CPPTYPE_STRING
        ]

    message = message_factory.GetMessageClass(pool.FindMessageTypeByName(topic.type))
    return Definition(topic.type, fields, message.FromString)


def _ros(topic: Topic) -> Definition:
    from rosbags.typesys import get_types_from_msg

    name = standard_name(topic.type)
    parsed: dict[str, Any] = {}
    for stamp in ("Time", "Duration"):  # which ROS 1 has built in
        parsed |= get_types_from_msg("int32 sec\nuint32 nanosec", f"builtin_interfaces/msg/{stamp}")
    parsed |= get_types_from_msg(topic.definition.decode(errors="replace"), name)
    types = {kind: described for kind, (_, described) in parsed.items()}

    def fields(kind: str) -> Iterator[Field]:
        for field, (node, detail) in types.get(kind, ()):
            if node.name == "NAME":
                yield Field(field, detail)
            elif node.name == "BASE" and detail[0] in _CODES:
                yield Field(field, None)
            elif node.name == "ARRAY" and detail[1] <= _LONGEST_VECTOR and _code(detail[0]):
                yield Field(field, None, detail[1])

    def decode(payload: bytes) -> Any:
        return _Decoder(types, payload, is_cdr=topic.encoding == "cdr").message(name, 0)

    return Definition(name, lambda kind: list(fields(kind)), decode)


def _code(described: Any) -> str | None:
    node, detail = described
    return _CODES.get(detail[0]) if node.name == "BASE" else None


class _Decoder:
    """One message, in ROS 1's packed form or in CDR, which aligns each number to its size."""

    def __init__(self, types: dict[str, Any], payload: bytes, *, is_cdr: bool) -> None:
        self._types, self._is_cdr = types, is_cdr
        self._order = ">" if is_cdr and payload[1] == 0 else "<"
        self._payload, self._at = payload[4:] if is_cdr else payload, 0
        self._steps = _STEPS_A_BYTE * len(payload) + 2 * DEEPEST

    def message(self, kind: str, depth: int) -> SimpleNamespace:
        if depth > DEEPEST:
            raise ValueError(f"a message is nested over {DEEPEST} deep")
        if not self._types[kind] and self._is_cdr:
            self._numbers("B", 1)  # an empty message has one byte
        return SimpleNamespace(**{name: self._value(its, depth) for name, its in self._types[kind]})

    def _value(self, described: Any, depth: int) -> Any:
        self._steps -= 1
        if self._steps < 0:
            raise ValueError("a message has more fields than bytes")
        node, detail = described
        if node.name == "NAME":
            return self.message(detail, depth + 1)
        if code := _code(described):
            return self._numbers(code, 1)[0]
        count = detail[1] if node.name == "ARRAY" else self._numbers("I", 1)[0]
        if node.name == "BASE":
            text, self._at = self._payload[self._at : self._at + count], self._at + count
            return text.rstrip(b"\0").decode(errors="replace")
        if code := _code(detail[0]):
            return self._numbers(code, count) if count else ()
        return [self._value(detail[0], depth) for _ in range(count)]

    def _numbers(self, code: str, count: int) -> tuple[Any, ...]:
        size = struct.calcsize(f"<{code}")
        self._at += -self._at % size if self._is_cdr else 0
        numbers = struct.unpack_from(f"{self._order}{count}{code}", self._payload, self._at)
        self._at += size * count
        return numbers
