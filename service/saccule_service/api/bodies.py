"""Read a request's body within the limits: JSON or multipart, plain or gzipped."""

import asyncio
import re
import zlib
from collections.abc import AsyncGenerator, Callable
from typing import TypeVar

from fastapi import Request
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import parse_options_header
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.formats.file import File
from saccule_service.schemas.problem import ProblemError
from saccule_service.schemas.uploads import JSON_PARTS, Upload, too_large, too_many_files, upload_of
from saccule_service.settings import Settings

Parsed = TypeVar("Parsed")
_UNPACK_STEP = 2**20
_MOST_GZIP_MEMBERS = 10_000  # empty ones would cost time, and never reach the limit on size
_QUICK_BYTES = 2**16  # parsed sooner than a thread could take it over
_MOST_PART_BYTES = 2**16  # of a part that is JSON
_FILE_PARTS = ("file", "virtual_file")
_PATH = re.compile(rb"[^\0\r\n{\[]{1,1024}")  # what curl sends when the @ is forgotten


class _FormParser(MultiPartParser):
    """A file need not have a name. Starlette would take it for a short field of text."""

    def on_headers_finished(self) -> None:
        part = self._current_part
        _, given = parse_options_header(part.content_disposition)
        if given.get(b"name", b"").decode("latin-1") in _FILE_PARTS and b"filename" not in given:
            part.content_disposition = b'form-data; name="%b"; filename=""' % given[b"name"]
        super().on_headers_finished()


def is_upload(request: Request) -> bool:
    return _media_type(request) == "multipart/form-data"


async def from_json(
    request: Request, settings: Settings, read: Callable[[bytes], Parsed]
) -> Parsed:
    return await off_the_loop(read, await read_json(request, settings))


async def off_the_loop(read: Callable[[bytes], Parsed], body: bytes) -> Parsed:
    return read(body) if len(body) <= _QUICK_BYTES else await asyncio.to_thread(read, body)


async def read_json(request: Request, settings: Settings) -> bytes:
    media_type = _media_type(request)
    if media_type != "application/json" and not media_type.endswith("+json"):
        raise ProblemError(
            415,
            "unsupported_media_type",
            f"The Content-Type is {quoted(media_type) if media_type else 'missing'}. Send JSON "
            "with Content-Type: application/json, or files as multipart/form-data (curl -F).",
        )
    limit = min(settings.max_json_bytes, settings.max_body_bytes)
    return b"".join([piece async for piece in _pieces(request, limit)])


async def read_upload(request: Request, settings: Settings, most_files: int) -> Upload:
    parser = _FormParser(
        request.headers,
        _pieces(request, settings.max_body_bytes),
        max_files=most_files + len(JSON_PARTS),
        max_fields=8,
        max_part_size=_MOST_PART_BYTES,
    )
    try:
        form = await parser.parse()
    except (MultiPartException, FormParserError, LookupError, UnicodeError) as error:
        cause = str(getattr(error, "message", "it is malformed")).rstrip(".")
        if cause.startswith("Too many files"):
            raise too_many_files(most_files) from None
        raise ProblemError(400, "bad_multipart", f"The form cannot be read: {cause}.") from None
    try:
        files: dict[str, list[File]] = {name: [] for name in _FILE_PARTS}
        parts: dict[str, str | bytes] = {}
        for name, part in form.multi_items():
            if name in files and isinstance(part, UploadFile):
                if part.filename or part.size:  # a form's unused input has neither
                    files[name].append(await _file(part, f"{name} {len(files[name]) + 1}"))
            elif name in JSON_PARTS and name not in parts:
                parts[name] = part if isinstance(part, str) else await part.read(_MOST_PART_BYTES)
            else:
                raise InputError(
                    "invalid_request",
                    f"The form has an unknown or repeated part, {quoted(name)}. "
                    "Send `file` parts, and at most one `motion` and one `options`; for VR also "
                    "`virtual_file` and `virtual_motion`.",
                )
    finally:
        await form.close()
    if not any(files.values()):
        raise _no_file()
    return upload_of(files, parts, settings, most_files)


async def _file(part: UploadFile, spare_name: str) -> File:
    content = await part.read()
    if not part.filename and _PATH.fullmatch(content):
        raise _no_file()
    return File(part.filename or spare_name, content)


def _no_file() -> InputError:
    message = "The form needs a `file` part that is a file: curl -F file=@ride.csv."
    return InputError("invalid_request", message)


def _media_type(request: Request) -> str:
    return request.headers.get("content-type", "").partition(";")[0].strip().lower()


async def _pieces(request: Request, limit: int) -> AsyncGenerator[bytes, None]:
    encoding = request.headers.get("content-encoding", "identity").lower()
    if encoding not in ("identity", "gzip"):
        raise ProblemError(
            415,
            "unsupported_encoding",
            f"Content-Encoding {quoted(encoding)} is not taken; use gzip.",
        )
    announced = request.headers.get("content-length", "")
    if announced.isdecimal() and int(announced) > limit:
        raise too_large(limit)
    pieces = _capped(request.stream(), limit)
    async for piece in _capped(_gunzip(pieces), limit) if encoding == "gzip" else pieces:
        yield piece


async def _capped(pieces: AsyncGenerator[bytes, None], limit: int) -> AsyncGenerator[bytes, None]:
    total = 0
    async for piece in pieces:
        total += len(piece)
        if total > limit:
            raise too_large(limit)
        yield piece


async def _gunzip(pieces: AsyncGenerator[bytes, None]) -> AsyncGenerator[bytes, None]:
    broken = ProblemError(
        400, "bad_gzip", "The body is damaged gzip, or is cut off. Pack it again."
    )
    unpacker = zlib.decompressobj(wbits=31)
    members = 1
    async for piece in pieces:
        while piece:
            if unpacker.eof:  # as after `cat a.gz b.gz`
                unpacker, members = zlib.decompressobj(wbits=31), members + 1
            if members > _MOST_GZIP_MEMBERS:
                raise ProblemError(
                    400,
                    "bad_gzip",
                    f"The body has over {_MOST_GZIP_MEMBERS:,} gzip members. Pack it as one.",
                )
            try:
                yield await asyncio.to_thread(unpacker.decompress, piece, _UNPACK_STEP)
            except zlib.error:
                raise broken from None
            piece = unpacker.unused_data if unpacker.eof else unpacker.unconsumed_tail
    if not unpacker.eof:
        raise broken
