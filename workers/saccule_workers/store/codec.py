"""A ride's source to and from what Redis stores, and the digest that names its result."""

import hashlib
import struct
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
import orjson

from saccule_engine.core.version import model_version
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File
from saccule_engine.telemetry.source import Source

Fields = dict[str, bytes | memoryview]
_VIRTUAL = "virtual:"
_PIECE_BYTES = 2**21  # Redis answers nobody while it takes or gives one


def dump_source(source: Source) -> Fields:
    fields: Fields = {"declared": source.declared.model_dump_json(exclude_none=True).encode()}
    for index, file in enumerate(source.files):
        fields[f"name:{index}"] = file.name.encode(errors="replace")
        fields[f"file:{index}"] = file.content
    for name, array in source.arrays.items():
        fields[f"array:{name}"] = np.ascontiguousarray(array, "<f8").view(np.uint8).data
    if source.virtual:
        fields |= {_VIRTUAL + name: value for name, value in dump_source(source.virtual).items()}
    return fields


def load_source(fields: Mapping[str, bytes]) -> Source:
    def under(prefix: str) -> dict[str, bytes]:
        return {name[len(prefix) :]: v for name, v in fields.items() if name.startswith(prefix)}

    names, contents = under("name:"), under("file:")
    return Source(
        DeclaredForFiles.model_validate_json(fields["declared"]),
        [File(names[str(i)].decode(), contents[str(i)]) for i in range(len(contents))],
        {name: np.frombuffer(value, "<f8") for name, value in under("array:").items()},
        load_source(under(_VIRTUAL)) if under(_VIRTUAL) else None,
    )


def split(fields: Fields) -> Fields:
    """Each field in numbered pieces."""
    return {
        f"{name}#{number}": memoryview(value)[begin : begin + _PIECE_BYTES]
        for name, value in fields.items()
        for number, begin in enumerate(range(0, len(value) or 1, _PIECE_BYTES))
    }


def grouped(pieces: Fields) -> Iterator[Fields]:
    """As many as go in one command."""
    group: Fields = {}
    for name, piece in pieces.items():
        group[name] = piece
        if sum(map(len, group.values())) >= _PIECE_BYTES:
            yield group
            group = {}
    if group:
        yield group


def join(piece_names: Iterable[str], fetch: Callable[[str], bytes]) -> dict[str, bytes]:
    counts = Counter(name.rpartition("#")[0] for name in piece_names)
    return {
        name: b"".join([fetch(f"{name}#{number}") for number in range(count)])
        for name, count in counts.items()
    }


def chunk_digest(samples: Source, ratings_json: str) -> str:
    """Equal for equal chunks, however their JSON was spelled. Open streams hold these digests."""
    # These are the bytes that format 1 stored for a chunk, whatever the format is now.
    fields = {"names": b"[null]"}
    for prefix, feed in (("0.", samples), (f"0.{_VIRTUAL}", samples.virtual)):
        if feed:
            fields[f"{prefix}declared"] = b"{}"  # a chunk declares nothing
            for name, array in feed.arrays.items():
                fields[f"{prefix}array:{name}"] = array.tobytes()
    listing = orjson.dumps([[name, "|u1", [len(value)]] for name, value in fields.items()])
    parts = struct.pack("<II", 1, len(listing)), listing, *fields.values(), ratings_json.encode()
    return hashlib.sha256(b"".join(parts)).hexdigest()[:32]


def digest(fields: Fields, options_json: str) -> str:
    """Equal for requests that must give equal results, however their JSON was spelled.

    File names count, since they tell a gyroscope's file from an accelerometer's.
    """
    total = hashlib.sha256(f"{model_version()} {options_json}".encode())
    for name, value in sorted(fields.items()):
        total.update(f" {name} {len(value)} ".encode())
        total.update(value)
    return total.hexdigest()
