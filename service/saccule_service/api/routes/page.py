"""The web page at /, and its files."""

import gzip
import hashlib
from functools import cache
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from pydantic import Field

from saccule_engine.core.schema import UserModel
from saccule_engine.telemetry.formats.grouping import rides_among
from saccule_service.api import bodies
from saccule_service.api.context import CurrentSettings
from saccule_service.api.middleware.access import admit
from saccule_service.head_logs import head_logs
from saccule_service.page import CHART_LIBRARY, FOLDER
from saccule_service.schemas.parsing import parse
from saccule_service.schemas.responses import json_response

_MOST_PATHS, _LONGEST_PATH = 10_000, 1024

# Not from `mimetypes`: some systems call .js plain text, and a browser then refuses the module.
_MEDIA_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".html": "text/html",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",  # ask each time, so that an upgrade never mixes old and new
    "Service-Worker-Allowed": "../../record",  # so that the recorder reloads with no network
    "Vary": "Accept-Encoding",
}

router = APIRouter(include_in_schema=False)


class _Asset:
    def __init__(self, path: Path) -> None:
        self._content = path.read_bytes()
        self._packed = gzip.compress(self._content, 6, mtime=0)
        self._tag = f'W/"{hashlib.sha256(self._content).hexdigest()[:20]}"'
        self._media_type = _MEDIA_TYPES[path.suffix]

    def response(self, request: Request) -> Response:
        headers = _HEADERS | {"ETag": self._tag}
        if self._tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=headers)
        if "gzip" not in request.headers.get("accept-encoding", ""):
            return Response(self._content, 200, headers, self._media_type)
        return Response(self._packed, 200, headers | {"Content-Encoding": "gzip"}, self._media_type)


_asset = cache(_Asset)


@cache
def _files() -> dict[str, Path]:
    """A request picks from this table, so no path of a caller's reaches the file system."""
    own = [path for path in FOLDER.rglob("*") if path.suffix in (".js", ".css", ".svg")]
    return {path.relative_to(FOLDER).as_posix(): path for path in own} | {
        "plotly.js": CHART_LIBRARY
    }


# These are not async, so that compressing the chart library never holds up a stream's chunk.
@router.get("/")
def get_page(request: Request) -> Response:
    return _asset(FOLDER / "index.html").response(request)


@router.get("/record")
def get_recorder(request: Request) -> Response:
    return _asset(FOLDER / "record.html").response(request)


@router.get("/page/{name:path}")
def get_page_file(name: str, request: Request) -> Response:
    if name not in _files():
        raise HTTPException(404)
    return _asset(_files()[name]).response(request)


class _Paths(UserModel):
    paths: list[Annotated[str, Field(max_length=_LONGEST_PATH)]] = Field(
        max_length=_MOST_PATHS, fail_fast=True
    )


@router.post("/page/rides", dependencies=[Depends(admit)])
async def find_rides(request: Request, settings: CurrentSettings) -> Response:
    """Say which of the files that were dropped are one ride, before any is uploaded."""
    rides = await bodies.from_json(
        request, settings, lambda body: rides_among(parse(_Paths, body).paths)
    )
    heads = head_logs(list(rides))
    return json_response(
        [{"name": name, "places": its, "head": heads.get(name)} for name, its in rides.items()]
    )
