"""Unpack gzip and zip, within the budget."""

import gzip
import io
import zipfile
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath
from typing import IO, cast

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.file import Budget, File, reading

MOST_MEMBERS = 5_000
_DEEPEST = 3
# Phone apps put recordings of sound and video beside the sensors' tables.
_MEDIA = {".jpg", ".jpeg", ".png", ".mp4", ".mov", ".m4a", ".wav", ".pdf", ".hevc"}


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(content: bytes) -> bool:
    return is_zip(content) and b"xl/workbook." in content[-(2**20) :]


def unpack(file: File, budget: Budget, depth: int = 0) -> Iterator[File]:
    """The file itself, if it is no archive."""
    is_gzip = file.content.startswith(b"\x1f\x8b")
    if not is_gzip and (not is_zip(file.content) or is_workbook(file.content)):
        yield file
        return
    if depth == _DEEPEST:
        raise InputError("damaged_file", "The archive holds archive upon archive. Unpack it first.")
    for inner in [_gunzip(file, budget)] if is_gzip else unzip(file, budget):
        yield from unpack(inner, budget, depth + 1)


def _may_be_data(path: PurePosixPath) -> bool:
    is_hidden = path.name.startswith(".") or "__MACOSX" in path.parts
    return not is_hidden and path.suffix.lower() not in _MEDIA


def unzip(
    file: File, budget: Budget, is_wanted: Callable[[PurePosixPath], bool] = _may_be_data
) -> list[File]:
    with reading("zip file"), zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        members = [m for m in archive.infolist() if is_wanted(PurePosixPath(m.filename))]
        _check(members := [member for member in members if not member.is_dir()], budget)
        return [File(member.filename, budget.read(archive.open(member))) for member in members]


def _check(members: list[zipfile.ZipInfo], budget: Budget) -> None:
    if len(members) > MOST_MEMBERS:
        raise InputError("too_large", f"The zip has over {MOST_MEMBERS:,} files. Send fewer.")
    if (declared := sum(member.file_size for member in members)) > budget.left:
        budget.spend(declared)
    # Python unpacks the other methods with no bound on one read's output.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise InputError("damaged_file", "The zip has an unusual compression. Use plain deflate.")


def _gunzip(file: File, budget: Budget) -> File:
    with reading("gzip file"):
        stream = cast(IO[bytes], gzip.GzipFile(fileobj=io.BytesIO(file.content)))
        return File(file.name.removesuffix(".gz"), budget.read(stream))
