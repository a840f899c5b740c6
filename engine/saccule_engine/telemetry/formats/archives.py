"""Unpack zip, tar and compressed files, within the budget."""

import io
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from pathlib import PurePosixPath

from saccule_engine.core.errors import InputError
from saccule_engine.telemetry.formats.compression import decompress, method_of
from saccule_engine.telemetry.formats.file import Budget, File, reading
from saccule_engine.telemetry.formats.vehicles import kitti

MOST_MEMBERS = 5_000
PACKED_SUFFIX = re.compile(r"\.(gz|bz2|xz|lz4|zstd?)$")
_DEEPEST = 3
# Phone apps put recordings of sound and video beside the sensors' tables.
_MEDIA = {".jpg", ".jpeg", ".png", ".mp4", ".mov", ".m4a", ".wav", ".pdf", ".hevc"}


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(content: bytes) -> bool:
    return is_zip(content) and b"xl/workbook." in content[-(2**20) :]


def unpack(file: File, budget: Budget, depth: int = 0) -> Iterator[File]:
    """The file itself, if it is no archive."""
    method, is_tar = method_of(file.content), file.content[257:262] == b"ustar"
    if not (method or is_tar or (is_zip(file.content) and not is_workbook(file.content))):
        yield file
        return
    if depth == _DEEPEST:
        raise InputError(
            "damaged_file", "The archive has too many levels of archives in it. Unpack it first."
        )
    if method:
        with reading(f"{method} file"):
            content = decompress(file.content, method, budget)
        members = [File(PACKED_SUFFIX.sub("", file.name), content)]
    else:
        members = unzip(file, budget) if is_zip(file.content) else _untar(file)
    for inner in members:
        yield from unpack(inner, budget, depth + 1)


def _may_be_data(path: PurePosixPath) -> bool:
    is_hidden = path.name.startswith(".") or "__MACOSX" in path.parts
    return not is_hidden and path.suffix.lower() not in _MEDIA and not kitti.is_other_sensor(path)


def unzip(
    file: File, budget: Budget, is_wanted: Callable[[PurePosixPath], bool] = _may_be_data
) -> list[File]:
    with reading("zip file"), zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        members = [m for m in archive.infolist() if is_wanted(PurePosixPath(m.filename))]
        members = [member for member in members if not member.is_dir()]
        _check_count([member.filename for member in members])
        if (declared := sum(member.file_size for member in members)) > budget.left:
            budget.spend(declared)
        # Python unpacks the other methods with no bound on one read's output.
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise InputError(
                "damaged_file", "The zip's compression is not supported. Use plain deflate."
            )
        return kitti.joined([File(m.filename, budget.read(archive.open(m))) for m in members])


def _untar(file: File) -> list[File]:
    """Header by header, since tarfile can take quadratic time over a long one."""
    members, at, long_name = [], 0, None
    with reading("tar file"):
        while (header := file.content[at : at + tarfile.BLOCKSIZE]).strip(b"\0"):
            member = tarfile.TarInfo.frombuf(header, "utf-8", "replace")
            at += tarfile.BLOCKSIZE
            if len(content := file.content[at : at + max(member.size, 0)]) != member.size:
                raise EOFError("it is cut off")
            at += member.size + -member.size % tarfile.BLOCKSIZE
            name, long_name = long_name or member.name, _long_name(member.type, content[:4096])
            if member.type in (tarfile.REGTYPE, tarfile.AREGTYPE) and _may_be_data(
                PurePosixPath(name)
            ):
                members.append(File(name, content))
    _check_count([member.name for member in members])
    return kitti.joined(members)


def _long_name(kind: bytes, content: bytes) -> str | None:
    """Of the next member, if this one is there to give it."""
    form = {tarfile.GNUTYPE_LONGNAME: rb"([^\0]+)", tarfile.XHDTYPE: rb" path=(.+)"}.get(kind)
    found = form and re.search(form, content)
    return found[1].decode(errors="replace") if found else None


def _check_count(names: list[str]) -> None:
    if sum(not kitti.is_sample(PurePosixPath(name)) for name in names) > MOST_MEMBERS:
        raise InputError("too_large", f"The archive has over {MOST_MEMBERS:,} files. Send fewer.")
