"""The web page at /, and its files."""

import hashlib
from dataclasses import dataclass
from functools import cache

from fastapi import APIRouter, HTTPException, Request, Response

from saccule_service.page import CHART_LIBRARY, FOLDER

# Not from `mimetypes`: some systems call .js plain text, and a browser then refuses the module.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",  # ask each time, so that an upgrade never mixes old and new
}

router = APIRouter(include_in_schema=False)


@dataclass(frozen=True)
class _Asset:
    content: bytes
    media_type: str

    def response(self, request: Request) -> Response:
        tag = f'"{hashlib.sha256(self.content).hexdigest()[:20]}"'
        headers = _HEADERS | {"ETag": tag}
        if tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=headers)
        return Response(self.content, 200, headers, self.media_type)


@cache
def _assets() -> dict[str, _Asset]:
    """A request picks from this table, so no path of a caller's reaches the file system."""
    assets = {
        path.relative_to(FOLDER).as_posix(): _Asset(path.read_bytes(), _MEDIA_TYPES[path.suffix])
        for path in FOLDER.rglob("*")
        if path.suffix in _MEDIA_TYPES
    }
    assets["uplot.js"] = _Asset(CHART_LIBRARY.read_bytes(), _MEDIA_TYPES[".js"])
    return assets | {"/": _Asset((FOLDER / "index.html").read_bytes(), "text/html")}


@router.get("/")
async def get_page(request: Request) -> Response:
    return _assets()["/"].response(request)


@router.get("/page/{name:path}")
async def get_page_file(name: str, request: Request) -> Response:
    if name not in _assets():
        raise HTTPException(404)
    return _assets()[name].response(request)
