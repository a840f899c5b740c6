"""The messages of a bag or an MCAP file, still encoded.

Files are read from front to back. The libraries start from the index at the end, which a recording
that was cut off lacks, and they unpack a chunk whatever its size.
"""

import contextlib
import re
import sqlite3
import struct
import tempfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from saccule_engine.core.errors import quoted
from saccule_engine.telemetry.formats.compression import decompress, method_of
from saccule_engine.telemetry.formats.file import Budget, Context, File

_ROS1, _MCAP, _SQLITE = b"#ROSBAG V2.0\n", b"\x89MCAP0\r\n", b"SQLite format 3\0"
_FOOTER, _SCHEMA, _CHANNEL, _MESSAGE, _CHUNK = range(2, 7)  # MCAP's records
_BAG_MESSAGE, _BAG_CHUNK, _BAG_CONNECTION = b"\2", b"\5", b"\7"
LONGEST_DEFINITION = 2**18
_CREATE_TABLE = re.compile(r"(?i)\s*create\s+table\s")


class Topic(NamedTuple):
    name: str
    type: str
    encoding: str
    definition: bytes = b""  # of its type, as the file gives it


Message = tuple[Topic, int, bytes | memoryview]  # with the time of its recording, in ns


class _CutOffError(Exception):
    pass


def is_bag(content: bytes) -> bool:
    return content.startswith(tuple(_READERS))


def messages(file: File, context: Context) -> Iterator[Message]:
    read = next(reader for mark, reader in _READERS.items() if file.content.startswith(mark))
    is_padded = read is not _sqlite and file.content.endswith(bytes(256))  # by a cut in power
    content = file.content.rstrip(b"\0") if is_padded else file.content
    try:
        for topic, recorded_ns, payload in read(memoryview(content), context.budget):
            if topic.encoding == "cdr" and method_of(bytes(payload[:4])) == "zstd":
                payload = decompress(payload, "zstd", context.budget)
            yield topic, recorded_ns, payload
    except _CutOffError:
        context.notice_cut_off(file)


class _Cursor:
    """Takes little-endian fields off the front of a record."""

    def __init__(self, content: bytes | memoryview) -> None:
        self.rest = memoryview(content)

    def take(self, size: int) -> memoryview:
        if size > len(self.rest):
            raise _CutOffError
        taken, self.rest = self.rest[:size], self.rest[size:]
        return taken

    def number(self, size: int) -> int:
        return int.from_bytes(self.take(size), "little")

    def text(self) -> str:
        return str(self.take(self.number(4))[:1000], "utf-8", "replace")

    def chunk(self, size: int, method: str, budget: Budget) -> bytes | memoryview:
        """What there is of it, if the file ends inside it."""
        is_cut = size > len(self.rest)
        packed = self.take(min(size, len(self.rest)))
        return packed if method in ("", "none") else decompress(packed, method, budget, is_cut)


def _mcap(content: memoryview, budget: Budget) -> Iterator[Message]:
    types: dict[int, tuple[str, bytes]] = {}
    topics: dict[int, Topic] = {}

    def walk(records: _Cursor, *, is_chunk: bool) -> Iterator[Message]:
        while records.rest or not is_chunk:
            kind, size = records.number(1), records.number(8)
            if kind == _FOOTER:
                return
            is_cut = size > len(records.rest)
            record = _Cursor(records.take(min(size, len(records.rest)) if kind == _CHUNK else size))
            if kind == _MESSAGE:
                channel, recorded_ns = struct.unpack("<H4xq8x", record.take(22))
                if channel not in topics:
                    raise ValueError("a message has no channel")
                yield topics[channel], recorded_ns, record.rest
            elif kind == _SCHEMA:
                schema = record.number(2)
                name, _ = record.text(), record.text()
                types[schema] = name, bytes(record.take(record.number(4))[:LONGEST_DEFINITION])
            elif kind == _CHANNEL:
                channel, schema = record.number(2), record.number(2)
                name, definition = types.get(schema, ("", b""))
                topics[channel] = Topic(record.text(), name, record.text(), definition)
            elif kind == _CHUNK and not is_chunk:
                record.take(24)  # its times, and its unpacked size
                checksum, method = record.number(4), record.text()
                unpacked = record.chunk(record.number(8), method, budget)
                if checksum and not is_cut and zlib.crc32(unpacked) != checksum:
                    raise ValueError("a chunk fails its checksum")
                yield from walk(_Cursor(unpacked), is_chunk=True)

    return walk(_Cursor(content[len(_MCAP) :]), is_chunk=False)


