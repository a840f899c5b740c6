"""Read a request's body within the limits: JSON or multipart, plain or gzipped."""

import asyncio
import zlib
from collections.abc import AsyncGenerator, Callable
from typing import TypeVar

from fastapi import Request
from python_multipart.exceptions import FormParserError
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from saccule_engine.core.errors import InputError, quoted
from saccule_engine.telemetry.formats.file import File
from saccule_service.schemas.problem import ProblemError
from saccule_service.schemas.uploads import JSON_PARTS, Upload, too_large, too_many_files, upload_of
from saccule_service.settings import Settings

Parsed = TypeVar("Parsed")
_UNPACK_STEP = 2**20
_QUICK_BYTES = 2**16  # parsed sooner than a thread could take it over
_MOST_PART_BYTES = 2**16  # of a part that is JSON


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
    parser = MultiPartParser(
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
        files: dict[str, list[File]] = {"file": [], "virtual_file": []}
        parts: dict[str, str | bytes] = {}
        for name, part in form.multi_items():
            if name in files and isinstance(part, UploadFile):
                files[name].append(File(part.filename or "", await part.read()))
            elif name in JSON_PARTS and name not in parts:
                parts[name] = part if isinstance(part, str) else await part.read(_MOST_PART_BYTES)
            elif name not in files:
                raise InputError(
                    "invalid_request",
                    f"The form has an unknown or repeated part, {quoted(name)}. "
                    "Send `file` parts, and at most one `motion` and one `options`; for VR also "
                    "`virtual_file` and `virtual_motion`.",
                )
    finally:
        await form.close()
    if sum(map(len, files.values())) < max(1, sum(len(form.getlist(name)) for name in files)):
        raise InputError(
            "invalid_request",
            "The form needs a `file` part that is a file: curl -F file=@ride.csv.",
        )
    return upload_of(files, parts, settings, most_files)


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
    broken = ProblemError(400, "bad_gzip", "The body is not one whole gzip stream. Pack it again.")
    unpacker = zlib.decompressobj(wbits=31)
    async for piece in pieces:
        while piece:
            try:
                yield await asyncio.to_thread(unpacker.decompress, piece, _UNPACK_STEP)
            except zlib.error:
                raise broken from None
            if unpacker.unused_data:
                raise broken
            piece = unpacker.unconsumed_tail
    if not unpacker.eof:
        raise broken
