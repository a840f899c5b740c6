"""Find the folders that hold a study's tables, on disk or in zips, and read files from them."""

import contextlib
import os
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath, PurePosixPath

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.core.limits import Limits
from saccule_engine.study.sheets import Sheet, read_sheet, study_error
from saccule_engine.telemetry.formats.file import Budget, File, reading
from saccule_engine.telemetry.formats.vehicles import kitti

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")  # the first that is there counts


@dataclass(frozen=True)
class Place:
    """A file or a folder. `member` is its path inside the zip at `path`, if it is in one."""

    path: Path
    member: str | None = None

    def __str__(self) -> str:
        return str(self.path / (self.member or ""))

    def __truediv__(self, name: str) -> "Place":
        name = re.sub(r"\\+", "/", name)  # as Windows writes a path
        if self.member is None:
            return Place(self.path / name)
        return Place(self.path, posixpath.normpath(posixpath.join(self.member, name)))

    def resolved(self) -> "Place":
        """One spelling for each file, so that sessions share a recording."""
        return Place(Path(os.path.realpath(self.path)), self.member)

    def sheet(self, stem: str, needed: Sequence[Collection[str]], limits: Limits) -> Sheet:
        """Read this folder's table of that name."""
        names = {name.lower(): name for name in self.names()}
        found = [names[stem + suffix] for suffix in _TABLE_SUFFIXES if stem + suffix in names]
        if not found:
            raise study_error(str(self), f"There is no {stem}.csv in it. Add it.")
        try:
            content = (self / found[0]).read(limits)[0].content
        except InputError as error:
            raise study_error(str(self / found[0]), str(error)) from None
        return read_sheet(File(str(self / found[0]), content), needed)

    def names(self) -> list[str]:
        """The files in this folder or under it. A file lists itself, as the empty name."""
        if self.member is None:
            if os.path.isfile(self.path):  # noqa: PTH113  Path's raises for an impossible name
                return [""]
            return sorted(name for name in _walk(self.path) if _is_shown(name))
        with _opened(self.path) as archive:
            members = list(_members(archive))
        if self.member in members:
            return [""]
        start = "" if self.member == "." else f"{self.member}/"
        return [name.removeprefix(start) for name in members if name.startswith(start)]

    def read(self, limits: Limits) -> list[File]:
        """The file, or all the files of a folder."""
        budget, files = Budget(limits.max_body_bytes), []
        with contextlib.ExitStack() as stack, _as_unreadable():
            archive = None if self.member is None else stack.enter_context(_opened(self.path))
            members = _members(archive) if archive else {}
            for name in self.names():
                inner = self / name
                with (
                    archive.open(members[inner.member or ""]) if archive else inner.path.open("rb")
                ) as stream:
                    files.append(File(name or PurePath(str(self)).name, budget.read(stream)))
        return kitti.joined(files)


def find_studies(paths: Sequence[Path]) -> list[Place]:
    """Each folder with a table of sessions, the outermost first."""
    found: dict[Place, Place] = {}
    for path in paths:
        if not (inside := _studies_in(path)):
            raise study_error(
                str(path),
                "There is no sessions.csv in it. Name a folder or a zip that has sessions.csv and "
                "ratings.csv, or a folder of them."
                if os.path.exists(path)  # noqa: PTH110
                else "There is no such folder.",
            )
        found |= {place.resolved(): place for place in inside}
    return list(found.values())


def _studies_in(path: Path) -> list[Place]:
    if _is_sessions(path.name) and os.path.isfile(path):  # noqa: PTH113
        return [Place(path.parent)]
    top = Place(path)
    if (names := top.names()) == [""]:
        names = (top := Place(path, ".")).names()
    folders = {posixpath.dirname(name) for name in names if _is_sessions(name)}
    found = [top / folder for folder in sorted(folders)]
    for name in names if top.member is None else ():
        found += _studies_in(path / name) if name.lower().endswith(".zip") else []
    return found


def _is_sessions(name: str) -> bool:
    path = PurePosixPath(name.lower())
    return path.stem == "sessions" and path.suffix in _TABLE_SUFFIXES


def _is_shown(name: str) -> bool:
    return not any(part.startswith((".", "__MACOSX")) for part in name.split("/"))


def _walk(folder: Path) -> Iterator[str]:
    for parent, _, names in os.walk(folder) if "\0" not in str(folder) else ():
        yield from ((Path(parent).relative_to(folder) / name).as_posix() for name in names)


def _members(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    files = (member for member in archive.infolist() if not member.is_dir())
    named = {posixpath.normpath(each.filename.replace("\\", "/")): each for each in files}
    return {name: named[name] for name in sorted(named) if _is_shown(name)}


@contextlib.contextmanager
def _opened(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with reading("zip file"):
            archive = zipfile.ZipFile(path)
    except InputError as error:
        raise study_error(str(path), str(error)) from None
    with archive:
        yield archive


@contextlib.contextmanager
def _as_unreadable() -> Iterator[None]:
    with reading("file"):
        try:
            yield
        except OSError as error:
            message = f"The file cannot be read: {quoted(error.strerror or str(error))}."
            raise InputError("unreadable", message) from None