def _ros1(content: memoryview, budget: Budget) -> Iterator[Message]:
    topics: dict[bytes, Topic] = {}

    def walk(records: _Cursor, *, is_chunk: bool) -> Iterator[Message]:
        while records.rest:
            head, size = _fields(records.take(records.number(4))), records.number(4)
            if head[b"op"] == _BAG_CHUNK and not is_chunk:
                # The recorder fills in a chunk's size only when it closes the chunk.
                is_open = not size and head[b"size"] == bytes(4)
                size = len(records.rest) + 1 if is_open else size
                is_cut = size > len(records.rest)
                unpacked = records.chunk(size, head[b"compression"].decode(), budget)
                yield from walk(_Cursor(unpacked), is_chunk=True)
                if is_cut:
                    raise _CutOffError
                continue
            data = records.take(size)
            if head[b"op"] == _BAG_MESSAGE:
                seconds, nanoseconds = struct.unpack("<II", head[b"time"])
                yield topics[head[b"conn"]], seconds * 10**9 + nanoseconds, data
            elif head[b"op"] == _BAG_CONNECTION:
                about = _fields(data)
                name, kind = head[b"topic"][:1000].decode(), about[b"type"][:1000].decode()
                definition = about.get(b"message_definition", b"")[:LONGEST_DEFINITION]
                topics[head[b"conn"]] = Topic(name, kind, "ros1", definition)

    return walk(_Cursor(content[len(_ROS1) :]), is_chunk=False)


def _fields(header: memoryview) -> dict[bytes, bytes]:
    cursor, fields = _Cursor(header), dict[bytes, bytes]()
    while cursor.rest and len(fields) < 100:
        name, sign, value = bytes(cursor.take(cursor.number(4))).partition(b"=")
        if not sign:
            raise ValueError(f"a record has {quoted(name.decode('latin-1'))} for a field")
        fields[name] = value
    return fields


def _sqlite(content: memoryview, budget: Budget) -> Iterator[Message]:
    with tempfile.TemporaryDirectory(prefix="saccule-") as folder:
        (path := Path(folder, "bag.db3")).write_bytes(content)
        address = f"{path.as_uri()}?immutable=1"
        with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
            if not all(_is_plain_table(database, name) for name in ("topics", "messages")):
                raise ValueError("it is an SQLite database, but no bag")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, len(content))
            definitions = _definitions(database)
            listed = database.execute("select id, name, type, serialization_format from topics")
            topics = {
                key: Topic(
                    str(name)[:1000], str(kind)[:1000], str(form)[:1000], definitions.get(kind, b"")
                )
                for key, name, kind, form in listed
            }
            room = len(content) + budget.left  # a damaged page can be reached many times
            for key, recorded_ns, payload in database.execute(
                "select topic_id, timestamp, data from messages"
            ):
                if (room := room - len(payload) - 1) < 0:
                    raise ValueError("it holds more than its size allows")
                yield topics[key], recorded_ns, payload


def _is_plain_table(database: sqlite3.Connection, name: str) -> bool:
    """A view or a computed column in a table's place could make a query run for ever."""
    made = database.execute("select sql from sqlite_master where name = ? collate nocase", [name])
    is_table = [bool(_CREATE_TABLE.match(str(sql))) for (sql,) in made] == [True]
    return is_table and not any(row[6] for row in database.execute(f"pragma table_xinfo({name})"))


def _definitions(database: sqlite3.Connection) -> dict[str, bytes]:
    """By type. Bags have held them since ROS 2 Iron."""
    if not _is_plain_table(database, "message_definitions"):
        return {}
    rows = database.execute(
        "select topic_type, encoded_message_definition from message_definitions limit 5000"
    )
    return {str(kind): str(text)[:LONGEST_DEFINITION].encode() for kind, text in rows}


_READERS: dict[bytes, Callable[[memoryview, Budget], Iterator[Message]]] = {
    _ROS1: _ros1,
    _MCAP: _mcap,
    _SQLITE: _sqlite,
}
