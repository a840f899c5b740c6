"""A ride's source to and from the fields of a Redis hash, and the digest that names its result."""

import hashlib
from collections.abc import Mapping

import numpy as np

from engine.options import Options
from engine.telemetry.declared import Declared
from engine.telemetry.files import File
from engine.telemetry.source import Source
from engine.version import model_version

Fields = dict[str, bytes | memoryview]


def dump_source(source: Source) -> Fields:
    fields: Fields = {"declared": source.declared.model_dump_json(exclude_none=True).encode()}
    for index, file in enumerate(source.files):
        fields[f"name:{index}"] = file.name.encode(errors="replace")
        fields[f"file:{index}"] = file.content
    for name, array in source.arrays.items():
        fields[f"array:{name}"] = np.ascontiguousarray(array, "<f8").data.cast("B")
    return fields


def load_source(stored: Mapping[bytes, bytes]) -> Source:
    fields = {name.decode(): value for name, value in stored.items()}
    files = sum(name.startswith("file:") for name in fields)
    return Source(
        Declared.model_validate_json(fields["declared"]),
        [File(fields[f"name:{i}"].decode(), fields[f"file:{i}"]) for i in range(files)],
        {
            name.removeprefix("array:"): np.frombuffer(value, "<f8")
            for name, value in fields.items()
            if name.startswith("array:")
        },
    )


def digest(fields: Fields, options: Options) -> str:
    """Equal for requests that must give equal results, however their JSON was spelled."""
    total = hashlib.sha256(f"{model_version()} {options.model_dump_json()}".encode())
    for name, value in sorted(fields.items()):
        if not name.startswith("name:"):
            total.update(f" {name} {len(value)} ".encode())
            total.update(value)
    return total.hexdigest()
