"""A ride's source to and from the fields of a Redis hash, and the digest that names its result."""

import hashlib
from collections.abc import Mapping

import numpy as np

from engine.options import Options
from engine.telemetry.declared import DeclaredForFiles
from engine.telemetry.formats.file import File
from engine.telemetry.source import Source
from engine.version import model_version

Fields = dict[str, bytes | memoryview]
_VIRTUAL = "virtual:"


def dump_source(source: Source) -> Fields:
    fields: Fields = {"declared": source.declared.model_dump_json(exclude_none=True).encode()}
    for index, file in enumerate(source.files):
        fields[f"name:{index}"] = file.name.encode(errors="replace")
        fields[f"file:{index}"] = file.content
    for name, array in source.arrays.items():
        fields[f"array:{name}"] = np.ascontiguousarray(array, "<f8").data.cast("B")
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


def digest(fields: Fields, options: Options) -> str:
    """Equal for requests that must give equal results, however their JSON was spelled.

    File names count, since they tell a gyroscope's file from an accelerometer's.
    """
    total = hashlib.sha256(f"{model_version()} {options.model_dump_json()}".encode())
    for name, value in sorted(fields.items()):
        total.update(f" {name} {len(value)} ".encode())
        total.update(value)
    return total.hexdigest()
